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
//
// For averages with the weight x^radial, F is a primitive of x^radial·h. Its
// interpolant then has radial more coefficients, which make F′ vanish to that
// order at 0: see flatten.
type nodes struct {
	at    zpoly.Poly // ascending; node j lies at x = at[j]/scale
	scale *big.Int
	fold  int
	// uniform means that x is ξ, so that the nodes are 1 apart. Otherwise the
	// fold is 0 or 1.
	uniform bool
	radial  int // 0 unless the fold is 1; no cell may have 0 inside it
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

// A derivation takes polynomials in t = scale·x to a derivative in x, divided
// by t^radial. Element m is the factor that the coefficient of x^m gains.
type derivation struct {
	order   int
	factors zpoly.Poly
	// summed means that the factors hold the powers of a point too, so that the
	// result is one number: the value there.
	summed bool
}

// derivation returns the derivation of an order, for up to count coefficients
// in the result.
func (n nodes) derivation(order, count int) derivation {
	last := count + n.radial + order
	factors := zpoly.New(count+1, order*bits.Len(uint(last))+(order+count)*(n.scale.BitLen()-1))
	power := factors[count].SetInt64(1)
	for range order {
		power.Mul(power, n.scale)
	}
	for m := range count {
		zpoly.MulFalling(factors[m].Set(power), m+n.radial, order)
		power.Mul(power, n.scale)
	}
	return derivation{order: order + n.radial, factors: factors[:count]}
}

// at returns d followed by the k-th derivative at x, times a positive constant.
func (d derivation) at(k int, x *big.Rat) derivation {
	powers := zpoly.Powers(x.Num(), x.Denom(), len(d.factors)-k)
	for m := range powers {
		zpoly.MulFalling(powers[m].Mul(&powers[m], &d.factors[m+k]), m, k)
	}
	return derivation{d.order + k, powers, true}
}

// length returns how many numbers d makes of a polynomial with n coefficients.
func (d derivation) length(n int) int {
	if d.summed {
		return 1
	}
	return n - d.order
}

// into sets z, which is zero, to the derivative of p, using t as scratch.
func (d derivation) into(z, p zpoly.Poly, t *big.Int) {
	if d.summed {
		zpoly.Dot(&z[0], p[d.order:], d.factors, t)
		return
	}
	for m := range z {
		zpoly.AddProduct(&z[m], &p[m+d.order], &d.factors[m], t)
	}
}

// of returns the derivative of p.
func (d derivation) of(p zpoly.Poly) zpoly.Poly {
	z := zpoly.New(d.length(len(p)), p.BitLen()+d.factors[len(d.factors)-1].BitLen())
	d.into(z, p, new(big.Int))
	return z
}

// nulls returns the first count primitives that are zero at every node, in t.
// Their degrees ascend, and each is flattened by as many of those before it as
// the geometry asks. So element radial+i is a primitive of an h of degree
// cells+i whose data are all zero.
func (n nodes) nulls(count int) []zpoly.Poly {
	w, all := zpoly.FromRoots(n.at), make([]zpoly.Poly, count)
	for i := range all {
		if i > 0 {
			w = append(make(zpoly.Poly, 1), w...)
		}
		all[i] = flatten(w, all[:min(i, n.radial)])
		if i < n.radial && all[i][i+1].Sign() < 0 {
			all[i] = all[i].Scale(big.NewInt(-1))
		}
	}
	return all
}

// flatten clears the coefficients of t … t^len(nulls) in p, by Bareiss's
// elimination. The values at the nodes gain the last pivot as a factor.
//
// No pivot is zero. If one were, some h of degree below the number of cells
// would average to 0, and so change sign, in each of them.
func flatten(p zpoly.Poly, nulls []zpoly.Poly) zpoly.Poly {
	for j, null := range nulls {
		if p = zpoly.Combine(&null[j+1], p, negated(&p[j+1]), null); j > 0 {
			p = p.QuoScalar(&nulls[j-1][j])
		}
	}
	return p
}

// A family is a list of polynomials of one length, over one denominator. Its rows
// may share storage, so they are only read.
type family struct {
	rows []zpoly.Poly
	den  *big.Int
}

// lagrange returns a row for each cell: d of the Lagrange polynomial of the
// cell's last node, after the given number of running sums from the right. The
// rows before first are left nil.
//
// Each polynomial is one synthetic division of w, which is zero at the nodes.
func (n nodes) lagrange(w zpoly.Poly, d derivation, sums, first int) family {
	cells := n.cells()
	c, den := n.barycentric()
	var nulls []zpoly.Poly
	if n.radial > 0 {
		nulls = n.nulls(n.radial)
		den.Mul(den, &nulls[n.radial-1][n.radial])
	}
	size := w.BitLen() + c.BitLen() + (sums+1)*bits.Len(uint(cells))
	running := zpoly.NewMatrix(1+sums, len(w)-1, size) // a quotient, and its sums
	length := d.length(len(w) - 1 + n.radial)
	size += d.factors[len(d.factors)-1].BitLen() - bits.UintSize // into needs no word for a carry
	rows, all := make([]zpoly.Poly, cells), zpoly.New((cells-first)*length, max(0, size))
	var t big.Int
	for cell := cells - 1; cell >= first; cell-- {
		node := cell + n.fold
		running[0].Deflate(w, &n.at[node])
		factor := &c[node]
		for s := range sums {
			running[s+1][n.fold:].AddMul(running[s][n.fold:], factor, &t)
			factor = one
		}
		rows[cell] = all[(cell-first)*length:][:length:length]
		if d.into(rows[cell], flatten(running[sums], nulls), &t); sums == 0 {
			rows[cell].MulScalar(factor)
		}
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
	alpha := n.lagrange(zpoly.FromRoots(n.at), n.derivation(n.fold, cells), n.fold, first)
	mirrored := make(zpoly.Poly, first*cells) // which share their words with their images
	for cell := range first {
		row := mirrored[cell*cells:][:cells:cells]
		alpha.rows[cell] = row
		copy(row, alpha.rows[cells-1-cell])
		for m := 1; m < cells; m += 2 {
			row[m].Neg(&row[m])
		}
	}
	if !n.uniform && n.fold == 1 { // F rises by the average times ∫ t^radial dx
		for cell, row := range alpha.rows {
			volume := zpoly.Power(&n.at[cell+1], n.radial+1)
			alpha.rows[cell] = row.Scale(volume.Sub(volume, zpoly.Power(&n.at[cell], n.radial+1)))
		}
		alpha.den.Mul(alpha.den, product(n.scale, big.NewInt(int64(n.radial+1))))
	}
	return alpha
}

// leadingError finds the lowest degree whose k-th derivative at x is missed. An
// h of that degree whose data are zero is missed whole.
//
// One of the first two serves if the grid is Cartesian, as the node polynomial's
// roots are real and simple. On any grid some degree does, unless the value is
// itself one of the data.
func (n nodes) leadingError(k int, x *big.Rat) ErrorTerm {
	if k > n.cells() { // the approximation is 0
		return ErrorTerm{Derivative: k, Coefficient: big.NewRat(-1, 1)}
	}
	for degree := n.cells(); ; degree++ {
		i := n.radial + degree - n.cells()
		h := n.derivation(n.fold, degree+1).of(n.nulls(i + 1)[i])
		if c := (Poly{num: h.Derivative(k)}).Eval(x); c.Sign() != 0 {
			top := new(big.Rat).SetInt(product(negated(&h[degree]), zpoly.Factorial(degree)))
			return ErrorTerm{Order: degree - k, Derivative: degree, Coefficient: c.Quo(c, top)}
		}
		if n.fold == 0 && k == 0 {
			return ErrorTerm{Exact: true, Coefficient: new(big.Rat)}
		}
	}
}

// onCell returns f in the ξ of the cell from lo/den to hi/den.
func (f family) onCell(lo, hi, den *big.Int) family {
	centre, width, twice := new(big.Int).Add(lo, hi), new(big.Int).Sub(hi, lo), new(big.Int).Lsh(den, 1)
	width.Lsh(width, 1)
	moved := family{make([]zpoly.Poly, len(f.rows)), product(f.den, zpoly.Power(twice, len(f.rows[0])-1))}
	common := moved.den
	for i, row := range f.rows {
		moved.rows[i] = row.Stretch(one, twice).Shift(centre).Stretch(width, one)
		common = moved.rows[i].Content(common)
	}
	for i, row := range moved.rows {
		moved.rows[i] = row.QuoScalar(common)
	}
	moved.den.Quo(moved.den, common)
	return moved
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
