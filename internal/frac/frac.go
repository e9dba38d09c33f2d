// Package frac turns integers into big.Rat results, with as few allocations
// and greatest common divisors as it can.
package frac

import (
	"math/big"
	"math/bits"

	"github.com/recon/recon/internal/zpoly"
)

var one = big.NewInt(1)

// Coprime returns num/den, which must be in lowest terms with den > 0.
func Coprime(num, den *big.Int) *big.Rat {
	z := new(big.Rat).SetInt(num)
	z.Denom().Set(den) // a reference, now that z is initialised
	return z
}

// Reduce returns num/den, given a number that every prime common to the two
// divides. It is quick when that number is much smaller than they are. It
// destroys num and den; den must be positive.
func Reduce(num, den, primes *big.Int) *big.Rat {
	if num.Sign() == 0 {
		return new(big.Rat)
	}
	twos := min(num.TrailingZeroBits(), den.TrailingZeroBits())
	num.Rsh(num, twos)
	den.Rsh(den, twos)
	// What is still common after a round has only that round's primes.
	// Squaring them strips high powers in few rounds.
	for g := new(big.Int).Set(primes); ; g.Mul(g, g) {
		if g.GCD(nil, nil, g, num).GCD(nil, nil, g, den).Cmp(one) == 0 {
			return Coprime(num, den)
		}
		num.Quo(num, g)
		den.Quo(den, g)
	}
}

// Common writes fractions as integers over their least common denominator.
func Common(xs []*big.Rat) (zpoly.Poly, *big.Int) {
	nums, den, _ := CommonWithin(xs, -1)
	return nums, den
}

// CommonWithin is Common, but gives up as soon as any of the integers passes
// size bits. A negative size is no limit.
func CommonWithin(xs []*big.Rat, size int) (nums zpoly.Poly, den *big.Int, ok bool) {
	fits := func(x *big.Int) bool { return size < 0 || x.BitLen() <= size }
	den = big.NewInt(1)
	for _, x := range xs {
		if !fits(x.Num()) || !fits(x.Denom()) || !fits(LCM(den, x.Denom())) {
			return nil, nil, false
		}
	}
	nums = make(zpoly.Poly, len(xs))
	for i, x := range xs {
		if !fits(nums[i].Mul(nums[i].Quo(den, x.Denom()), x.Num())) {
			return nil, nil, false
		}
	}
	return nums, den, true
}

// LCM sets z to the positive least common multiple of z and x, and returns z.
func LCM(z, x *big.Int) *big.Int {
	var g big.Int
	return z.Abs(z.Mul(z, g.Quo(x, g.GCD(nil, nil, z, x))))
}

// A Slab hands out fractions from shared allocations. No two of them overlap,
// so each belongs to its caller alone. The zero value is ready to use.
type Slab struct {
	rats  []big.Rat
	words []big.Word
}

// Reserve tells s that n more fractions are coming.
func (s *Slab) Reserve(n int) { s.rats = make([]big.Rat, n) }

// Copy returns a copy of x.
func (s *Slab) Copy(x *big.Rat) *big.Rat { return s.coprime(x.Num(), x.Denom()) }

func (s *Slab) coprime(num, den *big.Int) *big.Rat {
	if len(s.rats) == 0 {
		s.Reserve(1)
	}
	n, d := len(num.Bits()), len(den.Bits())
	if len(s.words) < n+d {
		s.words = make([]big.Word, (n+d)*min(len(s.rats), 256))
	}
	z := &s.rats[0]
	z.Num().SetBits(s.words[:0:n])
	z.SetInt(num)
	z.Denom().SetBits(s.words[n : n : n+d]).Set(den)
	s.rats, s.words = s.rats[1:], s.words[n+d:]
	return z
}

// A Divider puts many numerators over one denominator, in lowest terms.
//
// Denominators on uniform grids have only small primes, so they split into
// factors of one word. Since gcd(n, ab) = g·gcd(n/g, b) with g = gcd(n, a),
// machine arithmetic can then do all the work.
type Divider struct {
	Slab
	twos     uint
	factors  []uint  // odd
	rest     big.Int // the denominator is 2^twos · Π factors · rest
	num, den big.Int // scratch
}

// NewDivider returns a Divider for about n fractions over den > 0.
func NewDivider(den *big.Int, n int) *Divider {
	d := &Divider{twos: den.TrailingZeroBits()}
	d.Reserve(n)
	d.rest.Rsh(den, d.twos)
	factor := uint(1)
	const largestTrial = 701 // beyond every prime that a uniform stencil brings
	for p := uint(3); p <= largestTrial && len(d.rest.Bits()) > 1; p += 2 {
		for zpoly.RemWord(&d.rest, p) == 0 {
			zpoly.QuoWord(&d.rest, p)
			if overflow, _ := bits.Mul(factor, p); overflow != 0 {
				d.factors, factor = append(d.factors, factor), 1
			}
			factor *= p
		}
	}
	if factor > 1 {
		d.factors = append(d.factors, factor)
	}
	if words := d.rest.Bits(); len(words) == 1 {
		d.factors = append(d.factors, uint(words[0]))
		d.rest.SetInt64(1)
	}
	return d
}

// Over returns num divided by d's denominator.
func (d *Divider) Over(num *big.Int) *big.Rat {
	if num.Sign() == 0 {
		return d.coprime(num, one)
	}
	twos := min(d.twos, num.TrailingZeroBits())
	d.num.Rsh(num, twos)
	d.den.Set(&d.rest)
	if d.rest.Cmp(one) != 0 {
		g := new(big.Int).GCD(nil, nil, &d.num, &d.den)
		d.num.Quo(&d.num, g)
		d.den.Quo(&d.den, g)
	}
	for _, factor := range d.factors {
		if g := gcdOdd(zpoly.RemWord(&d.num, factor), factor); g > 1 {
			zpoly.QuoWord(&d.num, g)
			factor /= g
		}
		zpoly.MulWord(&d.den, factor)
	}
	return d.coprime(&d.num, d.den.Lsh(&d.den, d.twos-twos))
}

// Vector returns each of nums divided by d's denominator.
func (d *Divider) Vector(nums zpoly.Poly) []*big.Rat {
	z := make([]*big.Rat, len(nums))
	for i := range nums {
		z[i] = d.Over(&nums[i])
	}
	return z
}

// Vector returns each of nums divided by den > 0.
func Vector(nums zpoly.Poly, den *big.Int) []*big.Rat {
	return NewDivider(den, len(nums)).Vector(nums)
}

// gcdOdd returns the greatest common divisor of a and the odd number b, by the
// binary method.
func gcdOdd(a, b uint) uint {
	for a != 0 {
		a >>= bits.TrailingZeros(a)
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	return b
}
