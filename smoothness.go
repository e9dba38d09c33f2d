package recon

import (
	"math/big"
	"math/bits"
	"strconv"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/notation"
	"github.com/recon/recon/internal/zpoly"
)

// sobolev returns the inner products of ξ^0 … ξ^(n-1) under
//
//	⟨p, q⟩ = Σ ∫ p^(k) q^(k) dξ,  over the cell, for k = 1 … orders.
//
// Jiang and Shu's β is ⟨p, p⟩, for the stencil's polynomial p.
func sobolev(n, orders int) family {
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
	return family{g, odd.Lsh(odd, twos)}
}

// times sets z to the numerators of the matrix f times p, and returns z.
func (f family) times(z, p zpoly.Poly) zpoly.Poly {
	var t big.Int
	for i, row := range f.rows {
		zpoly.Dot(&z[i], row, p, &t)
	}
	return z
}

// innerProducts returns the upper triangle of B, the inner products of α.
func innerProducts(alpha family) family {
	n := len(alpha.rows)
	g := sobolev(n, n)
	b := zpoly.NewMatrix(n+1, n, g.rows[n-1][n-1].BitLen()+2*alpha.rows[0].BitLen()+2*n)
	var t big.Int
	for i, row := range alpha.rows {
		weighted := g.times(b[n], row)
		for j := i; j < n; j++ {
			zpoly.Dot(&b[i][j], weighted, alpha.rows[j], &t)
		}
	}
	return family{b[:n], g.den.Mul(g.den.Mul(g.den, alpha.den), alpha.den)}
}

// symmetricMatrix returns the fractions of a matrix, given its upper triangle.
func symmetricMatrix(upper []zpoly.Poly, d *frac.Divider) [][]*big.Rat {
	m := newMatrix(len(upper))
	for i := range m {
		m[i][i] = d.Over(&upper[i][i])
		for j := i + 1; j < len(m); j++ {
			m[i][j] = d.Over(&upper[i][j])
			m[j][i] = d.Copy(m[i][j])
		}
	}
	return m
}

// Smoothness returns the symmetric matrix B of Jiang and Shu's indicator on
// cell i (section 6.2): β = uᵀBu, for the data u on the stencil.
func (s Stencil) Smoothness() ([][]*big.Rat, error) {
	if err := checkCells(s.Cells(), MaxTableCells, "smoothness"); err != nil {
		return nil, err
	}
	return smoothnessMatrix(s.nodes().basis()), nil
}

func smoothnessMatrix(alpha family) [][]*big.Rat {
	b := innerProducts(alpha)
	return symmetricMatrix(b.rows, frac.NewDivider(b.den, len(b.rows)*len(b.rows)))
}

// A Square is the term Weight·(Row·u)².
type Square struct {
	Weight *big.Rat   `json:"weight"`
	Row    []*big.Rat `json:"row"`
}

// String writes the term, as in "13/12 (u[0] - 2 u[1] + u[2])²".
func (q Square) String() string { return notation.Text.Square(q.Weight, q.Row, strconv.Itoa) }

// SmoothnessSquares returns β as a sum of M squares with positive weights, a
// form that cannot turn negative in floating point. The m-th row, counting from
// 1, approximates Δx^m times the m-th derivative.
func (s Stencil) SmoothnessSquares() ([]Square, error) {
	n := s.Cells()
	if err := checkCells(n, MaxSquareCells, "a sum of squares"); err != nil {
		return nil, err
	}
	// Complete the square in the polynomial's coefficients, the lowest first.
	// Each Poly here stands for a row of the remaining quadratic form.
	form, alpha := sobolev(n, n).polys(), s.nodes().basis()
	squares := make([]Square, 0, n-1)
	for m := 1; m < n; m++ {
		pivot := form[m].Coefficient(m)
		unit := form[m].Scale(new(big.Rat).Inv(pivot))
		for j := m + 2; j < n; j += 2 {
			form[j] = form[j].Sub(unit.Scale(form[m].Coefficient(j)))
		}
		factorial := zpoly.Factorial(m)
		row := alpha.times(make(zpoly.Poly, n), unit.num.Scale(factorial))
		squares = append(squares, Square{
			Weight: pivot.Quo(pivot, new(big.Rat).SetInt(product(factorial, factorial))),
			Row:    frac.Vector(row, product(alpha.den, unit.denom())),
		})
	}
	return squares, nil
}

// A SmoothnessTerm is Coefficient·Δx^(M+N)·f^(M)·f^(N), with M ≤ N. The
// derivatives are those of the function that the data sample, at x_i.
type SmoothnessTerm struct {
	M           int      `json:"m"`
	N           int      `json:"n"`
	Coefficient *big.Rat `json:"coefficient"`
}

// String writes the term, as in "-2/3 Δx⁴ f′ f‴".
func (t SmoothnessTerm) String() string {
	text := notation.Text
	return text.Sum(notation.Term{Coefficient: t.Coefficient, Factor: text.Power("Δx", t.M+t.N) + " " + text.Product("f", t.M, t.N)})
}

// SmoothnessExpansion returns the Taylor series of β up to Δx^power, ordered by
// power and then by M, without its zero terms.
func (s Stencil) SmoothnessExpansion(power int) ([]SmoothnessTerm, error) {
	return s.expandSmoothness(power, s.nodes().images)
}

// CommonSmoothness returns the part of [Stencil.SmoothnessExpansion] that is
// common to all stencils of the width and fold of s: the indicator of h itself
// (section 6.2). The rest of β starts at Δx^(M+2) or later.
func (s Stencil) CommonSmoothness(power int) ([]SmoothnessTerm, error) {
	return s.expandSmoothness(power, taylorMonomials)
}

// taylorMonomials returns ξ^j/j! for j < count.
func taylorMonomials(count int) []Poly {
	polys := make([]Poly, count)
	for j := range polys {
		polys[j] = taylorMonomial(j)
	}
	return polys
}

// images returns the stencil's polynomials for h = ξ^j/j!, for j < count. Each
// denominator divides the next.
func (n nodes) images(count int) []Poly {
	polys := taylorMonomials(min(count, n.cells()))
	for _, mu := range n.muDeconvolved(count - len(polys)) {
		polys = append(polys, Poly{mu.num[:n.cells()].Trim(), mu.den}) // the one higher term is -h
	}
	return polys
}

// expandSmoothness expands ⟨p, p⟩, given the coefficients of Δx^j h^(j) in p.
func (s Stencil) expandSmoothness(power int, coefficients func(count int) []Poly) ([]SmoothnessTerm, error) {
	if err := firstError(fault.Range("power", power, 0, MaxExpansion), checkCells(s.Cells(), MaxTableCells, "smoothness")); err != nil {
		return nil, err
	}
	inH, series := coefficients(power), foldSeries(tauSeries, s.fold, power)
	inF, size := make([]Poly, power), 1
	for j := range inF {
		inF[j] = deconvolve(inH[:j+1], series)
		size = max(size, len(inF[j].num))
	}
	g := sobolev(size, s.Cells()-1)
	weighted := make([]zpoly.Poly, power/2+1)
	terms := []SmoothnessTerm{}
	var sum, t big.Int
	for total := 2; total <= power; total++ {
		for m := 1; 2*m <= total; m++ {
			n := total - m
			if weighted[m] == nil {
				weighted[m] = g.times(make(zpoly.Poly, size), inF[m].num)
			}
			if zpoly.Dot(&sum, weighted[m], inF[n].num, &t).Sign() == 0 {
				continue
			}
			if m < n {
				sum.Lsh(&sum, 1)
			}
			den := product(g.den, product(inF[m].denom(), inF[n].denom()))
			terms = append(terms, SmoothnessTerm{m, n, new(big.Rat).SetFrac(&sum, den)})
		}
	}
	return terms, nil
}
