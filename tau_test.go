package recon_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/bernoulli"
)

func TestTauTable(t *testing.T) {
	same(t, rats(`1 0 -1/24 0 7/5760 0 -31/967680 0 127/154828800 0 -73/3503554560 0 1414477/2678117105664000 0
		-8191/612141052723200 0 16931177/49950709902213120000 0 -5749691557/669659197233029971968000 0
		91546277357/420928638260761696665600000 0`), must(recon.Taus(21)))
}

func TestTauRecurrence(t *testing.T) {
	tau := must(recon.Taus(161))
	for k := 1; k <= 80; k++ { // Lemma 2.5
		same(t, sum(1, k, func(s int) *big.Rat {
			return quo(tau[2*k-2*s], mul(integer(-1), pow(integer(4), s), factorial(2*s+1)))
		}), tau[2*k], k)
	}
	for n := range tau {
		same(t, tau[n], must(recon.Tau(n)), n)
	}
}

// Short tables come from the recurrence, and long ones from the Bernoulli numbers.
func TestTheTwoRoutesToTauAgree(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 4, 9, 10, 11, 12, 97, 256, recon.MaxDegree - 1, recon.MaxDegree} {
		same(t, bernoulli.Taus(0, n), must(recon.Taus(n)), n)
		same(t, bernoulli.Taus(n, n)[0], must(recon.Tau(n)), n)
	}
	same(t, must(recon.Taus(recon.MaxDegree)), must(recon.Taus(recon.MaxDegree + 2))[:recon.MaxDegree+1])
}

// A wrong digit in any τ would break the recurrence of Lemma 2.5 modulo a prime.
func TestEveryTau(t *testing.T) {
	const prime = 1<<31 - 1
	modulus := big.NewInt(prime)
	tau := must(recon.Taus(recon.MaxTau))
	var taus, averages []int64 // the even terms of g_τ and of its inverse
	den := big.NewInt(1)
	for n := 0; n <= recon.MaxTau; n += 2 {
		x := new(big.Int).Mod(tau[n].Denom(), modulus)
		x.Mul(x.ModInverse(x, modulus), tau[n].Num())
		taus, averages = append(taus, x.Mod(x, modulus).Int64()), append(averages, x.ModInverse(den, modulus).Int64())
		den.Mod(den.Mul(den, big.NewInt(int64(4*(n+2)*(n+3)))), modulus)
		total := int64(0)
		for j, a := range averages {
			total = (total + a*taus[n/2-j]) % prime
		}
		same(t, n == 0, total != 0, n)
		if n%202 == 0 {
			same(t, new(big.Rat).SetFrac(tau[n].Num(), tau[n].Denom()), must(recon.Tau(n)), n)
		}
	}
}

// τ_n (2π)^n is ±2η(n), where Dirichlet's η(2000) is 1 in float64.
func TestLargeTau(t *testing.T) {
	tau := must(recon.Tau(2000))
	same(t, new(big.Rat).SetFrac(tau.Num(), tau.Denom()), tau)
	scaled, _ := new(big.Rat).SetFrac(
		new(big.Int).Mul(tau.Num(), new(big.Int).Exp(rat("62831853071795864769252868").Num(), big.NewInt(2000), nil)),
		new(big.Int).Mul(tau.Denom(), new(big.Int).Exp(big.NewInt(10), big.NewInt(50000), nil))).Float64()
	assert.Equal(t, 2.0, scaled)
}

func TestSeries(t *testing.T) {
	const n = 13
	h := randomPoly(seeded(), n)
	apply := func(series []*big.Rat, p recon.Poly) (z recon.Poly) {
		for j, c := range series {
			z = z.Add(derivative(p, j).Scale(c))
		}
		return z
	}
	for fold := range 5 {
		f := averaged(h, fold)
		same(t, f, apply(must(recon.AverageSeries(fold, n)), h))
		same(t, h, apply(must(recon.DeconvolutionSeries(fold, n)), f))
		assert.Len(t, must(recon.DeconvolutionSeries(fold, n)), n+1)

		var taylor recon.Poly // Corollary 2.7
		for j := range n + 1 {
			taylor = taylor.Add(must(recon.TaylorCoefficient(fold, j)).Scale(derivative(f, j).Eval(integer(0))))
		}
		same(t, h, taylor)
	}
	tau, down, up := must(recon.Taus(n)), must(recon.DeconvolutionSeries(2, n)), must(recon.AverageSeries(2, n))
	for l := range n / 2 { // section 6.3
		same(t, sum(0, l, func(s int) *big.Rat { return mul(tau[2*s], tau[2*l-2*s]) }), down[2*l])
		same(t, quo(sum(0, l, func(s int) *big.Rat { return binomial(2*l+2, 2*s+1) }), mul(pow(integer(4), l), factorial(2*l+2))), up[2*l])
	}
}

// exp returns e^x, from its series at x/2^16.
func exp(x *big.Float) *big.Float {
	small, z, term := new(big.Float).SetMantExp(x, -16), big.NewFloat(1).SetPrec(1300), big.NewFloat(1).SetPrec(1300)
	for n := 1.0; n < 60; n++ {
		z.Add(z, term.Quo(term.Mul(term, small), big.NewFloat(n)))
	}
	for range 16 {
		z.Mul(z, z)
	}
	return z
}

func TestReconstructExp(t *testing.T) {
	for _, c := range [][2]float64{
		{0, 1e-300}, {0, 1e-9}, {0, 0.3}, {0, -2}, {0, 40}, {0, 1420.7}, {1.1, 0.01}, {-700.3, 0.1}, {709.7, 1e-3}, {1000.1, 1500.7}, {712, 20},
	} {
		x, dx := big.NewFloat(c[0]).SetPrec(1300), big.NewFloat(c[1]).SetPrec(1300)
		grow := exp(new(big.Float).SetMantExp(dx, -1))
		twiceSinh := new(big.Float).Sub(grow, new(big.Float).Quo(big.NewFloat(1), grow))
		want, _ := dx.Mul(dx.Quo(dx, twiceSinh), exp(x)).Float64()
		assert.InEpsilon(t, want, recon.ReconstructExp(c[0], c[1]), 1e-15, "%v", c)
	}
	assert.Equal(t, []float64{1, 1, 0, 0, 0}, []float64{recon.GTau(0), recon.GTau(5e-324), recon.GTau(1e4), recon.GTau(math.MaxFloat64), recon.GTau(math.Inf(-1))})
	assert.True(t, math.IsNaN(recon.GTau(math.NaN())) && math.IsInf(recon.ReconstructExp(800, 1), 1))

	assert.InEpsilon(t, 1.3549863193146328e308, recon.ReconstructExp(709.5, 0), 2e-16)

	series, _ := recon.NewPoly(must(recon.Taus(40))...).Eval(integer(1)).Float64() // Theorem 2.9
	assert.InEpsilon(t, series, recon.GTau(1), 1e-15)
}

// Results next to overflow and underflow are right, whatever dx leads to them.
func TestReconstructExpAtTheEnds(t *testing.T) {
	for _, dx := range []float64{0, 5e-324, 1e-9, 1, 1500} {
		factor := big.NewFloat(1).SetPrec(1300)
		if dx > 1e-300 {
			grow := exp(big.NewFloat(dx / 2).SetPrec(1300))
			factor.Quo(big.NewFloat(dx), grow.Sub(grow, new(big.Float).Quo(big.NewFloat(1), grow)))
		}
		shift := -float64(factor.MantExp(nil)-1) * math.Ln2
		for _, x := range []float64{-747, -744, -720, -708.5, 708.9, 709, 709.2, 709.44, 709.6, 709.782712893384, 709.7827128933841, 711} {
			got := recon.ReconstructExp(x+shift, dx)
			if want, _ := new(big.Float).Mul(factor, exp(big.NewFloat(x+shift).SetPrec(1300))).Float64(); math.IsInf(want, 1) {
				assert.Equal(t, want, got, "%v %v", x, dx)
			} else {
				assert.InDelta(t, want, got, 1e-15*want+5e-324, "%v %v", x, dx)
			}
		}
	}
	assert.Equal(t, []float64{0, math.Inf(1), math.Inf(1)}, []float64{recon.ReconstructExp(math.Inf(-1), 0), recon.ReconstructExp(1e300, 0), recon.ReconstructExp(math.Inf(1), 0)})
}
