package scheme

import (
	"math/big"

	"github.com/recon/recon"
)

// z is d_k (1 + (τ/(ε + β_k))^p), of Borges, Carmona, Costa and Don.
func z() rule {
	r := js()
	r.contrast = func(s recon.Stencil) ([]*big.Rat, error) {
		c, _, err := s.ZCombination()
		return c, err
	}
	r.formula = "Z weights: w = 1 + (tau/beta)^p multiplies a linear weight. Each r is tau/beta. " +
		"A factor common to all is of no account."
	r.weight = func(d *description, ratio, common *node) *node {
		return d.Power(ratio, d.spec.Power, d.commonPower(common, d.spec.Power))
	}
	return r
}
