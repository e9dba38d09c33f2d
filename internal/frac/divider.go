package frac

import (
	"math/big"

	"github.com/recon/recon/internal/limb"
	"github.com/recon/recon/internal/zpoly"
)

// A Divider puts many numerators over one denominator, in lowest terms.
//
// Denominators on uniform grids have only small primes, so they split into
// factors of one word. Since gcd(n, ab) = g·gcd(n/g, b) with g = gcd(n, a), a
// numerator meets one factor at a time. Its residue shows which of the factor's
// primes it has, and neither a GCD nor a division instruction is needed.
type Divider struct {
	slab
	size   int // of the denominator, in words
	twos   uint
	powers []power
	rest   *big.Int // the denominator is 2^twos · Π powers · rest; nil for 1
}

// A power is smallPrimes[prime]^count. Consecutive powers make up a factor.
type power struct {
	prime, count int32
	factor       limb.Odd // that this power starts, or zero
}

// longestFactored is the length in words beyond which Lehmer's GCD is quicker
// than a pass over the numerator for each word of the denominator.
const longestFactored = 80

// NewDivider returns a Divider for about n fractions over den > 0.
func NewDivider(den *big.Int, n int) *Divider {
	d := new(Divider)
	d.prepare(den, n)
	return d
}

func (d *Divider) prepare(den *big.Int, n int) {
	d.rats, d.size, d.twos = make([]big.Rat, n), len(den.Bits()), den.TrailingZeroBits()
	var small [8]big.Word
	rest := limb.Rsh(small[:], den.Bits(), d.twos)
	if len(rest) <= longestFactored {
		rest = d.factorize(rest, 4*n)
	}
	if !isOne(rest) {
		d.rest = new(big.Int).SetBits(append([]big.Word(nil), rest...))
	}
}

func isOne(x []big.Word) bool { return len(x) == 1 && x[0] == 1 }

// factorize moves the small primes of x to d.powers, and returns what is left.
// It gives up after trying a number of primes in vain.
func (d *Divider) factorize(x []big.Word, patience int) []big.Word {
	if !isOne(x) {
		d.powers = make([]power, 0, 2+4*len(x))
	}
	first := 0 // the power that starts the last factor
	for i := 0; i < len(smallPrimes) && patience > 0 && !isOne(x); {
		p := &smallPrimes[i]
		g, count := p.strip(p.highest.Residue(x), p.count, unit)
		if count == 0 {
			i, patience = i+1, patience-1
			continue
		}
		x, d.powers = g.Divide(x), append(d.powers, power{prime: int32(i), count: count})
		if f := d.powers[first].factor; f.Value != 0 && !overflows(f.Value, g.Value) {
			g = g.Times(f)
		} else {
			first = len(d.powers) - 1
		}
		if d.powers[first].factor = g; count < p.count {
			i++
		}
	}
	return x
}

// Over returns num divided by d's denominator.
func (d *Divider) Over(num *big.Int) *big.Rat {
	if num.Sign() == 0 {
		return d.coprime(num, one)
	}
	negative, start := num.Sign() < 0, one
	if d.rest != nil {
		g := new(big.Int).GCD(nil, nil, num, d.rest)
		num, start = new(big.Int).Quo(num, g), g.Quo(d.rest, g)
	}
	size, twos := len(num.Bits()), min(d.twos, num.TrailingZeroBits())
	room := d.room(size + d.size)
	top, bottom := limb.Rsh(room, num.Bits(), twos), append(room[size:size], start.Bits()...)
	top, bottom = d.cancel(top, bottom)
	bottom = limb.Lsh(bottom, d.twos-twos)
	copy(room[len(top):cap(room)], bottom)
	return d.take(negative, len(top), len(bottom))
}

// cancel divides top by what it shares with each factor, and multiplies bottom
// by what it does not. Either waits until it has a word's worth to do.
func (d *Divider) cancel(top, bottom []big.Word) (_, _ []big.Word) {
	shared, kept := unit, uint(1)
	for powers := d.powers; len(powers) > 0; {
		factor, g, n := powers[0].factor, unit, 0
		residue := factor.Residue(top)
		for ; n == 0 || n < len(powers) && powers[n].factor.Value == 0; n++ {
			g, _ = smallPrimes[powers[n].prime].strip(residue, powers[n].count, g)
		}
		if overflows(shared.Value, g.Value) {
			top, shared = shared.Divide(top), unit
		}
		if shared = shared.Times(g); n == len(powers) || powers[n].prime == powers[n-1].prime {
			top, shared = shared.Divide(top), unit // before the next factor counts the same prime
		}
		left := factor.Value * g.Inverse
		if overflows(kept, left) {
			bottom, kept = limb.Mul(bottom, kept), 1
		}
		kept, powers = kept*left, powers[n:]
	}
	return top, limb.Mul(bottom, kept)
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
	var d Divider
	d.prepare(den, len(nums))
	return d.Vector(nums)
}

// Over returns num/den, for a den ≠ 0 that is likely to have only small primes.
func Over(num, den *big.Int) *big.Rat {
	var d Divider
	d.prepare(den, 1)
	z := d.Over(num)
	if den.Sign() < 0 {
		z.Neg(z)
	}
	return z
}
