package recon

import (
	"cmp"
	"math"
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/series"
)

// A rule is what [Analyze] knows of a [Weighting].
type rule struct {
	// settle checks the parameters that the rule takes, and fills in defaults.
	settle func(c *AnalysisConfig) error
	// scheme returns the table at the right face, and the c of |Σ c β|.
	scheme func(s Stencil) (*Table, []*big.Rat, error)
	// growth is how many times each term of a series gains the ratios of the β.
	growth func(c AnalysisConfig) int
	weigh  func(c AnalysisConfig, f face) (deviations, error)
}

// deviations gives ω_k - d_k at a face, working to n terms.
type deviations func(n int) []series.Series

func analysisRules() map[Weighting]rule {
	return map[Weighting]rule{Z: zRule(), JS: jsRule(), Mapped: mappedRule(), Linear: linearRule(), TENO: tenoRule()}
}

// usualRule returns a rule that has the usual substencils, and a power p.
func usualRule(weigh func(f face, power, n int) []series.Series) rule {
	return rule{
		settle: func(c *AnalysisConfig) error {
			c.Power = cmp.Or(c.Power, 2)
			return fault.Range("the power p", c.Power, 1, MaxAnalysisPower)
		},
		scheme: func(s Stencil) (*Table, []*big.Rat, error) {
			table, err := NewTable(s, s.left, big.NewRat(1, 2))
			z, _, zErr := s.ZCombination()
			return table, z, firstError(err, zErr)
		},
		growth: func(c AnalysisConfig) int { return c.Power },
		weigh: func(c AnalysisConfig, f face) (deviations, error) {
			return func(n int) []series.Series { return weigh(f, c.Power, n) }, nil
		},
	}
}

func linearRule() rule {
	r := usualRule(func(f face, _, _ int) []series.Series { return zeros(len(f.linear)) })
	r.settle = func(c *AnalysisConfig) error { return fault.Range("the power p", cmp.Or(c.Power, 2), 1, math.MaxInt) }
	r.growth = func(AnalysisConfig) int { return 0 }
	return r
}

func zeros(count int) []series.Series {
	all := make([]series.Series, count)
	for k := range all {
		all[k] = series.Constant(new(big.Rat))
	}
	return all
}

// overBetas returns numerator(k)/(ε + β_k), to n terms. A β is identically zero
// only if f is constant, and then the limit as ε → 0⁺ is 0.
func (f face) overBetas(n int, numerator func(k int) series.Series) []series.Series {
	ratios := zeros(len(f.betas))
	for k, beta := range f.betas {
		if inverse, ok := beta.Inverse(n); ok {
			ratios[k] = numerator(k).Mul(inverse, n)
		}
	}
	return ratios
}

// repeat combines count copies of x by an associative operation.
func repeat(x series.Series, count int, op func(x, y series.Series) series.Series) series.Series {
	if count == 1 {
		return x
	}
	half := repeat(x, count/2, op)
	if count%2 == 1 {
		return op(op(half, half), x)
	}
	return op(half, half)
}

// raise returns x^power, to n terms.
func raise(x series.Series, power, n int) series.Series {
	return repeat(x, power, func(x, y series.Series) series.Series { return x.Mul(y, n) })
}

// normalise returns ω_k - d_k for weights that are d_k(1 + t_k) before they are
// normalised: d_k(t_k - m)/(1 + m), where m = Σ d_j t_j. Working with the small
// t_k spares terms from cancelling.
func (f face) normalise(t []series.Series, n int) []series.Series {
	mean := dot(f.linear, t)
	inverse, _ := mean.Add(series.Constant(big.NewRat(1, 1))).Inverse(n) // it starts with a positive term
	deviations := make([]series.Series, len(t))
	for k := range t {
		deviations[k] = t[k].Sub(mean).Mul(inverse, n).Scale(f.linear[k])
	}
	return deviations
}
