package recon

import (
	"cmp"
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/notation"
	"github.com/recon/recon/internal/series"
)

// A Term is Coefficient·Δx^Power.
type Term struct {
	Power       int      `json:"power"`
	Coefficient *big.Rat `json:"coefficient"`
}

// String writes the term, as in "-6/125 Δx³".
func (t Term) String() string { return Series{[]Term{t}, true}.String() }

// A Series holds the first terms of a power series in Δx that are not zero.
type Series struct {
	Terms []Term `json:"terms"`
	// Complete means that there are provably no others. A complete series
	// without terms is identically zero.
	Complete bool `json:"complete"`
}

// String writes the series, as in "-6/125 Δx³ + …".
func (s Series) String() string {
	terms := make([]notation.Term, len(s.Terms))
	for i, t := range s.Terms {
		terms[i] = notation.Term{Coefficient: t.Coefficient, Factor: notation.Text.Power("Δx", t.Power)}
	}
	if s.Complete {
		return notation.Text.Sum(terms...)
	}
	return notation.Text.Sum(terms...) + " + …"
}

// An AnalysisConfig names a WENO scheme for [Analyze].
type AnalysisConfig struct {
	Order   int       // odd, at least 3
	Weights Weighting // Linear makes no use of Power and Epsilon
	Power   int       // p; 0 means 2
	Epsilon Term      // ε, a power of Δx with a factor ≥ 0; the zero value is ε = 0
}

// An Analysis is the exact error of a WENO scheme on one function.
type Analysis struct {
	// Error is (h_{i+1/2} - h_{i-1/2})/Δx - f′(x_i). The power of its first term
	// is the scheme's order.
	Error Series `json:"error"`
	// Deviations holds ω_k - d_k, each nonlinear weight minus its linear weight,
	// at the face i+1/2.
	Deviations []Series `json:"deviations"`
}

// Analyze returns the truncation error, as Δx → 0⁺, of the upwind derivative of
// a polynomial f. Each face value comes from the left-biased scheme on point
// values of f, with the weights for cell averages.
//
// f is given by f′, f″, … at x_i; later derivatives are 0. Each series has the
// number of terms asked for, or fewer if it is complete. If f is constant, every
// β is zero, and the weights are their limit as ε → 0⁺, the linear ones.
func Analyze(c AnalysisConfig, derivatives []*big.Rat, terms int) (*Analysis, error) {
	if c.Power = cmp.Or(c.Power, 2); c.Weights == Linear {
		c.Power = min(c.Power, MaxAnalysisPower) // it is not used
	}
	if c.Epsilon == (Term{}) {
		c.Epsilon.Coefficient = new(big.Rat)
	}
	if err := c.check(derivatives, terms); err != nil {
		return nil, err
	}
	faces, linear, err := c.faces(derivatives)
	if err != nil {
		return nil, err
	}
	if size := c.resultBits(faces, terms); size > MaxAnalysisBits {
		return nil, fault.Limit("the last term would take about %d bits; the limit is %d, so ask for fewer terms or a lower power", size, MaxAnalysisBits)
	}
	// Terms can cancel, so the precision grows until enough of them are certain.
	// No gap between the terms of a β is as wide as 2·MaxDerivatives.
	widest := 4 * MaxDerivatives * (terms + 1)
	for precision := terms; precision <= widest; precision += (precision + 3) / 4 {
		if a, ok := c.attempt(faces, linear, precision, terms); ok {
			return a, nil
		}
	}
	return nil, fault.Limit("a series has fewer than %d terms within %d powers of its first, yet may have more; ask for fewer terms", terms, widest)
}

// resultBits estimates the size of the last coefficient. Numbers grow fast only
// where the β start with unequal terms, whose ratios enter every denominator.
func (c AnalysisConfig) resultBits(faces [2]face, terms int) int {
	size := 0
	for _, f := range faces {
		if c.Weights == Linear || len(f.betas[0].Powers()) == 0 {
			break
		}
		first := f.betas[0].Coefficient(f.betas[0].Powers()[0])
		for _, beta := range f.betas {
			ratio := beta.Coefficient(beta.Powers()[0])
			size += ratio.Quo(ratio, first).Num().BitLen() - 1
		}
	}
	if c.Weights == Mapped {
		size *= len(faces[0].betas) + 2
	}
	return size * c.Power * terms
}

func (c AnalysisConfig) check(derivatives []*big.Rat, terms int) error {
	if err := firstError(
		fault.Order(c.Order, MaxAnalysisOrder),
		weightingNames().Check(c.Weights),
		fault.Range("the power p", c.Power, 1, MaxAnalysisPower),
		fault.Range("the power of Δx in ε", c.Epsilon.Power, 0, 2*MaxDerivatives),
		checkRat("the coefficient of ε", c.Epsilon.Coefficient),
		fault.Range("terms", terms, 1, MaxAnalysisTerms),
		fault.Range("the number of derivatives", len(derivatives), 0, MaxDerivatives),
		checkRats("derivatives", derivatives),
	); err != nil {
		return err
	}
	if _, _, ok := frac.CommonWithin(append([]*big.Rat{c.Epsilon.Coefficient}, derivatives...), MaxDerivativeBits); !ok {
		return fault.Limit("over their common denominator, the derivatives and ε take more than the limit of %d bits", MaxDerivativeBits)
	}
	if c.Epsilon.Coefficient.Sign() < 0 {
		return fault.Invalid("the coefficient of ε is %s; it must be at least 0", c.Epsilon.Coefficient.RatString())
	}
	return nil
}

// A face holds what the weights at one face are made from. All are polynomials
// in Δx, and so are complete.
type face struct {
	linear  []*big.Rat
	offsets []series.Series // each substencil's value minus the linear scheme's
	betas   []series.Series // ε + β
	tau     series.Series   // |Σ c β|
}

// faces returns the faces i+1/2 and i-1/2, and the linear scheme's error times
// Δx.
func (c AnalysisConfig) faces(derivatives []*big.Rat) ([2]face, series.Series, error) {
	r := (c.Order + 1) / 2
	s := Stencil{r - 1, r - 1, 1}
	table, err := NewTable(s, r-1, big.NewRat(1, 2))
	z, _, zErr := s.ZCombination()
	if err := firstError(err, zErr); err != nil {
		return [2]face{}, series.Series{}, err
	}
	var f Poly
	for j, d := range derivatives {
		f = f.Add(taylorMonomial(j + 1).Scale(d))
	}
	samples := make([]series.Series, 2*r) // f(x_i + jΔx), for j from -r
	for j := range samples {
		samples[j] = series.Polynomial(0, f.num.Stretch(big.NewInt(int64(j-r)), one), f.denom())
	}
	epsilon := series.Constant(c.Epsilon.Coefficient).Shift(c.Epsilon.Power)

	var faces [2]face
	var values [2]series.Series
	for side := range faces {
		candidates, betas := make([]series.Series, r), make([]series.Series, r)
		for k := range r {
			u := samples[1-side+k:][:r]
			candidates[k], betas[k] = dot(table.Coefficients[k], u), epsilon
			for j, row := range table.Smoothness[k] {
				betas[k] = betas[k].Add(dot(row, u).Mul(u[j], 2*MaxDerivatives))
			}
		}
		values[side] = dot(table.Weights, candidates)
		for k := range r {
			candidates[k] = candidates[k].Sub(values[side])
		}
		faces[side] = face{table.Weights, candidates, betas, dot(z, betas).Abs()} // Σ c = 0 removes ε
	}
	return faces, values[0].Sub(values[1]).Sub(series.Constant(f.Coefficient(1)).Shift(1)), nil
}

func dot(factors []*big.Rat, xs []series.Series) series.Series {
	sum := series.Constant(new(big.Rat))
	for i, factor := range factors {
		sum = sum.Add(xs[i].Scale(factor))
	}
	return sum
}

// attempt works to a precision, and reports whether that was enough.
func (c AnalysisConfig) attempt(faces [2]face, sum series.Series, precision, terms int) (*Analysis, bool) {
	a := new(Analysis)
	for side, f := range faces {
		deviations := f.deviations(c, precision)
		for k, deviation := range deviations {
			if side == 0 {
				found, ok := firstTerms(deviation, terms)
				if !ok {
					return nil, false
				}
				a.Deviations = append(a.Deviations, found)
			} else {
				deviation = deviation.Neg()
			}
			sum = sum.Add(deviation.Mul(f.offsets[k], precision))
		}
	}
	var ok bool
	a.Error, ok = firstTerms(sum.Shift(-1), terms)
	return a, ok
}

func firstTerms(s series.Series, count int) (Series, bool) {
	powers := s.Powers()
	if len(powers) < count && !s.Complete() {
		return Series{}, false
	}
	found := Series{Terms: []Term{}, Complete: s.Complete() && len(powers) <= count}
	for _, power := range powers[:min(count, len(powers))] {
		found.Terms = append(found.Terms, Term{power, s.Coefficient(power)})
	}
	return found, true
}

// deviations returns ω_k - d_k. Every weighting is d_k(1 + t_k) before it is
// normalised, and working with the small t_k spares terms from cancelling.
func (f face) deviations(c AnalysisConfig, n int) []series.Series {
	t := make([]series.Series, len(f.betas))
	for k, beta := range f.betas {
		inverse, ok := beta.Inverse(n)
		switch {
		case !ok || c.Weights == Linear: // a β is identically zero only if f is constant
			t[k] = series.Constant(new(big.Rat))
		case c.Weights == Z:
			t[k] = repeat(f.tau.Mul(inverse, n), c.Power, func(x, y series.Series) series.Series { return x.Mul(y, n) })
		default: // (1+x)^p - 1, where 1+x = β_0/β_k
			t[k] = repeat(f.betas[0].Sub(beta).Mul(inverse, n), c.Power, func(x, y series.Series) series.Series { return x.Mul(y, n).Add(x.Add(y)) })
		}
	}
	deviations := f.normalise(t, n)
	if c.Weights != Mapped {
		return deviations
	}
	// With δ = ω - d, the map is d + δ³/(d(1-d) + δ(1-2d)).
	for k, delta := range deviations {
		d := f.linear[k]
		rest := new(big.Rat).Sub(big.NewRat(1, 1), d)
		divisor := series.Constant(new(big.Rat).Mul(d, rest)).Add(delta.Scale(rest.Sub(rest, d))).Scale(d)
		inverse, _ := divisor.Inverse(n) // it starts with a positive constant
		t[k] = delta.Mul(delta, n).Mul(delta, n).Mul(inverse, n)
	}
	return f.normalise(t, n)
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

// normalise returns d_k(t_k - m)/(1 + m), where m = Σ d_j t_j.
func (f face) normalise(t []series.Series, n int) []series.Series {
	mean := dot(f.linear, t)
	inverse, _ := mean.Add(series.Constant(big.NewRat(1, 1))).Inverse(n) // it starts with a positive constant
	deviations := make([]series.Series, len(t))
	for k := range t {
		deviations[k] = t[k].Sub(mean).Mul(inverse, n).Scale(f.linear[k])
	}
	return deviations
}
