package recon_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recon/recon"
)

func TestKnownCoefficients(t *testing.T) {
	same(t, rats("1/30 -13/60 47/60 9/20 -1/20"), must(reconstruction(2, 2).Coefficients(half())))
	same(t, rats("-1/3 -1/2 1 -1/6"), must(must(recon.Interpolation(1, 2)).DerivativeCoefficients(1, integer(0))))
	same(t, rats("1/12 -5/4 5/4 -1/12"), must(reconstruction(1, 2).DerivativeCoefficients(1, half())))
	same(t, rats("-1/12 7/6 -1/12"), must(must(recon.MultipleReconstruction(1, 1, 2)).Coefficients(integer(0))))
	same(t, rats("0 0 0"), must(reconstruction(1, 1).DerivativeCoefficients(math.MaxInt, half())))

	averages := rats("13/12 1/12 13/12")
	same(t, "1/4", must(reconstruction(1, 1).Polynomial(averages)).Eval(half()))
	same(t, "1/3", must(must(recon.Interpolation(1, 1)).Polynomial(averages)).Eval(half()))
}

func TestAlphaByDefinition(t *testing.T) {
	random := seeded()
	for _, s := range stencils(0, 1, 2, 3) {
		alpha, xi, k := s.Alpha(), randomRat(random), random.IntN(4)
		if k == 3 {
			xi = big.NewRat(random.Int64(), 6*random.Int64N(1<<60)+6)
		}
		for j, p := range alpha {
			assert.Equal(t, s.Cells()-1, p.Degree())
			same(t, monomial(j), recon.NewPoly(sample(s, p)...), s, j) // 1 in cell j, and 0 elsewhere
		}
		same(t, tabulate(s.Cells(), func(j int) *big.Rat { return derivative(alpha[j], k).Eval(xi) }), must(s.DerivativeCoefficients(k, xi)), s)

		h := randomPoly(random, s.Cells()-1)
		same(t, h, must(s.Polynomial(sample(s, h))), s)
	}
}

// paperCoefficient is the sum over k in Propositions 4.5 and 4.6.
func paperCoefficient(m, degree int, entry func(row int) *big.Rat) *big.Rat {
	tau := must(recon.Taus(degree))
	return sum(0, (degree-m)/2, func(k int) *big.Rat { return quo(mul(tau[2*k], factorial(m+2*k), entry(m+2*k)), factorial(m)) })
}

func TestAlphaAsInThePaper(t *testing.T) {
	for _, s := range stencils(1) {
		m, inverse := s.Cells()-1, paperInverse(s.Left(), s.Right())
		alphaH, alphaF := s.Alpha(), must(recon.Interpolation(s.Left(), s.Right())).Alpha()
		for l := range alphaH {
			entry := func(row int) *big.Rat { return inverse[row][l] }
			same(t, tabulate(m+1, entry), alphaF[l].Coefficients(), s)
			same(t, tabulate(m+1, func(n int) *big.Rat { return paperCoefficient(n, m, entry) }), alphaH[l].Coefficients(), s)
		}
	}
}

// Shu's formula, from the footnote to Corollary 4.8.
func TestShusFormula(t *testing.T) {
	for _, s := range stencils(1) {
		n := s.Cells()
		productExcept := func(a, b int, factor func(q int) int) *big.Rat {
			z := integer(1)
			for q := range n + 1 {
				if q != a && q != b {
					z.Mul(z, integer(factor(q)))
				}
			}
			return z
		}
		same(t, tabulate(n, func(j int) *big.Rat {
			return sum(j+1, n, func(m int) *big.Rat {
				return quo(sum(0, n, func(p int) *big.Rat {
					if p == m {
						return integer(0)
					}
					return productExcept(m, p, func(q int) int { return s.Left() - q + 1 })
				}), productExcept(m, m, func(p int) int { return m - p }))
			})
		}), must(s.Coefficients(half())), s)
	}
}

func TestWidestStencil(t *testing.T) {
	for _, s := range []recon.Stencil{reconstruction(128, 128), reconstruction(300, -44)} {
		h, xi := randomPoly(seeded(), 9), rat("3/7")
		same(t, h.Eval(xi), dot(must(s.Coefficients(xi)), sample(s, h)))
	}
}

func TestFloatCoefficients(t *testing.T) {
	assert.Equal(t, []float64{1.0 / 30, -13.0 / 60, 47.0 / 60, 9.0 / 20, -1.0 / 20}, must(reconstruction(2, 2).FloatCoefficients(0, half())))
	_, err := reconstruction(2, 2).FloatCoefficients(0, rat("1e100"))
	assert.ErrorIs(t, err, recon.ErrLimit)
}
