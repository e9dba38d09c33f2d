package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/recon/recon/internal/kernel"
)

// unrolled writes a routine as straight-line code. avo's register allocator
// cannot spill, so this file has one that can.
func (a *assembler) unrolled(r routine) {
	// Rehearse to learn which values are spilled, and how many registers are
	// left over to hold constants.
	rehearsal := newAllocator(a.rehearsal(), r, nil, nil)
	rehearsal.body()
	pinned := busiestConstants(r.Program, a.registers-rehearsal.peak)
	final := newAllocator(a, r, rehearsal.spills, pinned)
	if final.routine(); len(final.spills) != len(rehearsal.spills) {
		panic(r.name + " reloads a value that it never stored")
	}
}

// busiestConstants returns at most count constants, the most used first.
func busiestConstants(p *kernel.Program, count int) []*kernel.Node {
	uses := make([]int, len(p.Nodes))
	var constants []*kernel.Node
	for _, n := range p.Nodes {
		for _, arg := range n.Args {
			uses[arg.Index]++
		}
		if n.Op == kernel.Const {
			constants = append(constants, n)
		}
	}
	slices.SortStableFunc(constants, func(x, y *kernel.Node) int { return uses[y.Index] - uses[x.Index] })
	return constants[:min(count, len(constants))]
}

// An allocator assigns registers to a program's values as it writes their
// instructions. It evicts the value whose next use is furthest off. A value that
// is ever evicted is stored where it is made, so either face can be skipped.
type allocator struct {
	*assembler
	line
	program *kernel.Program
	cells   []reg.Register // the start of each cell's array
	stack   reg.Register

	spills []*kernel.Node
	pinned []*kernel.Node // constants, in the last registers
	holder []*kernel.Node // of each other register
	now    int            // index of the node being written
	peak   int
}

func newAllocator(a *assembler, r routine, spills, pinned []*kernel.Node) *allocator {
	al := &allocator{assembler: a, line: a.function(r.name, parameters), program: r.Program, spills: spills, pinned: pinned}
	al.holder = make([]*kernel.Node, a.registers-len(pinned))
	al.stack = al.constants // stands in until there is something to spill
	if len(spills) > 0 {
		al.stack = a.scratch(len(spills))
	}
	al.cells = []reg.Register{al.u}
	for j := range 2 * r.Ghosts {
		next := al.stride // the last array takes over its register
		if j < 2*r.Ghosts-1 {
			next = a.GP64()
		}
		a.LEAQ(operand.Mem{Base: al.cells[j], Index: al.stride, Scale: 1}, next)
		al.cells = append(al.cells, next)
	}
	return al
}

func (al *allocator) routine() {
	for i, n := range al.pinned {
		al.VMOVUPD(al.memory(n), al.register(len(al.holder)+i))
	}
	al.loop(al.line, al.lanes, al.body)
}

func (al *allocator) body() {
	al.section(kernel.Both)
	for side, output := range al.program.Outputs {
		skip, before := fmt.Sprint("skip", side), slices.Clone(al.holder)
		al.TESTQ(al.faces[side], al.faces[side])
		al.JEQ(operand.LabelRef(skip))
		al.section(output.Faces)
		al.VMOVUPD(al.operand(output), al.at(al.faces[side]))
		al.Label(skip)
		for i, n := range al.holder { // keep only what holds on both branches
			if n != before[i] {
				al.holder[i] = nil
			}
		}
	}
}

func (al *allocator) section(faces kernel.Faces) {
	for _, n := range al.program.Nodes {
		if n.Faces == faces && n.Op != kernel.Cell && n.Op != kernel.Const {
			al.now = n.Index
			al.instruction(n)
			if slices.Contains(al.spills, n) {
				al.VMOVUPD(al.operand(n), al.memory(n))
			}
		}
	}
}

// nextUse returns the index of the first node from the given one on that uses
// n, or -1.
func (al *allocator) nextUse(n *kernel.Node, from int) int {
	for _, user := range al.program.Nodes[from:] {
		if slices.Contains(user.Args, n) {
			return user.Index
		}
	}
	return -1
}

// memory returns the place of a value that is not in a register.
func (al *allocator) memory(n *kernel.Node) operand.Mem {
	switch n.Op {
	case kernel.Cell:
		return al.at(al.cells[n.Cell])
	case kernel.Const:
		return operand.Mem{Base: al.constants, Disp: 64 * n.Slot}
	}
	if !slices.Contains(al.spills, n) {
		al.spills = append(al.spills, n)
	}
	return operand.Mem{Base: al.stack, Disp: al.bytes() * slices.Index(al.spills, n)}
}

func (al *allocator) operand(n *kernel.Node) operand.Op {
	if i := slices.Index(al.holder, n); i >= 0 {
		return al.register(i)
	}
	if i := slices.Index(al.pinned, n); i >= 0 {
		return al.register(len(al.holder) + i)
	}
	return al.memory(n)
}

// claim gives n a register that holds nothing needed by the nodes from an index on,
// or else the one needed last.
func (al *allocator) claim(n *kernel.Node, from int) reg.Register {
	best, furthest := 0, -1
	for i, held := range al.holder {
		next := al.nextUse(held, from)
		if next < 0 || held.Op == kernel.Const && next > al.now {
			best = i
			break
		}
		if next > furthest {
			best, furthest = i, next
		}
	}
	al.holder[best], al.peak = n, max(al.peak, best+1)
	return al.register(best)
}

// load returns a register that holds n.
func (al *allocator) load(n *kernel.Node) operand.Op {
	from := al.operand(n)
	if !operand.IsMem(from) {
		return from
	}
	to := al.claim(n, al.now)
	al.VMOVUPD(from, to)
	return to
}

// dying reports whether n is in a register that the current node may overwrite.
func (al *allocator) dying(n *kernel.Node) bool {
	return slices.Contains(al.holder, n) && al.nextUse(n, al.now+1) < 0
}

func (al *allocator) instruction(n *kernel.Node) {
	for _, arg := range n.Args {
		if arg.Op == kernel.Cell && al.nextUse(arg, al.now+1) >= 0 {
			al.load(arg) // once, as the load may straddle two cache lines
		}
	}
	a, b := n.Args[0], n.Args[min(1, len(n.Args)-1)]
	if n.Op != kernel.Sub && n.Op != kernel.Div && (a.Op == kernel.Const || operand.IsMem(al.operand(a))) {
		a, b = b, a // only b may be in memory
	}
	if n.Op == kernel.MulAdd {
		al.mulAdd(n, a, b, n.Args[2])
		return
	}
	x := al.load(a)
	y := al.operand(b)
	z := al.claim(n, al.now+1)
	switch n.Op {
	case kernel.Add:
		al.VADDPD(y, x, z)
	case kernel.Sub:
		al.VSUBPD(y, x, z)
	case kernel.Mul:
		al.VMULPD(y, x, z)
	case kernel.Div:
		al.VDIVPD(y, x, z)
	case kernel.Abs:
		al.VANDPD(al.magnitudeMask, x, z)
	case kernel.Scale:
		al.VANDNPD(al.exponentMask, x, z)
	}
}

// mulAdd writes n = a·b + c. The instruction overwrites one of its operands.
func (al *allocator) mulAdd(n, a, b, c *kernel.Node) {
	if !al.dying(a) && al.dying(b) {
		a, b = b, a
	}
	x := al.load(a)
	switch {
	case al.dying(c):
		al.VFMADD231PD(al.operand(b), x, al.operand(c))
		al.holder[slices.Index(al.holder, c)] = n
	case al.dying(a):
		y := al.load(b)
		al.VFMADD213PD(al.operand(c), y, x)
		al.holder[slices.Index(al.holder, a)] = n
	default:
		addend := al.operand(c)
		z := al.claim(n, al.now)
		al.VMOVUPD(addend, z)
		al.VFMADD231PD(al.operand(b), x, z)
	}
}
