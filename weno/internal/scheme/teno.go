package scheme

import (
	"math/big"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/rules"
	"github.com/recon/recon/weno/internal/program"
)

// teno, of Fu, Hu and Adams, keeps substencil k with its linear weight if
// γ_k = (1 + τ/(ε + β_k))⁶ is at least C_T Σ γ, with τ = |β_first - β_last|.
func teno() rule {
	return rule{
		complete:    completeTENO,
		substencils: rules.TENOSubstencils,
		table:       recon.NewTENOTable,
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
			return d.Power(root, rules.TENOPower, nil)
		},
		formula: "TENO's gamma = (1 + tau/beta)^6. Each r is tau/beta. A factor common to all is of no account.",
		reweigh: keepSmooth,
	}
}

func completeTENO(s Spec) (Spec, error) {
	var err error
	s.Power, s.Cutoff, err = rules.CompleteTENO(s.Order, s.Power, s.Cutoff)
	return s, err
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
