package recon

import (
	"cmp"
	"math"
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/rules"
	"github.com/recon/recon/internal/series"
)

func tenoRule() rule {
	return rule{
		settle: settleTENO,
		scheme: func(s Stencil) (*Table, []*big.Rat, error) {
			table, err := NewTENOTable(s, big.NewRat(1, 2))
			ends := monomial(0).Sub(monomial(s.Cells() - 3)) // β_first - β_last
			return table, ends.Coefficients(), err
		},
		growth: func(AnalysisConfig) int { return 0 }, // the weights are constants
		weigh:  weighTENO,
	}
}

func settleTENO(c *AnalysisConfig) error {
	c.Cutoff = cmp.Or(c.Cutoff, big.NewRat(1, 1/rules.DefaultCutoff))
	if err := checkRat("the cutoff", c.Cutoff); err != nil {
		return err
	}
	// Rounding lets in every cutoff that package weno takes.
	cutoff, _ := c.Cutoff.Float64()
	if cutoff == 0 || math.IsInf(cutoff, 0) {
		return rules.CutoffError(frac.Decimal(c.Cutoff, 17))
	}
	_, _, err := rules.CompleteTENO(c.Order, c.Power, cutoff)
	return err
}

// weighTENO needs more than the first terms of the γ only if one starts exactly
// on the cutoff.
func weighTENO(c AnalysisConfig, f face) (deviations, error) {
	for n := 1; n <= 4*MaxDerivatives; n *= 2 {
		if t, ok := f.cuts(c.Cutoff, n); ok {
			constants := f.normalise(t, 1) // the greatest γ is always kept
			return func(int) []series.Series { return constants }, nil
		}
	}
	return nil, fault.Limit("a substencil lies too close to the cutoff to tell whether it is kept; move the cutoff a little")
}

// cuts returns t_k = 0 for the substencils that are kept as Δx → 0⁺, and -1 for
// the others. It reports whether n terms were enough to tell.
func (f face) cuts(cutoff *big.Rat, n int) ([]series.Series, bool) {
	unit, threshold := series.Constant(big.NewRat(1, 1)), series.Constant(new(big.Rat))
	gammas := f.overBetas(n, func(int) series.Series { return f.tau })
	for k := range gammas {
		gammas[k] = raise(unit.Add(gammas[k]), rules.TENOPower, n)
		threshold = threshold.Add(gammas[k].Scale(cutoff))
	}
	t := zeros(len(gammas))
	for k, gamma := range gammas {
		sign, known := gamma.Sub(threshold).Sign()
		if !known {
			return nil, false
		}
		if sign < 0 {
			t[k] = unit.Neg()
		}
	}
	return t, true
}
