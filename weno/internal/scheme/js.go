package scheme

import (
	"math/big"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/rules"
)

// js is Jiang and Shu's d_k / (ε + β_k)^p, on g+1 substencils of g+1 cells.
func js() rule {
	return rule{
		complete:    completePower,
		substencils: rules.Substencils,
		table: func(s recon.Stencil, xi *big.Rat) (*recon.Table, error) {
			return recon.NewTable(s, s.Cells()/2, xi)
		},
		weight: func(d *description, ratio, _ *node) *node { return d.Power(ratio, d.spec.Power, nil) },
		formula: "Jiang and Shu's weights: w = (1/beta)^p multiplies a linear weight. " +
			"A factor common to all is of no account.",
		splits: true,
	}
}
