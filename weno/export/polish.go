package export

import "github.com/recon/recon/weno/internal/program"

// polish rewrites p for a human reader, and for languages whose min and max are
// looser than a program's. Its results keep their bits.
func polish(p *program.Program) {
	for _, n := range p.Nodes {
		switch n.Op {
		case program.MulAdd:
			// A sum that starts from 0 cannot be -0, but nor can these without it:
			// at a face, constant data give each of them a term that is +0.
			if start := n.Args[2]; start.Exact != nil && start.Value == 0 {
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
