package nodal

import (
	"math/big"
	"math/bits"

	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

// Sobolev returns the inner products of ξ^0 … ξ^(n-1) under
//
//	⟨p, q⟩ = Σ ∫ p^(k) q^(k) dξ,  over the cell, for k = 1 … orders.
//
// Jiang and Shu's β is ⟨p, p⟩, for the stencil's polynomial p.
func Sobolev(n, orders int) Family {
	odd := zpoly.OddLCM(2*n - 3)
	twos := uint(2 * max(0, n-2))
	moments := zpoly.New(max(0, n-1), odd.BitLen()+int(twos)) // ∫ ξ^(2j) = 1/(4^j (2j+1))
	for j := range moments {
		zpoly.QuoWord(moments[j].Lsh(odd, twos-uint(2*j)), uint(2*j+1))
	}
	g := zpoly.NewMatrix(n, n, odd.BitLen()+2*n*bits.Len(uint(n)))
	for a := 1; a < n; a++ {
		for b := a; b < n; b += 2 {
			for k := min(a, orders); k >= 1; k-- {
				g[a][b].Add(&g[a][b], &moments[(a+b)/2-k])
				zpoly.MulWord(&g[a][b], uint((a-k+1)*(b-k+1)))
			}
			g[b][a].Set(&g[a][b])
		}
	}
	return Family{Rows: g, Den: odd.Lsh(odd, twos)}
}

// innerProducts returns the upper triangle of B, the inner products of α.
func innerProducts(alpha Family) Family {
	n := len(alpha.Rows)
	g := Sobolev(n, n)
	b := zpoly.NewMatrix(n+1, n, g.Rows[n-1][n-1].BitLen()+2*alpha.Rows[0].BitLen()+2*n)
	var t big.Int
	for i, row := range alpha.Rows {
		weighted := g.Times(b[n], row)
		for j := i; j < n; j++ {
			zpoly.Dot(&b[i][j], weighted, alpha.Rows[j], &t)
		}
	}
	return Family{Rows: b[:n], Den: g.Den.Mul(g.Den.Mul(g.Den, alpha.Den), alpha.Den)}
}

// symmetricMatrix returns the fractions of a matrix, given its upper triangle.
func symmetricMatrix(upper []zpoly.Poly, d *frac.Divider) [][]*big.Rat {
	m := frac.NewMatrix(len(upper))
	for i := range m {
		m[i][i] = d.Over(&upper[i][i])
		for j := i + 1; j < len(m); j++ {
			m[i][j] = d.Over(&upper[i][j])
			m[j][i] = d.Copy(m[i][j])
		}
	}
	return m
}

// SmoothnessMatrix returns B, given α in the ξ of the cell on which β is taken.
func SmoothnessMatrix(alpha Family) [][]*big.Rat {
	b := innerProducts(alpha)
	return symmetricMatrix(b.Rows, frac.NewDivider(b.Den, len(b.Rows)*len(b.Rows)))
}
