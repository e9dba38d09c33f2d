package scheme

import (
	"math/big"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/program"
)

type node = program.Node

// A rule is one way to weight the substencils. Each has a file.
type rule struct {
	// complete checks the settings that depend on the rule, and fills in defaults.
	complete func(Spec) (Spec, error)
	// substencils lists the cells {left, right} that each reaches from the
	// centre, left to right, and table gives their exact constants.
	substencils func(g int) [][2]int
	table       func(s recon.Stencil, xi *big.Rat) (*recon.Table, error)

	// contrast returns the c of τ = |Σ c_k β_k|. It is nil if there is no τ.
	contrast func(recon.Stencil) ([]*big.Rat, error)
	// weight returns what multiplies a linear weight, up to a common factor,
	// given ratio = common·τ/β_k, or common/β_k. It is nil for a linear rule.
	weight func(d *description, ratio, common *node) *node
	// formula explains the weights to a reader of exported code.
	formula string
	// reweigh, if not nil, replaces all the weights once they are known.
	reweigh func(d *description, w []*node) []*node
	// adapt, if not nil, replaces them for one face, given its linear weights,
	// which then sum to 1.
	adapt func(d *description, s side, w, linear []*node) []*node
	// splits says that negative linear weights may be split into two groups.
	splits bool
}

// allRules is indexed by recon.Weighting.
func allRules() []func() rule {
	return []func() rule{recon.Z: z, recon.JS: js, recon.Mapped: mapped, recon.Linear: linear, recon.TENO: teno}
}

func (s Spec) rule() rule { return allRules()[s.Weights]() }

// Substencils lists the cells {left, right} that each substencil reaches from
// the centre, left to right.
func (s Spec) Substencils() [][2]int { return s.rule().substencils(s.Order / 2) }
