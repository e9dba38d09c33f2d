package export

import (
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// polish rewrites p for a human reader, for compilers, and for languages whose min
// and max are looser than a program's. Its results keep their bits.
func polish(p *program.Program) *program.Program {
	for _, pass := range []func(*program.Program) *program.Program{dropZeroStarts, program.Simplify, hideZeros, clampByComparing} {
		p = pass(p)
	}
	for _, n := range p.Nodes {
		if n.Op == program.Mul || n.Op == program.MulAdd {
			nameRoot(n)
		}
	}
	return p
}

// dropZeroStarts drops the 0 that a sum starts from so that it cannot be -0. Nor can
// it without: at a face, constant data give each such sum a term that is +0.
func dropZeroStarts(p *program.Program) *program.Program {
	return program.Rewrite(p, func(b *program.Builder, n *node, args []*node) *node {
		if n.Op == program.MulAdd && args[2].Is(0) {
			return b.Mul(args[0], args[1])
		}
		return b.Copy(n, args)
	})
}

// hideZeros gives each choice that has a literal 0 the latest x - x instead, which is
// 0 unless x has overflowed. Without -ffast-math, gcc branches on the literal, and
// leaves the loop scalar.
func hideZeros(p *program.Program) *program.Program {
	var zero *node
	return program.Rewrite(p, func(b *program.Builder, n *node, args []*node) *node {
		if n.Op == program.Sub && args[0] == args[1] {
			zero = b.Copy(n, args)
			return zero
		}
		name := map[program.Op]string{program.Min: "zero", program.Max: "zero", program.IfLess: "dropped"}[n.Op]
		k := slices.IndexFunc(args, func(arg *node) bool { return arg.Is(0) })
		if k >= 0 && name != "" && zero != nil {
			args[k], zero.Name = zero, name
		}
		return b.Copy(n, args)
	})
}

// clampByComparing turns a clamp into comparisons if it ends in a Store. Those pass on
// a NaN and the sign of a zero, which min and max need not in Fortran and NumPy.
func clampByComparing(p *program.Program) *program.Program {
	clamped := map[*node]string{}
	for _, store := range p.Stores() {
		if x := store.Args[0]; x.Op == program.Min && x.Args[1].Op == program.Max {
			clamped[x] = store.Row.Array
		}
	}
	return program.Rewrite(p, func(b *program.Builder, n *node, args []*node) *node {
		if clamped[n] == "" {
			return b.Copy(n, args)
		}
		most, least, free := args[0], args[1].Args[0], args[1].Args[1]
		raised := program.Named(b.Op(program.IfLess, free, least, least, free), "%s_raised", clamped[n])
		return b.Op(program.IfLess, most, raised, most, raised)
	})
}

// nameRoot names x in the square x·x, if x is itself a square or a cube.
func nameRoot(square *node) {
	x := square.Args[0]
	if x != square.Args[1] || x.Op != program.Mul || x.Args[0].Name == "" {
		return
	}
	power := "cubed"
	if x.Args[0] == x.Args[1] {
		power = "squared"
	}
	program.Named(x, "%s_%s", x.Args[0].Name, power)
}
