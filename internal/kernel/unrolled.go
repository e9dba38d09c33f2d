package kernel

import "github.com/recon/recon"

// Unrolled lists the common schemes, which get code of their own. The others
// run from tables.
func Unrolled() []Spec {
	var specs []Spec
	for _, fold := range []int{1, 0} {
		for order := 3; order <= 9; order += 2 {
			for _, weights := range []recon.Weighting{recon.Z, recon.JS} {
				specs = append(specs, Spec{Order: order, Weights: weights, Fold: fold, Power: 2, Xi: 0.5})
			}
		}
		specs = append(specs,
			Spec{Order: 5, Weights: recon.Z, Fold: fold, Power: 1, Xi: 0.5},
			Spec{Order: 5, Weights: recon.Mapped, Fold: fold, Power: 2, Xi: 0.5},
			Spec{Order: 5, Weights: recon.Linear, Fold: fold, Power: 2, Xi: 0.5})
	}
	return specs
}
