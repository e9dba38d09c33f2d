package zpoly

import (
	"math/big"
	"math/bits"
)

// RemWord returns |x| mod m.
func RemWord(x *big.Int, m uint) (r uint) {
	words := x.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		_, r = bits.Div(r, uint(words[i]), m)
	}
	return r
}

// QuoWord divides x by m in place.
func QuoWord(x *big.Int, m uint) {
	words := x.Bits()
	var q, r uint
	for i := len(words) - 1; i >= 0; i-- {
		q, r = bits.Div(r, uint(words[i]), m)
		words[i] = big.Word(q)
	}
	setMagnitude(x, words)
}

// MulWord multiplies x by m > 0 in place.
func MulWord(x *big.Int, m uint) {
	words := x.Bits()
	var carry uint
	for i, w := range words {
		hi, lo := bits.Mul(uint(w), m)
		lo, c := bits.Add(lo, carry, 0)
		words[i], carry = big.Word(lo), hi+c
	}
	if carry != 0 {
		setMagnitude(x, append(words, big.Word(carry)))
	}
}

func setMagnitude(x *big.Int, words []big.Word) {
	negative := x.Sign() < 0
	if x.SetBits(words); negative {
		x.Neg(x)
	}
}
