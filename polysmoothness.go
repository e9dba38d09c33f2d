package recon

import (
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/zpoly"
)

// Smoothness returns Jiang and Shu's indicator of p on an interval (section 6.2):
//
//	β = Σ Δx^(2k-1) ∫ p^(k)(x)² dx,  for every k ≥ 1, where Δx = to - from > 0.
//
// For a polynomial in ξ, cell i is from -1/2 to 1/2. The limits are [MaxDegree],
// [MaxPolyBits] and [MaxPolySize].
func (p Poly) Smoothness(from, to *big.Rat) (*big.Rat, error) {
	if err := firstError(checkRat("from", from), checkRat("to", to), p.check()); err != nil {
		return nil, err
	}
	if from.Cmp(to) >= 0 {
		return nil, fault.Invalid("the interval is from %s to %s; its end must lie after its start", from.RatString(), to.RatString())
	}
	ends, den, err := checkInterval(p.Degree(), from, to)
	if err != nil {
		return nil, err
	}
	if p.Degree() < 1 {
		return new(big.Rat), nil
	}
	inXi := family{[]zpoly.Poly{p.num}, p.denom()}.onCell(&ends[0], &ends[1], den)
	q, g := inXi.rows[0], sobolev(len(p.num), len(p.num))
	sum := zpoly.Dot(new(big.Int), g.times(make(zpoly.Poly, len(q)), q), q, new(big.Int))
	return new(big.Rat).SetFrac(sum, product(g.den, product(inXi.den, inXi.den))), nil
}
