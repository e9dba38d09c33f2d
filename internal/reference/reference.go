// Package reference is for tests. It evaluates a WENO scheme from its
// definition in high precision, sharing nothing with package kernel.
package reference

import (
	"cmp"
	"math/big"

	"github.com/recon/recon"
)

// precision is in bits. Its rounding is far below any test's reach.
const precision = 800

// A Scheme holds the exact constants of a scheme at one point.
type Scheme struct {
	weighting    recon.Weighting
	power        int
	coefficients [][]*big.Float
	squares      [][]square
	z            []*big.Float
	groups       [][]*big.Float // the linear weights, or their two split groups
	totals       []*big.Float
}

type square struct {
	weight *big.Float
	row    []*big.Float
}

func float(x *big.Rat) *big.Float { return new(big.Float).SetPrec(precision).SetRat(x) }

func floats(xs ...*big.Rat) []*big.Float {
	z := make([]*big.Float, len(xs))
	for i, x := range xs {
		z[i] = float(x)
	}
	return z
}

func number(x float64) *big.Float    { return new(big.Float).SetPrec(precision).SetFloat64(x) }
func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }

func dot(a, b []*big.Float) *big.Float {
	sum := number(0)
	for i := range a {
		sum.Add(sum, mul(a[i], b[i]))
	}
	return sum
}

// New returns the scheme at xi. A power of 0 means 2.
func New(order, fold int, weighting recon.Weighting, power int, xi *big.Rat) (*Scheme, error) {
	level := order / 2
	whole, err := recon.MultipleReconstruction(level, level, fold)
	if err != nil {
		return nil, err
	}
	s := &Scheme{weighting: weighting, power: cmp.Or(power, 2)}
	if weighting == recon.Linear {
		coefficients, err := whole.Coefficients(xi)
		s.coefficients = [][]*big.Float{floats(coefficients...)}
		return s, err
	}
	table, err := recon.NewTable(whole, level, xi)
	if err != nil {
		return nil, err
	}
	s.groups, s.totals = [][]*big.Float{floats(table.Weights...)}, []*big.Float{number(1)}
	for k, sub := range must(whole.Substencils(level)) {
		s.coefficients = append(s.coefficients, floats(table.Coefficients[k]...))
		s.squares = append(s.squares, nil)
		for _, q := range must(sub.SmoothnessSquares()) {
			s.squares[k] = append(s.squares[k], square{float(q.Weight), floats(q.Row...)})
		}
		if table.Weights[k].Sign() < 0 {
			split := must(recon.SplitWeights(table.Weights))
			s.groups = [][]*big.Float{floats(split.Positive...), floats(split.Negative...)}
			s.totals = floats(split.PositiveTotal, new(big.Rat).Neg(split.NegativeTotal))
		}
	}
	z, _, err := whole.ZCombination()
	s.z = floats(z...)
	return s, err
}

// NewFaces returns the scheme at the left and at the right face.
func NewFaces(order, fold int, weighting recon.Weighting, power int) (faces [2]*Scheme, err error) {
	if faces[0], err = New(order, fold, weighting, power, big.NewRat(-1, 2)); err == nil {
		faces[1], err = New(order, fold, weighting, power, big.NewRat(1, 2))
	}
	return faces, err
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err) // NewTable has accepted the same arguments
	}
	return value
}

// Value returns the scheme's value for the middle cell of u. An ε of 0 is taken
// as 2^-400·Σu², which is far below any β that matters, yet far above the
// rounding of a Σ c β that should be 0.
func (s *Scheme) Value(u []float64, epsilon float64) float64 {
	exact := make([]*big.Float, len(u))
	for j, x := range u {
		exact[j] = number(x)
	}
	e := number(epsilon)
	if epsilon == 0 {
		e.SetMantExp(add(dot(exact, exact), number(1e-300)), -400)
	}
	rounded, _ := s.value(exact, e).Float64()
	return rounded
}

func (s *Scheme) value(u []*big.Float, epsilon *big.Float) *big.Float {
	if s.weighting == recon.Linear {
		return dot(s.coefficients[0], u)
	}
	var candidates, betas, values []*big.Float
	for k, squares := range s.squares {
		beta := number(0)
		for _, q := range squares {
			x := dot(q.row, u[k:])
			beta.Add(beta, mul(q.weight, mul(x, x)))
		}
		candidates, betas = append(candidates, dot(s.coefficients[k], u[k:])), append(betas, beta)
	}
	for _, linear := range s.groups {
		values = append(values, dot(s.weights(linear, betas, epsilon), candidates))
	}
	return dot(s.totals, values)
}

func (s *Scheme) weights(linear, betas []*big.Float, epsilon *big.Float) []*big.Float {
	numerator, plus := number(1), number(0)
	if s.weighting == recon.Z {
		numerator, plus = new(big.Float).Abs(dot(s.z, betas)), number(1)
	}
	w := make([]*big.Float, len(linear))
	for k, d := range linear {
		ratio, power := quo(numerator, add(epsilon, betas[k])), number(1)
		for range s.power {
			power.Mul(power, ratio)
		}
		w[k] = mul(d, add(plus, power))
	}
	if normalise(w); s.weighting == recon.Mapped {
		for k, d := range linear {
			above := add(add(d, mul(d, d)), add(mul(number(-3), mul(d, w[k])), mul(w[k], w[k])))
			below := add(mul(d, d), mul(w[k], add(number(1), mul(number(-2), d))))
			w[k] = quo(mul(w[k], above), below)
		}
		normalise(w)
	}
	return w
}

func normalise(w []*big.Float) {
	total := number(0)
	for _, x := range w {
		total.Add(total, x)
	}
	for _, x := range w {
		x.Quo(x, total)
	}
}
