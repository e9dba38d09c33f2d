// Package kernel describes a WENO scheme once, as a straight-line program in
// float64. The assembly, the portable code and the exported source are all
// made from that program.
package kernel

import (
	"fmt"
	"hash/fnv"
)

// An Op is an operation on the arguments a, b and c.
type Op uint8

// The operations.
const (
	Cell   Op = iota // the input at index Cell of the stencil
	Const            // the number Const
	Add              // a + b
	Sub              // a - b
	Mul              // a·b
	Div              // a/b
	MulAdd           // a·b + c, fused or not as the back end prefers
	Abs              // |a|
	Scale            // 1/a for a > 0, to within a factor of 4 of the back end's choice
)

// A Node is one operation, and stands for its result.
type Node struct {
	Op    Op
	Args  []*Node
	Cell  int
	Const float64

	Index   int    // in Program.Nodes
	Slot    int    // of a Const, in Program.Constants
	Faces   Faces  // that depend on this node
	Name    string // for source code; a node without one is used only once, or is a Const
	Comment string // on the stage that starts here
}

// Faces is a set of a program's two outputs.
type Faces uint8

// The sets of faces.
const (
	Lo   Faces = 1
	Hi   Faces = 2
	Both       = Lo | Hi
)

// A Program computes the values at the two faces of one cell.
type Program struct {
	Ghosts    int       // cells on each side of that one
	Nodes     []*Node   // each after its arguments: those for both faces, then Lo's, then Hi's
	Outputs   [2]*Node  // Lo and Hi
	Constants []float64 // the numbers of the Const nodes
}

// Shape is a hash of everything but the constants. Programs of one shape can
// share their machine code.
func (p *Program) Shape() uint64 {
	var code []byte
	for _, n := range p.Nodes {
		code = append(code, byte(n.Op), byte(n.Cell), byte(n.Faces))
		for _, arg := range n.Args {
			code = append(code, byte(arg.Index), byte(arg.Index>>8))
		}
	}
	h := fnv.New64a()
	h.Write(code)
	return h.Sum64()
}

// A builder collects nodes in the order in which they should run.
type builder struct {
	nodes   []*Node
	comment string
}

func (b *builder) op(op Op, args ...*Node) *Node {
	n := &Node{Op: op, Args: args}
	if op != Const {
		n.Comment, b.comment = b.comment, ""
	}
	b.nodes = append(b.nodes, n)
	return n
}

func (b *builder) constant(x float64) *Node {
	n := b.op(Const)
	n.Const = x
	return n
}

// mul returns x·y, where nil stands for 1.
func (b *builder) mul(x, y *Node) *Node {
	if x == nil {
		return y
	}
	if y == nil {
		return x
	}
	return b.op(Mul, x, y)
}

// mulAdd returns x·y + z, where nil stands for 1 as x, and for 0 as z.
func (b *builder) mulAdd(x, y, z *Node) *Node {
	switch {
	case z == nil:
		return b.mul(x, y)
	case x == nil:
		return b.op(Add, z, y)
	}
	return b.op(MulAdd, x, y, z)
}

// dot returns Σ factors[i]·xs[i], summed in order. A nil factor stands for 1.
func (b *builder) dot(factors, xs []*Node) (sum *Node) {
	for i, x := range xs {
		sum = b.mulAdd(factors[i], x, sum)
	}
	return sum
}

// power returns x^p + plus, where plus may be nil for 0.
func (b *builder) power(x *Node, p int, plus *Node) *Node {
	if p == 1 {
		return b.mulAdd(nil, x, plus)
	}
	root := b.power(x, p/2, nil)
	if p%2 == 1 {
		return b.mulAdd(root, b.mul(x, root), plus)
	}
	return b.mulAdd(root, root, plus)
}

// named names n, unless it is nil or has a name already.
func named(n *Node, format string, args ...any) *Node {
	if n != nil && n.Name == "" {
		n.Name = fmt.Sprintf(format, args...)
	}
	return n
}

// finish drops the nodes that no face needs, and groups the rest by face.
func (b *builder) finish(ghosts int, lo, hi *Node) *Program {
	lo.Faces, hi.Faces = Lo, Hi
	uses := make(map[*Node]int, len(b.nodes))
	for i := len(b.nodes) - 1; i >= 0; i-- {
		if n := b.nodes[i]; n.Faces != 0 {
			for _, arg := range n.Args {
				arg.Faces |= n.Faces
				uses[arg]++
			}
		}
	}
	p := &Program{Ghosts: ghosts, Outputs: [2]*Node{lo, hi}}
	temporaries := 0
	for _, faces := range []Faces{Both, Lo, Hi} {
		for _, n := range b.nodes {
			if n.Faces != faces {
				continue
			}
			n.Index, p.Nodes = len(p.Nodes), append(p.Nodes, n)
			if n.Op == Const {
				n.Slot, p.Constants = len(p.Constants), append(p.Constants, n.Const)
			} else if uses[n] > 1 && n.Name == "" {
				temporaries++
				named(n, "t%d", temporaries)
			}
		}
	}
	return p
}
