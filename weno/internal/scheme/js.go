package scheme

import (
	"math/big"

	"github.com/recon/recon"
)

// js is Jiang and Shu's d_k / (ε + β_k)^p, on g+1 substencils of g+1 cells.
func js() rule {
	return rule{
		complete: completePower,
		substencils: func(g int) [][2]int {
			all := make([][2]int, g+1)
			for k := range all {
				all[k] = [2]int{g - k, k}
			}
			return all
		},
		table: func(s recon.Stencil, xi *big.Rat) (*recon.Table, error) {
			return recon.NewTable(s, s.Cells()/2, xi)
		},
		weight: func(d *description, ratio, _ *node) *node { return d.Power(ratio, d.spec.Power, nil) },
		formula: "Jiang and Shu's weights: w = (1/beta)^p multiplies a linear weight. " +
			"A factor common to all is of no account.",
		splits: true,
	}
}
