package frac

import "math/big"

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

// room returns an empty slice that can grow to n words. It is the start of the
// words that take will use next.
func (s *slab) room(n int) []big.Word {
	if len(s.words)-s.used < n {
		s.words, s.used = make([]big.Word, n*(1+min(len(s.rats)-s.taken, 128)/2)), 0 // n is often twice the need
	}
	return s.words[s.used:][:0:n]
}

// take returns the fraction whose numerator and denominator, in lowest terms,
// are the next num and den words.
func (s *slab) take(negative bool, num, den int) *big.Rat {
	if s.taken == len(s.rats) {
		s.rats, s.taken = make([]big.Rat, 1), 0
	}
	z, words := &s.rats[s.taken], s.words[s.used:]
	s.taken, s.used = s.taken+1, s.used+num+den
	*z = blank
	z.Denom().SetBits(words[num : num+den : num+den])
	if z.Num().SetBits(words[:num:num]); negative {
		z.Num().Neg(z.Num())
	}
	return z
}

// coprime returns num/den, which must be in lowest terms with den > 0.
func (s *slab) coprime(num, den *big.Int) *big.Rat {
	n, d := num.Bits(), den.Bits()
	_ = append(append(s.room(len(n)+len(d)), n...), d...)
	return s.take(num.Sign() < 0, len(n), len(d))
}

// Copy returns a copy of x.
func (s *slab) Copy(x *big.Rat) *big.Rat { return s.coprime(x.Num(), x.Denom()) }
