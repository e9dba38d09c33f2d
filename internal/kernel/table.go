package kernel

// This file compiles a Program to a table of steps, for back ends that do not
// unroll it. They run each step on a whole block of cells, so the cost of
// decoding it is shared. The machine has an accumulator and a running sum,
// which vector back ends keep in registers, and rows of scratch memory. Its
// speed is set by its traffic with those rows.

// MaxRows is the number of scratch rows that any table may use.
const MaxRows = 48

// An Action is what a step does with the accumulator A, the sum S, its operand
// X, and the row Y.
type Action uint8

// The actions, grouped by what they read.
const (
	AddProduct Action = iota // A += X·Y
	SetProduct               // A = X·Y

	Load     // A = X
	AddTo    // A += X
	SubFrom  // A -= X
	MulBy    // A *= X
	DivBy    // A /= X
	StartSum // S = X
	AddTimes // S += A·X

	Store     // Y = A
	AddSquare // S += A·A
	TakeSum   // A = S
	TakeAbs   // A = Abs(A)
	TakeScale // A = Scale(A)
	WriteLo   // lo = A
	WriteHi   // hi = A
	Stop
)

// ReadsX reports whether the action has the operand X.
func (a Action) ReadsX() bool { return a < Store }

// UsesY reports whether the action reads or writes the row Y.
func (a Action) UsesY() bool { return a < Load || a == Store }

// A Source is where a step's X comes from.
type Source uint8

// The sources.
const (
	FromConst Source = iota
	FromRow
	FromCell
)

// A Step is one line of a table. The assembly depends on its layout.
type Step struct {
	Action Action
	Source Source
	X      uint16 // the index of a constant, row or cell
	Y      uint16
}

// A draft is a step whose operands have no places yet.
type draft struct {
	action Action
	x, y   *Node
}

// Table returns the steps that compute some of p's faces.
func (p *Program) Table(faces Faces) []Step {
	drafts := p.drafts(faces)
	lastRead := make([]int, len(p.Nodes))
	for i, d := range drafts {
		for _, n := range []*Node{d.x, d.y} {
			if n != nil && d.action != Store {
				lastRead[n.Index] = i
			}
		}
	}
	var busyUntil []int // for each row
	row := make([]uint16, len(p.Nodes))
	steps := make([]Step, 0, len(drafts))
	for i, d := range drafts {
		if d.action == Store {
			if lastRead[d.y.Index] < i {
				continue // the accumulator served every use
			}
			free := 0
			for free < len(busyUntil) && busyUntil[free] > i {
				free++
			}
			if free == len(busyUntil) {
				busyUntil = append(busyUntil, 0)
			}
			row[d.y.Index], busyUntil[free] = uint16(free), lastRead[d.y.Index]
		}
		step := Step{Action: d.action}
		switch {
		case d.x == nil:
		case d.x.Op == Const:
			step.Source, step.X = FromConst, uint16(d.x.Slot)
		case d.x.Op == Cell:
			step.Source, step.X = FromCell, uint16(d.x.Cell)
		default:
			step.Source, step.X = FromRow, row[d.x.Index]
		}
		if d.y != nil {
			step.Y = row[d.y.Index]
		}
		steps = append(steps, step)
	}
	return steps
}

// drafts stores every result; Table drops the stores that nothing reads. In a
// product, Describe puts a constant first, and never has a cell.
func (p *Program) drafts(faces Faces) []draft {
	drafts := make([]draft, 0, 3*len(p.Nodes))
	emit := func(action Action, x, y *Node) { drafts = append(drafts, draft{action, x, y}) }
	var held, summed *Node
	hold := func(n *Node) {
		if n != held {
			emit(Load, n, nil)
		}
	}
	// A product of the value just made is added to S. The sum stays there if the
	// next such product is for it, and nothing else is, as its lack of a name shows.
	sums, continued := map[*Node]bool{}, map[*Node]bool{}
	var lastSum *Node
	for i, n := range p.Nodes {
		if n.Op == MulAdd && n.Args[1] == p.Nodes[i-1] && n.Args[0].Op != Const {
			sums[n], continued[lastSum], lastSum = true, n.Args[2] == lastSum, n
		}
	}
	binary := map[Op]Action{Add: AddTo, Sub: SubFrom, Mul: MulBy, Div: DivBy}
	for _, n := range p.Nodes {
		if n.Faces&faces == 0 || n.Op == Cell || n.Op == Const {
			continue
		}
		switch args := n.Args; {
		case n.Op == Abs:
			hold(args[0])
			emit(TakeAbs, nil, nil)
		case n.Op == Scale:
			hold(args[0])
			emit(TakeScale, nil, nil)
		case sums[n]:
			if hold(args[1]); args[2] != summed {
				emit(StartSum, args[2], nil)
			}
			if args[0] == args[1] {
				emit(AddSquare, nil, nil)
			} else {
				emit(AddTimes, args[0], nil)
			}
			if held, summed = args[1], n; n.Name == "" && continued[n] {
				continue
			}
			emit(TakeSum, nil, nil)
		case n.Op == MulAdd:
			hold(args[2])
			emit(AddProduct, args[0], args[1])
		case (n.Op == Add || n.Op == Mul) && args[1] == held:
			emit(binary[n.Op], args[0], nil)
		case n.Op == Mul && args[0] != held:
			emit(SetProduct, args[0], args[1])
		default:
			hold(args[0])
			emit(binary[n.Op], args[1], nil)
		}
		switch held = n; n {
		case p.Outputs[0]:
			emit(WriteLo, nil, nil)
		case p.Outputs[1]:
			emit(WriteHi, nil, nil)
		default:
			emit(Store, nil, n)
		}
	}
	return append(drafts, draft{action: Stop})
}
