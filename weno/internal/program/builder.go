package program

import (
	"fmt"
	"math/big"
)

// A Builder collects the nodes of a program, in the order in which they should
// run. The zero value is ready to use.
type Builder struct {
	nodes   []*Node
	params  []*float64
	numbers []*Node
	piece   int
	comment string
}

// Cut starts a new piece. A piece is what gets machine code of its own, so cut
// where the same operations recur in many programs.
func (b *Builder) Cut() { b.piece++ }

// Comment attaches a remark to the next operation.
func (b *Builder) Comment(text string) { b.comment = text }

// Op adds an operation.
func (b *Builder) Op(op Op, args ...*Node) *Node {
	n := &Node{Op: op, Args: args, id: len(b.nodes), piece: b.piece}
	if !op.IsLeaf() && op != Alias {
		n.Comment, b.comment = b.comment, ""
	}
	b.nodes = append(b.nodes, n)
	return n
}

// Load reads a line.
func (b *Builder) Load(line Line) *Node {
	n := b.Op(Load)
	n.Line = line
	return n
}

// Store writes a line.
func (b *Builder) Store(line Line, x *Node) { b.Op(Store, x).Line = line }

// Number returns the constant num/den.
func (b *Builder) Number(num, den int64) *Node { return b.Rational(big.NewRat(num, den)) }

// Rational returns a constant that the formula fixes.
func (b *Builder) Rational(x *big.Rat) *Node {
	value, _ := x.Float64()
	for _, n := range b.numbers {
		if n.Value == value {
			return n
		}
	}
	n := b.Op(Const)
	n.Value, n.Exact = value, x
	b.numbers = append(b.numbers, n)
	return n
}

// Setting returns a named constant, whose value has no say in the program's shape.
func (b *Builder) Setting(name string, value float64) *Node {
	n := b.Op(Const)
	n.Name, n.Value = name, value
	return n
}

// Param returns the number at source, in the next slot. exact may be nil.
func (b *Builder) Param(source *float64, exact *big.Rat) *Node {
	n := b.Op(Param)
	n.Value, n.Exact, n.Slot = *source, exact, len(b.params)
	b.params = append(b.params, source)
	return n
}

// Aliases returns xs as operands of their own, so that a piece has one shape
// whether or not its lists overlap.
func (b *Builder) Aliases(xs []*Node) []*Node {
	aliases := make([]*Node, len(xs))
	for i, x := range xs {
		aliases[i] = b.Op(Alias, x)
	}
	return aliases
}

// Mul returns x·y, where nil stands for 1.
func (b *Builder) Mul(x, y *Node) *Node {
	if x == nil {
		return y
	}
	if y == nil {
		return x
	}
	return b.Op(Mul, x, y)
}

// MulAdd returns x·y + z, where nil stands for 1 as x, and for 0 as z.
func (b *Builder) MulAdd(x, y, z *Node) *Node {
	switch {
	case z == nil:
		return b.Mul(x, y)
	case x == nil:
		return b.Op(Add, z, y)
	}
	return b.Op(MulAdd, x, y, z)
}

// Dot returns Σ factors[i]·xs[i], summed in order. A nil factor stands for 1.
func (b *Builder) Dot(factors, xs []*Node) (sum *Node) {
	for i, x := range xs {
		sum = b.MulAdd(factors[i], x, sum)
	}
	return sum
}

// Fold returns xs[0] op xs[1] op ….
func (b *Builder) Fold(op Op, xs ...*Node) *Node {
	result := xs[0]
	for _, x := range xs[1:] {
		result = b.Op(op, result, x)
	}
	return result
}

// Power returns x^p + plus, where plus may be nil for 0.
func (b *Builder) Power(x *Node, p int, plus *Node) *Node {
	if p == 1 {
		return b.MulAdd(nil, x, plus)
	}
	root := b.Power(x, p/2, nil)
	if p%2 == 1 {
		return b.MulAdd(root, b.Mul(x, root), plus)
	}
	return b.MulAdd(root, root, plus)
}

// Named names n, unless it is nil or has a name already, and returns it.
func Named(n *Node, format string, args ...any) *Node {
	if n != nil && n.Name == "" {
		n.Name = fmt.Sprintf(format, args...)
	}
	return n
}

// Finish returns the program, without the nodes that no Store needs.
func (b *Builder) Finish() *Program { return (&Program{b.nodes, b.params}).Only(Lo, Hi) }
