// Package roots finds the real roots of integer polynomials, and computes with
// them exactly.
package roots

import (
	"math/big"
	"slices"

	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

var one = big.NewInt(1)

// A Root is the only root of Poly between Lo and Hi. Either Poly has opposite
// signs at the two, or both are the root. Methods narrow the interval by
// replacing Lo and Hi, never by writing to them, so a copy of a Root is
// independent of it.
type Root struct {
	Poly   zpoly.Poly
	Lo, Hi *big.Rat
}

// Rational returns x as a Root.
func Rational(x *big.Rat) Root {
	p := make(zpoly.Poly, 2)
	p[0].Neg(x.Num())
	p[1].Set(x.Denom())
	return Root{p, x, x}
}

// Isolate returns the distinct real roots of p ≠ 0 in ascending order, by
// bisection under Descartes's rule of signs.
func Isolate(p zpoly.Poly) []Root {
	p = p.SquareFree()
	var found []Root
	var search func(lo, hi *big.Rat)
	search = func(lo, hi *big.Rat) {
		switch variations(p, lo, hi) {
		case 0:
		case 1:
			found = append(found, Root{p, lo, hi})
		default:
			mid := Midpoint(lo, hi)
			for Sign(p, mid) == 0 { // a Root's ends must have signs
				mid = Midpoint(lo, mid)
			}
			search(lo, mid)
			search(mid, hi)
		}
	}
	b := bound(p)
	search(new(big.Rat).Neg(b), b)
	return found
}

// Isolates reports whether r keeps the promise of its type, as far as
// Descartes's rule can show. It can for every Root that this package makes.
func (r *Root) Isolates() bool {
	if r.exact() {
		return len(r.Poly) > 1 && Sign(r.Poly, r.Lo) == 0
	}
	return r.Lo.Cmp(r.Hi) < 0 && Sign(r.Poly, r.Lo)*Sign(r.Poly, r.Hi) < 0 && variations(r.Poly, r.Lo, r.Hi) == 1
}

// bound returns a power of two beyond every root: Fujiwara's bound, rounded up.
func bound(p zpoly.Poly) *big.Rat {
	n, e := len(p)-1, 0
	for i := range n {
		e = max(e, (p[i].BitLen()-p[n].BitLen()+n-i)/(n-i))
	}
	return new(big.Rat).SetInt(new(big.Int).Lsh(one, uint(e+1)))
}

// variations returns the changes of sign in p's coefficients once the interval
// is mapped onto the positive axis. That bounds the number of roots inside,
// and equals it when it is 0 or 1.
func variations(p zpoly.Poly, lo, hi *big.Rat) int {
	ends, den := frac.Common([]*big.Rat{lo, hi})
	p = p.Stretch(one, den).Shift(&ends[0]).Stretch(ends[1].Sub(&ends[1], &ends[0]), one)
	slices.Reverse(p)
	p = p.Shift(one)
	changes, last := 0, 0
	for i := range p {
		if sign := p[i].Sign(); sign != 0 {
			if sign == -last {
				changes++
			}
			last = sign
		}
	}
	return changes
}

// Sign returns the sign of p(x).
func Sign(p zpoly.Poly, x *big.Rat) int { return p.Eval(x.Num(), x.Denom()).Sign() }

// Midpoint returns (a+b)/2.
func Midpoint(a, b *big.Rat) *big.Rat {
	z := new(big.Rat).Add(a, b)
	return z.Mul(z, big.NewRat(1, 2))
}
