package export

import (
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// polish rewrites p for a human reader, for compilers, and for languages whose min
// and max are looser than a program's. Its results keep their bits.
func polish(p *program.Program) {
	hideZeros(p)
	for _, n := range p.Nodes {
		switch n.Op {
		case program.MulAdd:
			// A sum that starts from 0 cannot be -0, but nor can these without it:
			// at a face, constant data give each of them a term that is +0.
			if isZero(n.Args[2]) {
				n.Op, n.Args = program.Mul, n.Args[:2]
			}
		case program.Store:
			clampByComparing(n.Args[0], faceName(n))
		}
		if n.Op == program.Mul || n.Op == program.MulAdd {
			nameRoot(n)
		}
	}
}

func isZero(n *node) bool { return n.Exact != nil && n.Value == 0 }

// isOverflowCheck reports whether n is x - x, which is 0 unless x has overflowed.
func isOverflowCheck(n *node) bool { return n.Op == program.Sub && n.Args[0] == n.Args[1] }

// hideZeros gives each choice that has a literal 0 the nearest x - x instead.
// Without -ffast-math, gcc branches on the literal, and leaves the loop scalar.
func hideZeros(p *program.Program) {
	var zero *node
	for i, n := range p.Nodes {
		if n.Comment != "" {
			if k := slices.IndexFunc(p.Nodes[i:], isOverflowCheck); k >= 0 {
				zero = p.Nodes[i+k]
			}
		}
		name := map[program.Op]string{program.Min: "zero", program.Max: "zero", program.IfLess: "dropped"}[n.Op]
		if k := slices.IndexFunc(n.Args, isZero); k >= 0 && name != "" && zero != nil {
			n.Args[k], zero.Name = zero, name
		}
	}
}

// clampByComparing turns a final clamp into comparisons, which pass on a NaN and
// the sign of a zero. In Fortran and NumPy, min and max need not.
func clampByComparing(n *node, face string) {
	if n.Op != program.Min || n.Args[1].Op != program.Max {
		return
	}
	most, raised := n.Args[0], program.Named(n.Args[1], "%s_raised", face)
	least, free := raised.Args[0], raised.Args[1]
	raised.Op, raised.Args = program.IfLess, []*node{free, least, least, free}
	n.Op, n.Args = program.IfLess, []*node{most, raised, most, raised}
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

func faceName(store *node) string { return [...]string{program.Lo: "lo", program.Hi: "hi"}[store.Line] }
