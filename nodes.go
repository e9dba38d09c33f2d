package recon

import (
	"math/big"
	"math/bits"

	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

// nodes turn reconstruction of every fold, on every grid, into interpolation.
//
// Let F be a fold-th primitive of h. The data are then fold-th differences of
// F, taken between fold more nodes than there are cells: the centres for fold
// 0, the edges for fold 1, and so on. The stencil's polynomial is the fold-th
// derivative of the polynomial that interpolates F on those nodes.
type nodes struct {
	at    zpoly.Poly // ascending; node j lies at x = at[j]/scale
	scale *big.Int
	fold  int
	// uniform means that x is ξ, so that the nodes are 1 apart. Otherwise the
	// fold is 1.
	uniform bool
}

func (n nodes) cells() int { return len(n.at) - n.fold }

// window returns the nodes of some consecutive cells.
func (n nodes) window(first, cells int) nodes {
	n.at = n.at[first : first+cells+n.fold]
	return n
}

// symmetric reports whether the cells are uniform and centred on 0.
func (n nodes) symmetric() bool {
	first, last := &n.at[0], &n.at[len(n.at)-1]
	return n.uniform && first.Sign() == -last.Sign() && first.CmpAbs(last) == 0
}

// barycentric returns c and den for which the Lagrange polynomial of node j is
// c[j]/den · W(t)/(t - at[j]), where t = scale·x and W is zero at every node.
func (n nodes) barycentric() (c zpoly.Poly, den *big.Int) {
	if last := len(n.at) - 1; n.uniform {
		den = zpoly.Factorial(last)
		return zpoly.AlternatingBinomials(last), den.Lsh(den, uint(last)*n.scale.TrailingZeroBits())
	}
	c, den = make(zpoly.Poly, len(n.at)), big.NewInt(1)
	var gap big.Int
	for j := range c {
		c[j].SetInt64(1)
		for i := range c {
			if i != j {
				c[j].Mul(&c[j], gap.Sub(&n.at[j], &n.at[i]))
			}
		}
		frac.LCM(den, &c[j])
	}
	for j := range c {
		c[j].Quo(den, &c[j])
	}
	return c, den
}

// A derivation takes polynomials in t = scale·x to a derivative in x. Element
// m is the factor that the coefficient of x^m gains.
type derivation struct {
	order   int
	factors zpoly.Poly
}

// derivation returns the derivation of an order, for up to count coefficients
// in the result.
func (n nodes) derivation(order, count int) derivation {
	factors := zpoly.Fallings(count, order)
	power := zpoly.Power(n.scale, order)
	for m := range factors {
		factors[m].Mul(&factors[m], power)
		power.Mul(power, n.scale)
	}
	return derivation{order, factors}
}

// into sets z to the derivative of p, which has d.order more coefficients.
func (d derivation) into(z, p zpoly.Poly) {
	for m := range z {
		z[m].Mul(&p[m+d.order], &d.factors[m])
	}
}

// of returns the derivative of p.
func (d derivation) of(p zpoly.Poly) zpoly.Poly {
	z := zpoly.New(len(p)-d.order, p.BitLen()+d.factors[len(p)-d.order-1].BitLen())
	d.into(z, p)
	return z
}

// A family is a list of polynomials of one length, over one denominator.
type family struct {
	rows []zpoly.Poly
	den  *big.Int
}

// lagrange returns a row for each cell: the fold-th derivative of the Lagrange
// polynomial of the cell's last node, after the given number of running sums
// from the right. The rows before first are left zero.
//
// Each polynomial is one synthetic division of w, which is zero at the nodes.
func (n nodes) lagrange(w zpoly.Poly, sums, first int) family {
	cells := n.cells()
	c, den := n.barycentric()
	size := w.BitLen() + c.BitLen() + (sums+1)*bits.Len(uint(cells))
	work := zpoly.NewMatrix(1+max(sums, 1), len(w)-1, size)
	quotient, running := work[0], work[1:]
	d := n.derivation(n.fold, cells)
	rows := zpoly.NewMatrix(cells, cells, size+d.factors[cells-1].BitLen())
	var t big.Int
	for cell := cells - 1; cell >= first; cell-- {
		node := cell + n.fold
		quotient.Deflate(w, &n.at[node])
		if sums == 0 {
			for m := range quotient {
				running[0][m].SetInt64(0)
			}
		}
		running[0][n.fold:].AddMul(quotient[n.fold:], &c[node], &t)
		for s := 1; s < sums; s++ {
			running[s].AddMul(running[s-1], one, &t)
		}
		d.into(rows[cell], running[len(running)-1])
	}
	return family{rows, den}
}

// basis returns α. Data that are 1 in one cell and 0 elsewhere have fold
// running sums as their F.
func (n nodes) basis() family {
	cells, first := n.cells(), 0
	if n.symmetric() {
		first = cells / 2
	}
	alpha := n.lagrange(zpoly.FromRoots(n.at), n.fold, first)
	for cell, row := range alpha.rows[:first] {
		for m := range row {
			if row[m].Set(&alpha.rows[cells-1-cell][m]); m%2 == 1 {
				row[m].Neg(&row[m])
			}
		}
	}
	if !n.uniform { // F rises by the average times the width
		for cell, row := range alpha.rows {
			alpha.rows[cell] = row.Scale(new(big.Int).Sub(&n.at[cell+1], &n.at[cell]))
		}
		alpha.den.Mul(alpha.den, n.scale)
	}
	return alpha
}

func (f family) polys() []Poly {
	polys := make([]Poly, len(f.rows))
	for i, row := range f.rows {
		polys[i] = Poly{row.Trim(), f.den}
	}
	return polys
}

// values returns the rows' k-th derivatives at x, as integers over one
// denominator.
func (f family) values(k int, x *big.Rat) (zpoly.Poly, *big.Int) {
	if k >= len(f.rows[0]) {
		return make(zpoly.Poly, len(f.rows)), one
	}
	powers := zpoly.Powers(x.Num(), x.Denom(), len(f.rows[0])-k)
	den := product(f.den, &powers[0])
	if k > 0 {
		for m, falling := 0, zpoly.Fallings(len(powers), k); m < len(powers); m++ {
			powers[m].Mul(&powers[m], &falling[m])
		}
	}
	nums := zpoly.New(len(f.rows), den.BitLen()+bits.UintSize)
	var t big.Int
	for i, row := range f.rows {
		zpoly.Dot(&nums[i], row[k:], powers, &t)
	}
	return nums, den
}

// fractions returns a function that puts about count such values at x in lowest
// terms.
func (f family) fractions(den *big.Int, x *big.Rat, count int) func(zpoly.Poly) []*big.Rat {
	if x.Denom().BitLen() <= 8 {
		return frac.NewDivider(den, count).Vector
	}
	// den is mostly a high power of x's denominator, so a GCD with it is wasteful.
	primes := product(f.den, x.Denom())
	return func(nums zpoly.Poly) []*big.Rat {
		z := make([]*big.Rat, len(nums))
		for i := range nums {
			z[i] = frac.Reduce(new(big.Int).Set(&nums[i]), new(big.Int).Set(den), primes)
		}
		return z
	}
}

// eval returns the rows' k-th derivatives at x.
func (f family) eval(k int, x *big.Rat) []*big.Rat {
	nums, den := f.values(k, x)
	return f.fractions(den, x, len(nums))(nums)
}

// combine returns the sum of the rows, each times its factor.
func (f family) combine(factors []*big.Rat) Poly {
	nums, den := frac.Common(factors)
	sum := make(zpoly.Poly, len(f.rows[0]))
	var t big.Int
	for i, row := range f.rows {
		sum.AddMul(row, &nums[i], &t)
	}
	return reduced(sum, product(f.den, den))
}
