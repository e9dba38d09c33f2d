package recon_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func TestKnownErrors(t *testing.T) {
	s := reconstruction(2, 2)
	same(t, rats("0 0 0 0 0 -1/60 1/140 -1/240 1/720"), tabulate(9, func(n int) *big.Rat { return must(s.FaceError(n)) }))
	same(t, "-1/60 Δx⁵ h⁽⁵⁾", must(s.LeadingError(0, half())))
	same(t, "5/7168 Δx⁶ h⁽⁶⁾", must(s.LeadingError(0, integer(0))))
	same(t, "exact", must(must(recon.Interpolation(2, 2)).LeadingError(0, integer(-2))))
	require.Equal(t, math.MaxInt, must(s.LeadingError(math.MaxInt, half())).Derivative)
	require.Empty(t, must(s.Lambdas(0)))
}

func TestExpansionsGiveTheExactError(t *testing.T) {
	const terms = 5
	random := seeded()
	for _, s := range stencils(0, 1, 2, 3) {
		h := randomPoly(random, s.Cells()-1+terms)
		f, want := averaged(h, s.Fold()), must(s.Polynomial(sample(s, h))).Sub(h)
		var byMu, byMuDeconvolved, byLambda recon.Poly
		for n := range s.Cells() + terms {
			byMu = byMu.Add(must(s.Mu(n)).Scale(derivative(f, n).Coefficient(0)))
			byMuDeconvolved = byMuDeconvolved.Add(must(s.MuDeconvolved(n)).Scale(derivative(h, n).Coefficient(0)))
			byLambda = byLambda.Add(must(s.Lambda(n)).Mul(derivative(h, n)))
		}
		same(t, []recon.Poly{want, want, want}, []recon.Poly{byMu, byMuDeconvolved, byLambda}, s)
		same(t, tabulate(terms, func(i int) recon.Poly { return must(s.Lambda(s.Cells() + i)) }), must(s.Lambdas(terms)), s)
	}
}

func TestExpansionsAsInThePaper(t *testing.T) {
	for _, h := range stencils(1) {
		m, f := h.Cells()-1, must(recon.Interpolation(h.Left(), h.Right()))
		for n := m + 1; n <= m+4; n++ {
			nus, tau := must(recon.Nu(h.Left(), h.Right(), n)), must(recon.Taus(n))
			nu := func(row int) *big.Rat { return quo(new(big.Rat).SetInt(nus[row]), factorial(n)) }

			// Proposition 4.6
			same(t, recon.NewPoly(tabulate(m+1, nu)...).Sub(monomial(n).Scale(quo(integer(1), factorial(n)))), must(f.Mu(n)), f, n)
			mu := recon.NewPoly(tabulate(m+1, func(j int) *big.Rat { return paperCoefficient(j, m, nu) })...)
			var inH, lambdaH, lambdaF recon.Poly
			for k := range n/2 + 1 {
				mu = mu.Sub(monomial(n - 2*k).Scale(quo(tau[2*k], factorial(n-2*k))))
				inH = inH.Add(must(h.Mu(n - 2*k)).Scale(quo(integer(1), mul(pow(integer(4), k), factorial(2*k+1)))))
			}
			same(t, []recon.Poly{mu, inH}, []recon.Poly{must(h.Mu(n)), must(h.MuDeconvolved(n))}, h, n)

			// Proposition 4.7
			for l := range n - m {
				across := shift(monomial(l+1), rat("-1/2")).Sub(shift(monomial(l+1), half()))
				lambdaH = lambdaH.Add(must(h.Mu(n - l)).Mul(across).Scale(quo(pow(integer(-1), l+1), factorial(l+1))))
				lambdaF = lambdaF.Add(must(f.Mu(n - l)).Mul(monomial(l)).Scale(quo(pow(integer(-1), l), factorial(l))))
			}
			same(t, []recon.Poly{lambdaH, lambdaF}, []recon.Poly{must(h.Lambda(n)), must(f.Lambda(n))}, h, n)

			// Corollary 4.8
			same(t, sum(0, n-m-1, func(l int) *big.Rat {
				return quo(mul(pow(integer(-1), l), must(h.Mu(n-l)).Eval(half())), factorial(l+1))
			}), must(h.FaceError(n)), h, n)
		}
	}
}

// firstMiss returns the leading error by its definition: the first power of
// x - at on which a formula for the k-th derivative there is wrong.
func firstMiss(k int, at *big.Rat, highest int, formula func(h recon.Poly) *big.Rat) recon.ErrorTerm {
	for n := range highest {
		h := shift(monomial(n), mul(at, integer(-1))).Scale(quo(integer(1), factorial(n)))
		if miss := sub(formula(h), derivative(h, k).Eval(at)); miss.Sign() != 0 {
			return recon.ErrorTerm{Order: n - k, Derivative: n, Coefficient: miss}
		}
	}
	return recon.ErrorTerm{Exact: true}
}

func TestLeadingError(t *testing.T) {
	for _, s := range stencils(0, 1, 2) {
		if s.Cells() > 4 {
			continue
		}
		for k := range s.Cells() + 3 {
			for _, xi := range rats("0 1/2 -1 1/3") {
				coefficients := must(s.DerivativeCoefficients(k, xi))
				want := firstMiss(k, xi, s.Cells()+6, func(h recon.Poly) *big.Rat { return dot(coefficients, sample(s, h)) })
				got := must(s.LeadingError(k, xi))
				same(t, []any{want, want.Order}, []any{got, got.Order}, s, k, xi)
			}
		}
	}
}
