package program

import "cmp"

// Fuse returns a program of one piece that gives the same bits as running the
// passes in turn. It computes nothing twice, multiplies by no exact ±1, and
// hands what one pass stores straight to the next. The passes share the
// Params of the first.
func Fuse(passes ...*Program) *Program { return fuse(passes, false) }

// Join is Fuse with a shape that does not depend on the numbers: of the products
// by 1, it drops only those by a Unit.
func Join(passes ...*Program) *Program { return fuse(passes, true) }

func fuse(passes []*Program, unitsOnly bool) *Program {
	f := fuser{seen: map[key]*Node{}, unitsOnly: unitsOnly}
	f.params = passes[0].Params
	var stored [Input]*Node
	for _, p := range passes {
		fused := make([]*Node, p.ids())
		for _, n := range p.Nodes {
			f.comment = cmp.Or(n.Comment, f.comment)
			var args [4]*Node
			for i, arg := range n.Args {
				args[i] = fused[arg.id]
			}
			switch {
			case n.Op == Store:
				stored[n.Line] = args[0]
			case n.Op == Load && n.Line < Input && stored[n.Line] != nil:
				fused[n.id] = stored[n.Line]
			default:
				result := f.simplified(n, args[:len(n.Args)])
				result.Name, fused[n.id] = cmp.Or(result.Name, n.Name), result
			}
		}
	}
	for line, x := range stored {
		if x != nil {
			f.Store(Line(line), x)
		}
	}
	return f.Finish()
}

type fuser struct {
	Builder
	seen      map[key]*Node
	unitsOnly bool
}

// A key tells apart the nodes that compute different things.
type key struct {
	op   Op
	args [4]*Node
	line Line
	// Of a number:
	name  string
	value float64
	slot  int
}

func (f *fuser) simplified(n *Node, args []*Node) *Node {
	switch n.Op {
	case Alias:
		return args[0]
	case Const, Param:
		k := key{op: n.Op, name: n.Name, value: n.Value, slot: n.Slot}
		if f.seen[k] == nil {
			f.seen[k] = f.Op(n.Op)
		}
		leaf := f.seen[k]
		if leaf.Value, leaf.Slot = n.Value, n.Slot; n.Unit || !f.unitsOnly {
			leaf.Exact = n.Exact
		}
		return leaf
	case Mul:
		if args[0].is(1) {
			return args[1]
		}
	case MulAdd:
		switch addend := args[2]; {
		case args[0].is(1):
			return f.once(Add, 0, addend, args[1])
		case args[0].is(-1):
			return f.once(Sub, 0, addend, args[1])
		case addend.Op == Mul && addend.Args[0].is(-1):
			return f.once(MulSub, 0, args[0], args[1], addend.Args[1])
		}
	}
	return f.once(n.Op, n.Line, args...)
}

// once adds an operation, unless it is there already.
func (f *fuser) once(op Op, line Line, args ...*Node) *Node {
	k := key{op: op, line: line}
	copy(k.args[:], args)
	if f.seen[k] == nil {
		f.seen[k] = f.Op(op, args...)
		f.seen[k].Line = line
	}
	return f.seen[k]
}

// is reports whether n is a number that the scheme fixes at x.
func (n *Node) is(x float64) bool { return n.Exact != nil && n.Value == x }
