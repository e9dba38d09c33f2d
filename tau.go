package recon

import (
	"math"
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

// Tau returns τ_n of Lemma 2.5, the coefficient of x^n in [GTau]. It is zero
// for odd n.
func Tau(n int) (*big.Rat, error) {
	if err := fault.Range("n", n, 0, MaxTau); err != nil {
		return nil, err
	}
	return taus(n, n)[0], nil
}

// Taus returns τ_0 … τ_n.
func Taus(n int) ([]*big.Rat, error) {
	if err := fault.Range("n", n, 0, MaxTau); err != nil {
		return nil, err
	}
	return taus(0, n), nil
}

// taus returns τ_first … τ_last.
//
// The recurrence of Lemma 2.5 multiplies fractions. The Genocchi numbers G
// need only additions of integers, and for even n
//
//	τ_n = (-1)^(n/2) (2^(n-1) - 1) |G_n| / (2^n (2^n - 1) n!).
//
// By the theorem of von Staudt and Clausen, the denominator of G_n/(2^n - 1)
// divides the product of the primes p for which p-1 divides n. After that is
// used, no prime above n+1 is left to cancel.
func taus(first, last int) []*big.Rat {
	z := make([]*big.Rat, last+1)
	for n := 1; n <= last; n += 2 {
		z[n] = new(big.Rat)
	}
	z[0] = big.NewRat(1, 1)
	var primes []int
	primorial, factorial := big.NewInt(1), big.NewInt(1)
	var num, den, t big.Int
	g := genocchi(last / 2)
	for n := 2; n <= last; n += 2 {
		factorial.Mul(factorial, t.SetInt64(int64(n*(n-1))))
		if isOddPrime(n + 1) {
			primes = append(primes, n+1)
			primorial.Mul(primorial, t.SetInt64(int64(n+1)))
		}
		if n < first {
			continue
		}
		den.SetInt64(1)
		for _, p := range primes {
			if n%(p-1) == 0 {
				den.Mul(&den, t.SetInt64(int64(p)))
			}
		}
		num.Quo(num.Mul(&g[n/2-1], &den), t.Sub(t.Lsh(one, uint(n)), one))
		if num.Sub(t.Lsh(&num, uint(n-1)), &num); n%4 == 2 {
			num.Neg(&num)
		}
		z[n] = frac.Reduce(&num, den.Lsh(t.Mul(&den, factorial), uint(n)), primorial)
	}
	return z[first:]
}

func isOddPrime(n int) bool {
	for d := 3; d*d <= n; d += 2 {
		if n%d == 0 {
			return false
		}
	}
	return true
}

// genocchi returns |G_2|, |G_4| … |G_2n| by Seidel's triangle, whose rows are
// running sums of the row before, from the left and from the right in turn.
func genocchi(n int) zpoly.Poly {
	g := make(zpoly.Poly, n)
	logFactorial, _ := math.Lgamma(float64(2*n + 1))
	row := zpoly.New(n+1, int(logFactorial/math.Ln2))
	row[0].SetInt64(1)
	for k := range n {
		for i := 1; i <= k; i++ {
			row[i].Add(&row[i], &row[i-1])
		}
		g[k].Set(&row[k])
		for i := k - 1; i >= 0; i-- {
			row[i].Add(&row[i], &row[i+1])
		}
	}
	return g
}

// DeconvolutionSeries returns c_0 … c_n in
//
//	R^fold(f) = Σ c_j Δx^j f^(j).
//
// For fold 1 they are τ_j (Lemma 2.5); for fold 2, see section 6.3.
func DeconvolutionSeries(fold, n int) ([]*big.Rat, error) {
	return seriesCoefficients(tauSeries, fold, n)
}

// AverageSeries returns c_0 … c_n in the series that undoes
// [DeconvolutionSeries]: fold sliding averages of h give Σ c_j Δx^j h^(j).
func AverageSeries(fold, n int) ([]*big.Rat, error) {
	return seriesCoefficients(averageSeries, fold, n)
}

func seriesCoefficients(series func(n int) Poly, fold, n int) ([]*big.Rat, error) {
	if err := firstError(fault.Range("fold", fold, 0, MaxFold), fault.Range("n", n, 0, MaxDegree)); err != nil {
		return nil, err
	}
	return foldSeries(series, fold, n).padded(n + 1), nil
}

// tauSeries returns g_τ up to x^n.
func tauSeries(n int) Poly { return NewPoly(taus(0, n)...) }

// averageSeries returns 1/g_τ = Σ x^j / (2^j (j+1)!), over even j up to n.
func averageSeries(n int) Poly {
	n -= n % 2
	num := make(zpoly.Poly, n+1)
	num[n].SetInt64(1)
	for j := n; j > 0; j -= 2 {
		num[j-2].Mul(&num[j], big.NewInt(int64(4*j*(j+1))))
	}
	return Poly{num, &num[0]}
}

// foldSeries returns a power of a series, up to x^n.
func foldSeries(series func(n int) Poly, fold, n int) Poly {
	z := Poly{num: zpoly.Of(1)}
	if fold == 0 {
		return z
	}
	base := series(n)
	for range fold {
		z = reduced(z.num.MulTruncated(base.num, n+1), product(z.denom(), base.denom()))
	}
	return z
}

// TaylorCoefficient returns the polynomial in ξ that multiplies Δx^n f^(n)(x)
// in the expansion of h(x + ξΔx), where h = R^fold(f). For fold 1 it is
// Σ τ_j ξ^(n-j)/(n-j)! (Corollary 2.7).
func TaylorCoefficient(fold, n int) (Poly, error) {
	if err := firstError(fault.Range("fold", fold, 0, MaxFold), fault.Range("n", n, 0, MaxDegree)); err != nil {
		return Poly{}, err
	}
	return taylorMonomial(n).apply(foldSeries(tauSeries, fold, n)), nil
}

// GTau returns g_τ(x) = (x/2)/sinh(x/2), the generating function of τ_n
// (Theorem 2.9), to a few units in the last place. It is 1 at 0, and 0 at ±Inf.
func GTau(x float64) float64 { return ReconstructExp(0, x) }

// ReconstructExp returns g_τ(dx)·e^x, the function whose average over a
// sliding width dx is e^x (Theorem 2.9). It overflows or underflows only where
// the result does.
func ReconstructExp(x, dx float64) float64 {
	a := math.Abs(dx)
	if a == 0 {
		return exp(x)
	}
	// g_τ(a) = e^(-a/2)·a/(1 - e^(-a)). The exponential would magnify the
	// rounding error of x - a/2, so that error is kept (Knuth's two-sum).
	s := x - a/2
	root := math.Exp(s / 2)
	if root == 0 || math.IsInf(root, 1) {
		return root
	}
	b := s - x
	lost := (x - (s - b)) - (a/2 + b)
	return a / -math.Expm1(-a) * root * (1 + lost) * root
}

// exp is math.Exp, which on amd64 overflows from 709.44 on, not from 709.79.
func exp(x float64) float64 {
	if x < 709 {
		return math.Exp(x)
	}
	const high = 709.78125 // 1024 ln 2, cut short so that x - high is exact
	return math.Ldexp(math.Exp(x-high-(1024*math.Ln2-high)), 1024)
}
