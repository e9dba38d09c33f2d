package recon_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func TestPolyArithmetic(t *testing.T) {
	random := seeded()
	for range 200 {
		p, q, x := randomPoly(random, random.IntN(8)-1), randomPoly(random, random.IntN(6)-1), randomRat(random)
		px, qx := p.Eval(x), q.Eval(x)
		same(t, sum(0, p.Degree(), func(n int) *big.Rat { return mul(p.Coefficient(n), pow(x, n)) }), px)
		same(t, add(px, qx), p.Add(q).Eval(x))
		same(t, sub(px, qx), p.Sub(q).Eval(x))
		same(t, mul(px, qx), p.Mul(q).Eval(x))
		same(t, mul(px, x), p.Scale(x).Eval(x))
		same(t, p.Eval(qx), p.Compose(q).Eval(x))
		same(t, p.Derivative().Mul(q).Add(p.Mul(q.Derivative())), p.Mul(q).Derivative())
		same(t, p, p.Integral().Derivative())
		same(t, integer(0), p.Integral().Coefficient(0))
		assert.Equal(t, p.String() == q.String(), p.Equal(q))
		assert.True(t, p.Add(q).Sub(q).Equal(p))

		quotient, rest, err := p.QuoRem(q)
		if q.Degree() < 0 {
			require.ErrorIs(t, err, recon.ErrInvalid)
			continue
		}
		same(t, p, quotient.Mul(q).Add(rest))
		assert.Less(t, rest.Degree(), q.Degree())
	}
	same(t, "3 ξ²", monomial(3).Derivative())
	same(t, "-ξ¹⁰ + 1/2 ξ - 1", recon.NewPoly(rats("-1 1/2 0 0 0 0 0 0 0 0 -1 0")...))
}

func TestZeroValues(t *testing.T) {
	var p recon.Poly
	same(t, "[0 -1 [] 0/1 0/1 0]", []any{p, p.Degree(), p.Coefficients(), p.Coefficient(-1), p.Eval(half()), must(p.Reconstruct(half()))})
	assert.Equal(t, must(recon.Interpolation(0, 0)), recon.Stencil{})
	same(t, "[1]", recon.Stencil{}.Alpha())
	same(t, "[grid (-1/2, 1/2) [1]]", []any{recon.Grid{}, recon.Grid{}.Alpha()})
	same(t, "[0 0 0 0 exact]", []any{recon.Root{}, recon.Term{}, recon.Square{}, recon.SmoothnessTerm{}, recon.ErrorTerm{}})
	assert.Panics(t, func() { p.Eval(nil) })
}

func TestPair(t *testing.T) {
	random, tau := seeded(), must(recon.Taus(12))
	for degree := range 12 {
		h, dx, x := randomPoly(random, degree), big.NewRat(1+random.Int64N(9), 1+random.Int64N(9)), randomRat(random)
		f := must(h.Average(dx))
		same(t, quo(integral(h, sub(x, mul(dx, half())), add(x, mul(dx, half()))), dx), f.Eval(x))
		same(t, h, must(f.Reconstruct(dx)))

		r := must(f.Reconstruct(integer(1)))
		for m := range degree + 1 { // Lemma 3.1
			same(t, sum(0, (degree-m)/2, func(k int) *big.Rat {
				return quo(mul(tau[2*k], f.Coefficient(m+2*k), factorial(m+2*k)), factorial(m))
			}), r.Coefficient(m))
		}
	}
}

func assertInverse(t *testing.T, a, b [][]*big.Rat) {
	t.Helper()
	for i := range a {
		for j := range a {
			entry := sum(0, len(a)-1, func(k int) *big.Rat { return mul(a[i][k], b[k][j]) })
			if i == j {
				entry.Sub(entry, integer(1))
			}
			require.Zero(t, entry.Sign())
		}
	}
}

func TestTriangularMatrices(t *testing.T) {
	for m := range 13 {
		for n := 1; n <= m/2+1; n++ {
			u, inverse := must(recon.AverageMatrix(n, m)), must(recon.DeconvolutionMatrix(n, m))
			for l := range n {
				for k := range l + 1 { // Lemma 3.3
					same(t, quo(binomial(m-2*l+2*k, 2*k), mul(integer(2*k+1), pow(integer(4), k))), u[n-1-l][n-1-l+k])
				}
			}
			assertInverse(t, u, inverse)
			same(t, inverse, must(recon.InverseUnitriangular(u)))
		}
	}
	random := seeded()
	u := tabulate(7, func(i int) []*big.Rat {
		return append(monomial(i).Coefficients(), tabulate(6-i, func(int) *big.Rat { return randomRat(random) })...)
	})
	assertInverse(t, u, must(recon.InverseUnitriangular(u)))
}
