package scheme

import (
	"math/big"

	"github.com/recon/recon"
)

// linear takes the polynomial of the whole stencil, as its one substencil.
func linear() rule {
	return rule{
		complete: func(s Spec) (Spec, error) {
			s.Power = min(s.Power, MaxPower) // it is not used
			return completePower(s)
		},
		substencils: func(g int) [][2]int { return [][2]int{{g, g}} },
		table: func(s recon.Stencil, xi *big.Rat) (*recon.Table, error) {
			coefficients, err := s.Coefficients(xi)
			return &recon.Table{Coefficients: [][]*big.Rat{coefficients}, Weights: []*big.Rat{big.NewRat(1, 1)}}, err
		},
	}
}
