package frac

import (
	"math/big"
	"math/bits"
	"slices"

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
	size    int // of the denominator, in words
	twos    uint
	factors []factor
	rest    *big.Int // the denominator is 2^twos · Π factors · rest; nil for 1
}

// A factor is a word of the denominator: the product of smallPrimes[first+i] to
// the power counts[i], for i < primes.
type factor struct {
	limb.Odd
	first, primes int
	counts        [16]uint8
	left          uint // what the last numerator did not cancel
}

// gcd returns the greatest common divisor of f and w.
//
//go:noinline
func (f *factor) gcd(w uint) limb.Odd {
	g, counts := unit, f.counts[:f.primes]
	primes := smallPrimes[f.first:][:len(counts)]
	for i := range primes {
		g, _ = primes[i].strip(w, int(counts[i]), g)
	}
	return g
}

// isLong reports whether den, without its twos, is so long that Lehmer's GCD is
// quicker than a pass over the numerator for each of its words.
func isLong(den *big.Int) bool {
	return den.BitLen()-int(den.TrailingZeroBits()) > 80*bits.UintSize
}

// NewDivider returns a Divider for about n fractions over den > 0.
func NewDivider(den *big.Int, n int) *Divider {
	d := new(Divider)
	d.prepare(den, n)
	return d
}

func (d *Divider) prepare(den *big.Int, n int) {
	d.rats, d.size, d.twos = make([]big.Rat, n), len(den.Bits()), den.TrailingZeroBits()
	var small [8]big.Word
	rest := limb.Rsh(slices.Grow(small[:0], d.size), den.Bits(), d.twos)
	if !isLong(den) {
		rest = d.factorize(rest, 4*n)
	}
	if !isOne(rest) {
		d.rest = new(big.Int).SetBits(slices.Clone(rest))
	}
}

func isOne(x []big.Word) bool { return len(x) == 1 && x[0] == 1 }

// factorize moves the small primes of x to d.factors, and returns what is left.
// It gives up after trying a number of primes in vain.
func (d *Divider) factorize(x []big.Word, patience int) []big.Word {
	if !isOne(x) {
		d.factors = make([]factor, 0, len(x)+len(x)/4)
	}
	var f *factor
	for i := 0; i < len(smallPrimes) && patience > 0 && !isOne(x); {
		p := &smallPrimes[i]
		g, count := p.strip(p.highest.Residue(x), p.count, unit)
		if count == 0 {
			i, patience = i+1, patience-1
			continue
		}
		if f == nil || overflows(f.Value, g.Value) || i-f.first >= len(f.counts) {
			d.factors = append(d.factors, factor{Odd: unit, first: i})
			f = &d.factors[len(d.factors)-1]
		}
		x, f.Odd = g.Divide(x), f.Times(g)
		f.counts[i-f.first], f.primes = uint8(count), i-f.first+1
		if count < p.count {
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
	var rest []big.Word
	if d.rest != nil {
		num, rest = d.cancelRest(num)
	}
	twos := min(d.twos, num.TrailingZeroBits())
	room := d.room(len(num.Bits()) + d.size)
	top := len(d.cancel(limb.Rsh(room, num.Bits(), twos)))
	return d.take(num.Sign() < 0, top, len(d.remaining(room[top:top], rest, d.twos-twos)))
}

// cancelRest returns num and d.rest without their common factor.
func (d *Divider) cancelRest(num *big.Int) (*big.Int, []big.Word) {
	g := new(big.Int).GCD(nil, nil, num, d.rest)
	return new(big.Int).Quo(num, g), g.Quo(d.rest, g).Bits()
}

// cancel divides x by what it shares with each factor, a word's worth at a time.
func (d *Divider) cancel(x []big.Word) []big.Word {
	shared, last := unit, -1 // the last prime of the factor before
	for i := range d.factors {
		f := &d.factors[i]
		if f.first == last { // or f would count that prime again
			x, shared = shared.Divide(x), unit
		}
		g := f.gcd(f.Residue(x))
		if overflows(shared.Value, g.Value) {
			x, shared = shared.Divide(x), unit
		}
		f.left, shared, last = f.Value*g.Inverse, shared.Times(g), f.first+f.primes-1
	}
	return shared.Divide(x)
}

// remaining writes 2^twos·rest times what is left of the factors over z, which
// has room for that, and returns it.
func (d *Divider) remaining(z, rest []big.Word, twos uint) []big.Word {
	zeros := int(twos / bits.UintSize)
	for range zeros {
		z = append(z, 0)
	}
	x, word := z[zeros:], uint(1)<<(twos%bits.UintSize)
	if rest != nil {
		x = append(x, rest...)
	}
	for i := range d.factors {
		if overflows(word, d.factors[i].left) {
			x, word = timesWord(x, word), 1
		}
		word *= d.factors[i].left
	}
	return z[:zeros+len(timesWord(x, word))]
}

// timesWord is limb.Mul, for which no words stand for 1.
func timesWord(x []big.Word, m uint) []big.Word {
	if len(x) == 0 {
		return append(x, big.Word(m))
	}
	return limb.Mul(x, m)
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
	if isLong(den) {
		return overLong(nums, den)
	}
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
