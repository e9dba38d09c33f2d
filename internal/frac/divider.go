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
	kept    []uint   // scratch
	rest    *big.Int // the denominator is 2^twos · Π factors · rest; nil for 1
}

// A factor is a word of the denominator: the product of primes[i]^counts[i].
type factor struct {
	limb.Odd
	primes  []prime // consecutive small ones
	counts  [factorSpan]uint8
	repeats bool // the factor before ends with the prime that starts this one
}

const factorSpan = 16

// gcd returns the greatest common divisor of f and w.
//
//go:noinline
func (f *factor) gcd(w uint) limb.Odd {
	g, primes := limb.Odd{Value: 1, Inverse: 1}, f.primes
	for i := range primes {
		p := &primes[i]
		for q, n := w*p.Inverse, f.counts[i%factorSpan]; q <= p.most && n > 0; q, n = q*p.Inverse, n-1 {
			g = g.Times(p.Odd)
		}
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
	first := 0 // of f's primes
	for i := 0; i < len(smallPrimes) && patience > 0 && !isOne(x); {
		p := &smallPrimes[i]
		g, count := p.strip(p.highest.Residue(x))
		if count == 0 {
			i, patience = i+1, patience-1
			continue
		}
		if f == nil || overflows(f.Value, g.Value) || i-first >= factorSpan {
			d.factors = append(d.factors, factor{Odd: unit, repeats: f != nil && i < first+len(f.primes)})
			f, first = &d.factors[len(d.factors)-1], i
		}
		x, f.Odd = g.Divide(x), f.Times(g)
		f.primes, f.counts[i-first] = smallPrimes[first:i+1], uint8(count)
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
	d.kept = d.kept[:0]
	rest := one
	if d.rest != nil {
		rest = new(big.Int).GCD(nil, nil, num, d.rest)
		num = new(big.Int).Quo(num, rest)
		rest.Quo(d.rest, rest)
	}
	twos := min(d.twos, num.TrailingZeroBits())
	top := limb.Rsh(d.room(len(num.Bits())+d.size), num.Bits(), twos)
	twos = d.twos - twos

	// What a factor shares with top, and what it keeps, wait until they fill a word.
	shared, kept := limb.Odd{Value: 1, Inverse: 1}, uint(1)<<(twos%bits.UintSize)
	for i := range d.factors {
		f := &d.factors[i]
		if f.repeats {
			top, shared = shared.Divide(top), unit
		}
		g := f.gcd(f.Residue(top))
		if overflows(shared.Value, g.Value) {
			top, shared = shared.Divide(top), unit
		}
		left := f.Value * g.Inverse
		if overflows(kept, left) {
			d.kept, kept = append(d.kept, kept), 1
		}
		shared, kept = shared.Times(g), kept*left
	}
	top = shared.Divide(top)

	bottom := top[len(top):][:1]
	bottom[0] = big.Word(kept)
	if rest != one || len(d.kept) > 0 || twos >= bits.UintSize {
		bottom = d.complete(bottom, rest, int(twos/bits.UintSize))
	}
	return d.take(num.Sign() < 0, top, bottom)
}

// complete multiplies a word by rest, by d.kept and by so many zero words, in
// place.
func (d *Divider) complete(z []big.Word, rest *big.Int, zeros int) []big.Word {
	word := uint(z[0])
	z = z[:zeros]
	clear(z)
	x := limb.Mul(append(z[zeros:], rest.Bits()...), word)
	for _, word := range d.kept {
		x = limb.Mul(x, word)
	}
	return z[:zeros+len(x)]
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
