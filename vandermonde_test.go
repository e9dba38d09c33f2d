package recon_test

import (
	"math/big"
	"testing"

	"github.com/recon/recon"
)

func stirling(n, k int) *big.Rat {
	if k < 0 || k > n {
		return integer(0)
	}
	return new(big.Rat).SetInt(must(recon.Stirling(n))[k])
}

func TestStirling(t *testing.T) {
	same(t, "[1]", must(recon.Stirling(0)))
	for n := range 25 {
		for k := range n + 2 {
			same(t, add(mul(integer(n), stirling(n, k)), stirling(n, k-1)), stirling(n+1, k))
		}
	}
}

// paperInverse is Lemma 4.4, with indices from 0.
func paperInverse(left, right int) [][]*big.Rat {
	m := left + right
	base := tabulate(m+1, func(i int) []*big.Rat {
		return tabulate(m+1, func(j int) *big.Rat {
			return mul(pow(integer(-1), i+j), sum(0, m, func(k int) *big.Rat { return quo(mul(binomial(k, j), stirling(k, i)), factorial(k)) }))
		})
	})
	return tabulate(m+1, func(i int) []*big.Rat {
		return tabulate(m+1, func(j int) *big.Rat {
			return sum(0, m-i, func(n int) *big.Rat { return mul(pow(integer(left), n), binomial(n+i, n), base[i+n][j]) })
		})
	})
}

func TestInverseVandermonde(t *testing.T) {
	for _, s := range stencils(0) {
		inverse := must(recon.InverseVandermonde(s.Left(), s.Right()))
		same(t, paperInverse(s.Left(), s.Right()), inverse, s)
		assertInverse(t, tabulate(s.Cells(), func(j int) []*big.Rat {
			return tabulate(s.Cells(), func(m int) *big.Rat { return pow(integer(j-s.Left()), m) })
		}), inverse)

		for k := range s.Cells() + 4 {
			for m, nu := range must(recon.Nu(s.Left(), s.Right(), k)) {
				same(t, dot(inverse[m], sample(s, monomial(k))), new(big.Rat).SetInt(nu), s, m, k)
			}
		}
	}
}
