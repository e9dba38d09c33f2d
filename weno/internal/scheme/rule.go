package scheme

import (
	"math/big"

	"github.com/recon/recon"
)

// A rule is one way to weight the substencils. Each has a file.
type rule struct {
	// complete checks the settings that depend on the rule, and fills in defaults.
	complete func(Spec) (Spec, error)
	// substencils lists the cells {left, right} that each reaches from the centre.
	// The mirror image of each is in the list too.
	substencils func(g int) [][2]int

	// A rule has one of the next two, for its linear weights d_k.
	//
	// optimal returns those with which the substencils give the whole stencil's
	// value at xi.
	optimal func(whole recon.Stencil, xi *big.Rat) ([]*big.Rat, error)
	// fixed returns those of a central scheme, which are the same at every point.
	// Its last substencil is the whole stencil, and with the weight d stands for
	// the polynomial (P - Σ d_k P_k)/d.
	fixed func(g int) []*big.Rat

	// splits says that negative linear weights may be split into two groups.
	splits bool
	// contrast returns the c of τ = |Σ c_k β_k|, if the rule has such a τ.
	contrast func(whole recon.Stencil) ([]*big.Rat, error)

	// weights returns what multiplies each linear weight, up to a common factor,
	// given b_k = ε + β_k up to another. It is nil for a linear rule.
	weights func(d *description, b []*node) []*node
	// adapt, if not nil, replaces those for one side, given its linear weights.
	adapt func(d *description, s side, w, linear []*node) []*node
}

// allRules is indexed by recon.Weighting.
func allRules() []func() rule {
	return []func() rule{
		recon.Z:      z,
		recon.JS:     js,
		recon.Mapped: mapped,
		recon.Linear: linear,
		recon.TENO:   teno,
		recon.AO:     ao,
	}
}

func (s Spec) rule() rule { return allRules()[s.Weights]() }
