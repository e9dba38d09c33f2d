package scheme

import "math/big"

// linear takes the polynomial of the whole stencil. It is the central scheme that
// has no other substencil.
func linear() rule {
	return rule{
		complete: func(s Spec) (Spec, error) {
			s.Power = min(s.Power, MaxPower) // it is not used
			return completePower(s)
		},
		substencils: func(g int) [][2]int { return [][2]int{{g, g}} },
		fixed:       func(int) []*big.Rat { return []*big.Rat{big.NewRat(1, 1)} },
	}
}
