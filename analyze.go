package recon

import (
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
	Power   int       // p; 0 means 2, except for TENO, whose power is always 6
	Epsilon Term      // ε, a power of Δx with a factor ≥ 0; the zero value is ε = 0

	// Cutoff is TENO's C_T, from 1e-30 to 0.01; nil or 0 means 1e-6. It is an
	// error with other weights.
	Cutoff *big.Rat `json:",omitempty"`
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
//
// TENO keeps the same substencils for every small enough Δx, and the series are
// those of that choice.
func Analyze(c AnalysisConfig, derivatives []*big.Rat, terms int) (*Analysis, error) {
	rule, err := c.settle()
	if err != nil {
		return nil, err
	}
	if err := c.check(derivatives, terms); err != nil {
		return nil, err
	}
	faces, linear, err := c.faces(rule, derivatives)
	if err != nil {
		return nil, err
	}
	if size := rule.growth(c) * ratioBits(faces) * terms; size > MaxAnalysisBits {
		return nil, fault.Limit("the last term would take about %d bits; the limit is %d, so ask for fewer terms or a lower power", size, MaxAnalysisBits)
	}
	var weights [2]deviations
	for side, f := range faces {
		if weights[side], err = rule.weigh(c, f); err != nil {
			return nil, err
		}
	}
	// Terms can cancel, so the precision grows until enough of them are certain.
	// No gap between the terms of a β is as wide as 2·MaxDerivatives.
	widest := 4 * MaxDerivatives * (terms + 1)
	for precision := terms; precision <= widest; precision += (precision + 3) / 4 {
		if a, ok := attempt(faces, weights, linear, precision, terms); ok {
			return a, nil
		}
	}
	return nil, fault.Limit("a series has fewer than %d terms within %d powers of its first, yet may have more; ask for fewer terms", terms, widest)
}

// ratioBits returns the size of the ratios between the first terms of the β.
// They enter every denominator, so numbers grow fast only where those differ.
func ratioBits(faces [2]face) int {
	size := 0
	for _, f := range faces {
		if len(f.betas[0].Powers()) == 0 {
			break
		}
		first := f.betas[0].Coefficient(f.betas[0].Powers()[0])
		for _, beta := range f.betas {
			ratio := beta.Coefficient(beta.Powers()[0])
			size += ratio.Quo(ratio, first).Num().BitLen() - 1
		}
	}
	return size
}

// settle fills in c's defaults, and returns its rule.
func (c *AnalysisConfig) settle() (rule, error) {
	if err := firstError(fault.Order(c.Order, MaxAnalysisOrder), weightingNames().Check(c.Weights)); err != nil {
		return rule{}, err
	}
	if c.Epsilon == (Term{}) {
		c.Epsilon.Coefficient = new(big.Rat)
	}
	if c.Cutoff != nil && c.Cutoff.Sign() == 0 {
		c.Cutoff = nil
	}
	if c.Cutoff != nil && c.Weights != TENO {
		return rule{}, fault.Invalid("a cutoff is for teno weights; these are %v", c.Weights)
	}
	r := analysisRules()[c.Weights]
	return r, r.settle(c)
}

func (c AnalysisConfig) check(derivatives []*big.Rat, terms int) error {
	if err := firstError(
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
func (c AnalysisConfig) faces(rule rule, derivatives []*big.Rat) ([2]face, series.Series, error) {
	r := (c.Order + 1) / 2
	table, z, err := rule.scheme(Stencil{r - 1, r - 1, 1})
	if err != nil {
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
		candidates, betas := make([]series.Series, len(z)), make([]series.Series, len(z))
		for k := range candidates {
			first := k
			if table.Stencils != nil {
				first = r - 1 - table.Stencils[k][0]
			}
			u := samples[1-side+first:]
			candidates[k], betas[k] = dot(table.Coefficients[k], u), epsilon
			for j, row := range table.Smoothness[k] {
				betas[k] = betas[k].Add(dot(row, u).Mul(u[j], 2*MaxDerivatives))
			}
		}
		values[side] = dot(table.Weights, candidates)
		for k := range candidates {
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
func attempt(faces [2]face, weights [2]deviations, sum series.Series, precision, terms int) (*Analysis, bool) {
	a := new(Analysis)
	for side, f := range faces {
		for k, deviation := range weights[side](precision) {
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
