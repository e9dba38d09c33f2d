// Package reference is for tests. It evaluates a WENO scheme from its
// definition in high precision, sharing nothing with package scheme.
package reference

import (
	"cmp"
	"math/big"

	"github.com/recon/recon"
)

// A Config has the fields of weno.Config, with a fold of 1 for cell averages.
type Config struct {
	Order    int
	Weights  recon.Weighting
	Fold     int
	Epsilon  float64
	Power    int
	Cutoff   float64
	Monotone float64
}

// A Scheme holds the exact constants of a scheme at one point.
type Scheme struct {
	Config
	leftFace     bool
	starts       []int // of each substencil
	coefficients [][]*big.Float
	smoothness   [][][]*big.Float
	z            []*big.Float
	groups       [][]*big.Float // the linear weights, or their two split groups
	totals       []*big.Float
}

// New returns the scheme at xi.
func New(c Config, xi *big.Rat) (*Scheme, error) {
	whole, err := recon.MultipleReconstruction(c.Order/2, c.Order/2, c.Fold)
	if err != nil {
		return nil, err
	}
	table := &recon.Table{Coefficients: make([][]*big.Rat, 1)}
	switch c.Weights {
	case recon.Linear:
		table.Coefficients[0], err = whole.Coefficients(xi)
	case recon.TENO:
		table, err = recon.NewTENOTable(whole, xi)
	default:
		table, err = recon.NewTable(whole, c.Order/2, xi)
	}
	if err != nil {
		return nil, err
	}
	return fromTable(c, table, xi.Sign() < 0)
}

// NewFaces returns the scheme at the left and at the right face.
func NewFaces(c Config) (faces [2]*Scheme, err error) {
	if faces[0], err = New(c, big.NewRat(-1, 2)); err == nil {
		faces[1], err = New(c, big.NewRat(1, 2))
	}
	return faces, err
}

// NewGridFaces is NewFaces for the middle cell between Order+1 edges.
func NewGridFaces(c Config, edges []float64, geometry recon.Geometry) (faces [2]*Scheme, err error) {
	exact := make([]*big.Rat, len(edges))
	for i, x := range edges {
		exact[i] = new(big.Rat).SetFloat64(x)
	}
	grid, err := recon.NewWeightedGrid(exact, geometry)
	if c.Fold == 0 {
		grid, err = recon.NewMidpointGrid(exact)
	}
	for side := 0; side < 2 && err == nil; side++ {
		table, x := &recon.Table{Coefficients: make([][]*big.Rat, 1)}, exact[c.Order/2+side]
		switch c.Weights {
		case recon.Linear:
			table.Coefficients[0], err = grid.Coefficients(x)
		case recon.TENO:
			table, err = recon.NewGridTENOTable(grid, x)
		default:
			table, err = recon.NewGridTable(grid, c.Order/2, x)
		}
		if err == nil {
			faces[side], err = fromTable(c, table, side == 0)
		}
	}
	return faces, err
}

func fromTable(c Config, table *recon.Table, leftFace bool) (*Scheme, error) {
	s := &Scheme{Config: c, leftFace: leftFace}
	s.groups, s.totals = [][]*big.Float{floats(table.Weights...)}, []*big.Float{number(1)}
	for k, row := range table.Coefficients {
		s.starts, s.coefficients = append(s.starts, k), append(s.coefficients, floats(row...))
		if table.Stencils != nil {
			s.starts[k] = c.Order/2 - table.Stencils[k][0]
		}
	}
	for k, matrix := range table.Smoothness {
		s.smoothness = append(s.smoothness, nil)
		for _, row := range matrix {
			s.smoothness[k] = append(s.smoothness[k], floats(row...))
		}
		if table.Weights[k].Sign() <= 0 && c.Weights == recon.TENO {
			return nil, recon.ErrNoWeights
		}
		if table.Weights[k].Sign() < 0 {
			split, err := recon.SplitWeights(table.Weights)
			if err != nil {
				return nil, err
			}
			s.groups = [][]*big.Float{floats(split.Positive...), floats(split.Negative...)}
			s.totals = floats(split.PositiveTotal, new(big.Rat).Neg(split.NegativeTotal))
		}
	}
	whole, err := recon.MultipleReconstruction(c.Order/2, c.Order/2, c.Fold)
	if err != nil || c.Weights != recon.Z {
		return s, err
	}
	z, _, err := whole.ZCombination()
	s.z = floats(z...)
	return s, err
}

// Value returns the scheme's value for the middle cell of u. ε is taken as at
// least 2^-400·Σu², which is far below any β that matters, yet far above the
// rounding of a β or a Σ c β that should be 0.
func (s *Scheme) Value(u []float64) float64 {
	exact := make([]*big.Float, len(u))
	for j, x := range u {
		exact[j] = number(x)
	}
	floor := new(big.Float).SetMantExp(add(dot(exact, exact), number(1e-300)), -400)
	value := s.value(exact, greatest(number(s.Epsilon), floor))
	if s.Monotone != 0 {
		value = s.limit(value, exact)
	}
	rounded, _ := value.Float64()
	return rounded
}

func (s *Scheme) value(u []*big.Float, epsilon *big.Float) *big.Float {
	if s.Weights == recon.Linear {
		return dot(s.coefficients[0], u)
	}
	var candidates, betas, values []*big.Float
	for k, matrix := range s.smoothness {
		cells, beta := u[s.starts[k]:], number(0)
		for i, row := range matrix {
			beta.Add(beta, mul(cells[i], dot(row, cells)))
		}
		candidates, betas = append(candidates, dot(s.coefficients[k], cells)), append(betas, beta)
	}
	for _, linear := range s.groups {
		values = append(values, dot(s.weights(linear, betas, epsilon), candidates))
	}
	return dot(s.totals, values)
}

func (s *Scheme) weights(linear, betas []*big.Float, epsilon *big.Float) []*big.Float {
	w := make([]*big.Float, len(linear))
	for k, d := range linear {
		switch below, p := add(epsilon, betas[k]), cmp.Or(s.Power, 2); s.Weights {
		case recon.Z:
			w[k] = mul(d, add(number(1), power(quo(abs(dot(s.z, betas)), below), p)))
		case recon.TENO:
			w[k] = power(add(number(1), quo(abs(sub(betas[0], betas[len(betas)-1])), below)), 6)
		default:
			w[k] = quo(d, power(below, p))
		}
	}
	normalise(w)
	for k, d := range linear {
		switch {
		case s.Weights == recon.Mapped && d.Sign() != 0:
			above := add(add(d, mul(d, d)), add(mul(number(-3), mul(d, w[k])), mul(w[k], w[k])))
			below := add(mul(d, d), mul(w[k], add(number(1), mul(number(-2), d))))
			w[k] = quo(mul(w[k], above), below)
		case s.Weights != recon.TENO:
		case w[k].Cmp(number(cmp.Or(s.Cutoff, 1e-6))) >= 0:
			w[k].Set(d)
		default:
			w[k] = number(0)
		}
	}
	normalise(w)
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
