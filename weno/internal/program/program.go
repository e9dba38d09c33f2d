// Package program holds straight-line programs in floating point, which say
// what happens to one cell of a line. The assembly, the portable code and the
// exported source are all made from them.
package program

import (
	"math/big"
	"slices"
)

// An Op is an operation on the arguments a, b, c and d.
type Op uint8

// The operations. Those up to Recall have no arguments.
const (
	Load   Op = iota // the cell's element of a Line
	Const            // a number that is the same in every cell
	Param            // a number that depends on the stencil, and so on a grid on the cell
	Recall           // in a Piece: a value that an earlier piece kept
	Keep             // in a Piece: saves a for a later piece
	Store            // writes a to the cell's element of a Line
	Alias            // a, as an operand apart from any other that is a
	Add              // a + b
	Sub              // a - b
	Mul              // a·b
	Div              // a/b
	MulAdd           // a·b + c, fused or not as the back end prefers
	MulSub           // a·b - c, likewise
	Min              // a if a < b, otherwise b; so b if either is NaN
	Max              // a if a > b, otherwise b
	IfLess           // c if a < b, otherwise d
	Abs              // |a|
	Scale            // the power of two that takes a > 0 into [2, 4); 0 for +Inf
)

// IsLeaf reports whether the operation has no arguments.
func (op Op) IsLeaf() bool { return op <= Recall }

// A Line is an array with an element for each cell.
type Line int

// The lines. Lo and Hi can be written, and row j of the input is Input + j.
const (
	Lo Line = iota
	Hi
	Input
)

// A Node is one operation, and stands for its result.
type Node struct {
	Op    Op
	Args  []*Node
	Line  Line     // of a Load or a Store
	Value float64  // of a Const, or of a Param that is not on a grid
	Exact *big.Rat // what Value was rounded from, if the scheme fixes it and it is rational
	Slot  int      // of a Param, in Program.Params
	Unit  bool     // a Param that others were divided by, so that it is 1

	Name    string // for source code; may be empty
	Comment string // on the stage that starts here

	id    int // in the order of building
	piece int
}

// A Program computes the outputs of one cell.
type Program struct {
	Nodes  []*Node    // each after its arguments; every one leads to a Store
	Params []*float64 // where to read each slot's number
}

// ids returns the length of a slice that has a place for each node's id.
func (p *Program) ids() int { return p.Nodes[len(p.Nodes)-1].id + 1 }

// Outputs lists the sets of lines that a caller may want.
func Outputs() [3][]Line { return [3][]Line{{Lo}, {Hi}, {Lo, Hi}} }

// Only returns the part of p that writes the given lines.
func (p *Program) Only(lines ...Line) *Program {
	needed := make([]bool, p.ids())
	nodes := make([]*Node, 0, len(p.Nodes))
	for i := len(p.Nodes) - 1; i >= 0; i-- {
		if n := p.Nodes[i]; needed[n.id] || n.Op == Store && slices.Contains(lines, n.Line) {
			nodes = append(nodes, n)
			for _, arg := range n.Args {
				needed[arg.id] = true
			}
		}
	}
	slices.Reverse(nodes)
	return &Program{nodes, p.Params}
}

// AroundFace returns passes that set Hi as p does, and Lo for the next cell: the
// two states at one face.
func (p *Program) AroundFace() []*Program {
	next := p.Only(Lo)
	moved := make([]*Node, p.ids())
	for i, n := range next.Nodes {
		copied := *n
		if n.Op == Load && n.Line >= Input {
			copied.Line++
		}
		copied.Args = nil
		for _, arg := range n.Args {
			copied.Args = append(copied.Args, moved[arg.id])
		}
		next.Nodes[i], moved[n.id] = &copied, &copied
	}
	return []*Program{p.Only(Hi), next}
}
