package scheme

import (
	"cmp"
	"math/big"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno/internal/program"
)

const tenoPower = 6

// teno, of Fu, Hu and Adams, keeps substencil k with its linear weight if
// γ_k = (1 + τ/(ε + β_k))⁶ is at least C_T Σ γ, with τ = |β_first - β_last|.
func teno() rule {
	return rule{
		complete: completeTENO,
		substencils: func(g int) [][2]int {
			all := make([][2]int, 2*g-1)
			all[g-1] = [2]int{1, 1}
			for j := 2; j <= g; j++ {
				all[g-j], all[g-2+j] = [2]int{j, 0}, [2]int{0, j}
			}
			return all
		},
		table: recon.NewTENOTable,
		contrast: func(s recon.Stencil) ([]*big.Rat, error) {
			c := make([]*big.Rat, s.Cells()-2)
			for k := range c {
				c[k] = new(big.Rat)
			}
			c[0].SetInt64(1)
			c[len(c)-1].SetInt64(-1)
			return c, nil
		},
		weight: func(d *description, ratio, common *node) *node {
			root := program.Named(d.Op(program.Add, d.commonPower(common, 1), ratio), "%s_plus", ratio.Name)
			return d.Power(root, tenoPower, nil)
		},
		formula: "TENO's gamma = (1 + tau/beta)^6. Each r is tau/beta. A factor common to all is of no account.",
		reweigh: keepSmooth,
	}
}

func completeTENO(s Spec) (Spec, error) {
	s.Power, s.Cutoff = cmp.Or(s.Power, tenoPower), cmp.Or(s.Cutoff, defaultCutoff)
	switch {
	case s.Order < 5:
		return s, fault.Invalid("order is %d; teno needs order 5 or more", s.Order)
	case s.Power != tenoPower:
		return s, fault.Invalid("the power p is %d; for teno it must be %d, which is its default", s.Power, tenoPower)
	case !(leastCutoff <= s.Cutoff && s.Cutoff <= greatestCutoff):
		return s, fault.Invalid("cutoff is %v; it must be from %v to %v, or 0 for %v", s.Cutoff, leastCutoff, greatestCutoff, defaultCutoff)
	}
	return s, nil
}

func keepSmooth(d *description, gamma []*node) []*node {
	d.cutUnlessSmall()
	d.Comment("Keep a substencil, with w = 1, if its share of the sum reaches the cutoff.")
	for k := range gamma {
		program.Named(gamma[k], "gamma%d", k)
	}
	least := program.Named(d.Mul(d.Setting("cutoff", d.spec.Cutoff), d.Fold(program.Add, d.paired(program.Add, gamma)...)), "threshold")
	kept := program.Named(d.nanUnlessFinite(d.Number(1, 1), least), "kept")
	w := make([]*node, len(gamma))
	for k := range w {
		if len(w) > 5 && k%4 == 0 {
			d.Cut()
		}
		w[k] = d.Op(program.IfLess, gamma[k], least, d.Number(0, 1), kept)
	}
	return w
}
