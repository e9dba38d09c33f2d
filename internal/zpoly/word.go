package zpoly

import (
	"math/big"

	"github.com/recon/recon/internal/limb"
)

// QuoWord divides x by m in place.
func QuoWord(x *big.Int, m uint) {
	words, _ := limb.QuoRem(x.Bits(), m)
	set(x, words, x.Sign() < 0)
}

// MulWord multiplies x by m > 0 in place.
func MulWord(x *big.Int, m uint) { set(x, limb.Mul(x.Bits(), m), x.Sign() < 0) }

// AddProduct adds x·y to z in place, using t as scratch. z must be neither x
// nor y.
func AddProduct(z, x, y, t *big.Int) {
	long, short := x.Bits(), y.Bits()
	if len(long) < len(short) {
		long, short = short, long
	}
	if len(short) == 0 {
		return
	}
	if len(short) > 1 {
		z.Add(z, t.Mul(x, y))
		return
	}
	if sign := x.Sign() * y.Sign(); z.Sign() != -sign {
		set(z, limb.AddMul(z.Bits(), long, uint(short[0])), sign < 0)
	} else {
		words, crossed := limb.SubMul(z.Bits(), long, uint(short[0]))
		set(z, words, crossed == (sign < 0))
	}
}

// set gives x the magnitude that its own words were changed into. Most often
// they are as many and have not moved, which spares a write barrier.
func set(x *big.Int, magnitude []big.Word, negative bool) {
	if old := x.Bits(); len(magnitude) != len(old) || len(old) > 0 && &magnitude[0] != &old[0] {
		x.SetBits(magnitude)
	}
	if negative != (x.Sign() < 0) {
		x.Neg(x)
	}
}
