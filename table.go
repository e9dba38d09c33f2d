package recon

import (
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

// NewTable returns the scheme on the substencils of s at xi. The usual scheme
// of order 2r-1 has left = right = level = r-1. At a pole of the weights, the
// error is [ErrNoWeights].
func NewTable(s Stencil, level int, xi *big.Rat) (*Table, error) {
	n := s.nodes()
	if err := firstError(n.checkWeights(level), checkRat("xi", xi)); err != nil {
		return nil, err
	}
	weights, err := n.weights(n.windows(level), xi)
	if err != nil {
		return nil, err
	}
	alpha := n.window(0, n.cells()-level).basis()
	slider := newSlider(len(alpha.rows))
	values, den := alpha.values(0, xi)
	fractions := alpha.fractions(den, xi, (level+1)*len(values))
	coefficients := make([][]*big.Rat, level+1)
	for k := range coefficients {
		coefficients[k] = fractions(values)
		slider.vector(values)
	}
	return &Table{Coefficients: coefficients, Weights: weights, Smoothness: slider.smoothness(alpha, level, n.symmetric())}, nil
}

// A slider moves results from one substencil of a uniform grid to the next.
//
// On w cells, a polynomial's data have a w-th difference of zero. That gives
// the cell that is dropped in terms of the w that follow it, so the next basis
// is α_j′ = α_{j+1} + e_j·α_0, with binomial coefficients e_j and α_w = 0.
type slider struct {
	e, first, shifted zpoly.Poly
	t                 big.Int
}

func newSlider(width int) *slider {
	e := zpoly.AlternatingBinomials(width)[1:]
	if width%2 == 0 {
		for j := range e {
			e[j].Neg(&e[j])
		}
	}
	scratch := zpoly.New(2*width, 0)
	return &slider{e: e, first: scratch[:width], shifted: scratch[width:]}
}

// vector slides, in place, anything that is linear in α.
func (s *slider) vector(v zpoly.Poly) {
	last := len(v) - 1
	dropped := s.first[last].Set(&v[0])
	for j := range last {
		zpoly.AddProduct(v[j].Set(&v[j+1]), &s.e[j], dropped, &s.t)
	}
	v[last].Mul(&s.e[last], dropped)
}

// matrix slides the upper triangle of B in place, in O(w²) operations.
func (s *slider) matrix(b []zpoly.Poly) {
	last := len(b) - 1
	for j := range b {
		s.shifted[j].Set(&b[0][j])
	}
	s.vector(s.shifted) // ⟨α_0, α_j′⟩
	for j := range last {
		s.first[j].Set(&b[0][j+1]) // ⟨α_{j+1}, α_0⟩
	}
	s.first[last].SetInt64(0)
	for i := range b {
		for j := i; j <= last; j++ {
			if j < last {
				b[i][j].Set(&b[i+1][j+1])
			} else {
				b[i][j].SetInt64(0)
			}
			zpoly.AddProduct(&b[i][j], &s.e[i], &s.shifted[j], &s.t)
			zpoly.AddProduct(&b[i][j], &s.e[j], &s.first[i], &s.t)
		}
	}
}

// smoothness returns B for every substencil, given α on the first.
func (s *slider) smoothness(alpha family, level int, symmetric bool) [][][]*big.Rat {
	b, width := innerProducts(alpha), len(alpha.rows)
	d := frac.NewDivider(b.den, (level+1)*width*width)
	all := make([][][]*big.Rat, level+1)
	for k := range all {
		if mirror := all[level-k]; symmetric && mirror != nil {
			all[k] = newMatrix(width)
			for i, row := range all[k] {
				for j := range row {
					row[j] = d.Copy(mirror[width-1-i][width-1-j])
				}
			}
			continue
		}
		if k > 0 {
			s.matrix(b.rows)
		}
		all[k] = symmetricMatrix(b.rows, d)
	}
	return all
}

// NewRoundedTable is [NewTable] at a point that may be irrational, such as a
// node from [GaussLegendre]. The coefficients and weights are correctly rounded
// to a number of significant decimal digits, so a zero is exactly zero. The
// smoothness matrices do not depend on the point, and are exact.
func NewRoundedTable(s Stencil, level int, xi Root, digits int) (*Table, error) {
	n := s.nodes()
	if err := firstError(n.checkWeights(level), fault.Range("digits", digits, 1, MaxDigits)); err != nil {
		return nil, err
	}
	point, tails := xi.working(), n.tails(n.windows(level))
	for k := range tails {
		var ok bool
		if tails[k], ok = tails[k].near(point.Annuls); !ok {
			return nil, poleError(xi)
		}
	}
	t := &Table{Coefficients: make([][]*big.Rat, level+1)}
	for k, weight := range differences(tails) {
		t.Weights = append(t.Weights, point.Round(weight.num, weight.den, digits))
		alpha := n.window(k, n.cells()-level).basis()
		for _, row := range alpha.rows {
			t.Coefficients[k] = append(t.Coefficients[k], point.Round(row, zpoly.Poly{*alpha.den}, digits))
		}
		if k == 0 {
			t.Smoothness = newSlider(len(alpha.rows)).smoothness(alpha, level, n.symmetric())
		}
	}
	return t, nil
}
