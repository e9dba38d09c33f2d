package frac

import (
	"math/big"
	"slices"
)

// A slab hands out fractions from shared allocations. No two of them overlap,
// so each belongs to its caller alone.
type slab struct {
	rats        []big.Rat
	words       []big.Word
	taken, used int // of each
}

// blank is a big.Rat whose Denom is a reference. To make one so by any method
// of math/big would allocate a denominator, only for it to be replaced.
var blank = *big.NewRat(0, 1)

// room returns an empty slice that can grow to n words, or more, which belong
// to no fraction yet.
func (s *slab) room(n int) []big.Word {
	if len(s.words)-s.used < n { // n is a bound, and often twice the need
		others := min(max(0, len(s.rats)-s.taken-1), 96)
		s.words, s.used = make([]big.Word, n+others*max(2, n*2/3)), 0
	}
	return s.words[s.used:s.used]
}

// take returns the fraction of num and den, which are in lowest terms, and follow
// each other from the start of the room.
func (s *slab) take(negative bool, num, den []big.Word) *big.Rat {
	if s.taken == len(s.rats) {
		s.rats, s.taken = make([]big.Rat, 1), 0
	}
	z := &s.rats[s.taken]
	s.taken, s.used = s.taken+1, s.used+len(num)+len(den)
	*z = blank
	z.Denom().SetBits(slices.Clip(den))
	if z.Num().SetBits(slices.Clip(num)); negative {
		z.Num().Neg(z.Num())
	}
	return z
}

// coprime returns num/den, which must be in lowest terms with den > 0.
func (s *slab) coprime(num, den *big.Int) *big.Rat {
	top := append(s.room(len(num.Bits())+len(den.Bits())), num.Bits()...)
	return s.take(num.Sign() < 0, top, append(top[len(top):], den.Bits()...))
}

// Copy returns a copy of x.
func (s *slab) Copy(x *big.Rat) *big.Rat { return s.coprime(x.Num(), x.Denom()) }
