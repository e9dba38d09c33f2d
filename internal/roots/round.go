package roots

import (
	"math/big"
	"slices"

	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

// Round returns num/den at r, correctly rounded to the given number of
// significant digits. den must not be zero there.
func (r *Root) Round(num, den zpoly.Poly, digits int) *big.Rat {
	for bits := 4*digits + 64; ; bits *= 2 {
		r.Refine(bits)
		nums, dens := r.enclose(num, uint(bits)), r.enclose(den, uint(bits))
		if dens[0].Sign()*dens[1].Sign() <= 0 {
			continue
		}
		var corners []*big.Rat
		for _, n := range nums {
			for _, d := range dens {
				corners = append(corners, frac.Round(n, d, digits))
			}
		}
		lo, hi := slices.MinFunc(corners, (*big.Rat).Cmp), slices.MaxFunc(corners, (*big.Rat).Cmp)
		if lo.Cmp(hi) == 0 {
			return lo
		}
		// No interval, however narrow, settles a value that is zero or a tie.
		suspect := Midpoint(lo, hi)
		if lo.Sign() != hi.Sign() {
			suspect.SetInt64(0)
		}
		if r.Annuls(zpoly.Combine(suspect.Denom(), num, new(big.Int).Neg(suspect.Num()), den)) {
			return frac.Round(suspect.Num(), suspect.Denom(), digits)
		}
	}
}

// enclose returns bounds on p(r)·2^bits, by Horner's rule in fixed point with
// a running error bound. r's interval must be narrower than 2^-bits.
func (r *Root) enclose(p zpoly.Poly, bits uint) [2]*big.Int {
	x := floorTimes(r.Lo, new(big.Int).Lsh(one, bits)) // within 2 units of the root
	two := big.NewInt(2)
	reach := new(big.Int).Abs(x)
	reach.Add(reach, two)
	value, radius, t := new(big.Int), new(big.Int), new(big.Int)
	for i := len(p) - 1; i >= 0; i-- {
		radius.Add(radius.Mul(radius, reach), t.Lsh(t.Abs(value), 1))
		radius.Add(radius.Rsh(radius, bits), two)
		value.Rsh(t.Mul(value, x), bits)
		value.Add(value, t.Lsh(&p[i], bits))
	}
	return [2]*big.Int{t.Sub(value, radius), value.Add(value, radius)}
}
