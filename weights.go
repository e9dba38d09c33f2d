package recon

import (
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

func (n nodes) checkLevel(level int) error {
	if n.cells() < 3 {
		return fault.Invalid("substencils need a stencil of at least 3 cells; this has %d", n.cells())
	}
	if level < 1 || level > n.cells()-2 {
		return fault.Invalid("level is %d; for %d cells it must be from 1 to %d", level, n.cells(), n.cells()-2)
	}
	return nil
}

// checkWeights checks the arguments of all that needs weights at a point.
func (n nodes) checkWeights(level int) error {
	return firstError(n.checkLevel(level), checkCells(n.cells(), MaxTableCells, "weights and tables"))
}

// Substencils returns the level+1 substencils of section 6.1, left to right.
// Each has level fewer cells than s, and the level is from 1 to M-1.
func (s Stencil) Substencils(level int) ([]Stencil, error) {
	if err := s.nodes().checkLevel(level); err != nil {
		return nil, err
	}
	subs := make([]Stencil, level+1)
	for k := range subs {
		subs[k] = Stencil{s.left - k, s.right - level + k, s.fold}
	}
	return subs, nil
}

// A ratio is a rational function that may not be in lowest terms.
type ratio struct{ num, den zpoly.Poly }

func (a ratio) minus(b ratio) ratio {
	return ratio{zpoly.Combine(one, a.num.Mul(b.den), big.NewInt(-1), b.num.Mul(a.den)), a.den.Mul(b.den)}
}

// A span is a substencil: the cells from first up to, but without, end.
type span struct{ first, end int }

func (s span) cells() int { return s.end - s.first }

// windows returns the substencils of a level.
func (n nodes) windows(level int) []span {
	spans := make([]span, level+1)
	for k := range spans {
		spans[k] = span{k, k + n.cells() - level}
	}
	return spans
}

// tails returns the sums σ_k + σ_(k+1) + …, for k ≥ 1.
//
// The paper's recurrence has poles at intermediate levels; this route has none.
// Let ω be zero on the nodes that substencils k-1 and k share, and let F be ω to
// the right of those nodes and 0 to the left. The substencils before k see 0,
// and the others reproduce ω. So the whole stencil's polynomial for F, over the
// fold-th derivative of ω, is the sum wanted. That denominator has only real,
// simple roots: its data are zero on as many cells as its degree.
//
// Left of the middle, TENO's later substencils may be too short to reproduce ω.
// There the same argument holds in the mirror, for ω - F, and gives the same sum.
func (n nodes) tails(spans []span) []ratio {
	return n.derivedTails(spans, n.derivation(n.fold, n.cells()))
}

// derivedTails returns the tails, with d in place of the fold-th derivative.
func (n nodes) derivedTails(spans []span, d derivation) []ratio {
	whole := n.lagrange(zpoly.FromRoots(n.at), d, 0, spans[0].end)
	tails, row := make([]ratio, len(spans)-1), whole.rows[spans[0].end]
	size := len(n.at) * (n.at.BitLen() + 1) // of ω at a node
	nums := zpoly.NewMatrix(len(tails), len(row), row.BitLen()+size)
	work := zpoly.New(3, size)
	value, next, t := &work[0], &work[1], &work[2]
	for k := range tails {
		first, end := spans[k+1].first, spans[k].end
		omega := n.window(first, end-first).nulls(n.radial + 1)[n.radial]
		for cell := end; cell < n.cells(); cell++ {
			value.SetInt64(0)
			for m := len(omega) - 1; m >= 0; m-- {
				zpoly.AddProduct(next.Set(&omega[m]), value, &n.at[cell+n.fold], t)
				value, next = next, value
			}
			nums[k].AddMul(whole.rows[cell], value, t)
		}
		tails[k] = ratio{nums[k], d.of(omega)}
		tails[k].den.MulScalar(whole.den) // which the numerators lack
	}
	return tails
}

// near returns a ratio that equals the tail a at a point, given a test for
// zeros there, and whose denominator is not zero there. It reports false at a
// pole. The denominator's roots are simple, so l'Hôpital's rule is needed once.
func (a ratio) near(annuls func(zpoly.Poly) bool) (ratio, bool) {
	if !annuls(a.den) {
		return a, true
	}
	return ratio{a.num.Derivative(1), a.den.Derivative(1)}, annuls(a.num)
}

// differences returns the weights, given their tails.
func differences(tails []ratio) []ratio {
	weights := make([]ratio, len(tails)+1)
	last := ratio{zpoly.Of(1), zpoly.Of(1)}
	for k, tail := range tails {
		weights[k], last = last.minus(tail), tail
	}
	weights[len(tails)] = last
	return weights
}

func poleError(at any) error {
	return fault.NoWeights("the linear weights have a pole at %v, so they do not exist there", at)
}

// Weights returns the linear weights σ_k at xi (section 6.1). They sum to 1,
// and combine the polynomials of [Stencil.Substencils] into that of s. At a
// pole of any of them, the error is [ErrNoWeights].
func (s Stencil) Weights(level int, xi *big.Rat) ([]*big.Rat, error) {
	n := s.nodes()
	if err := firstError(n.checkWeights(level), checkRat("xi", xi)); err != nil {
		return nil, err
	}
	return n.weights(n.windows(level), xi)
}

func (n nodes) weights(spans []span, x *big.Rat) ([]*big.Rat, error) {
	d := n.derivation(n.fold, n.cells())
	tails := n.derivedTails(spans, d.at(0, x))
	var slopes []ratio
	for k, tail := range tails {
		if tail.den[0].Sign() != 0 {
			continue
		}
		if tail.num[0].Sign() != 0 {
			return nil, poleError(x.RatString())
		}
		if slopes == nil { // for l'Hôpital's rule, as in near
			slopes = n.derivedTails(spans, d.at(1, x))
		}
		tails[k] = slopes[k]
	}
	weights := make([]*big.Rat, len(spans))
	work := zpoly.New(3, 2*max(tails[0].num.BitLen(), tails[0].den.BitLen()))
	top, bottom, t := &work[0], &work[1], &work[2]
	lastNum, lastDen := one, one
	for k, tail := range tails {
		num, den := &tail.num[0], &tail.den[0]
		weights[k] = frac.Over(top.Sub(top.Mul(lastNum, den), t.Mul(num, lastDen)), bottom.Mul(lastDen, den))
		lastNum, lastDen = num, den
	}
	weights[len(tails)] = frac.Over(lastNum, lastDen)
	return weights, nil
}

// A Split writes weights, some of them negative, as
//
//	σ_k = PositiveTotal·Positive[k] - NegativeTotal·Negative[k].
//
// Each group sums to 1 and has no negative member.
type Split struct {
	Positive      []*big.Rat `json:"positive"`
	Negative      []*big.Rat `json:"negative"`
	PositiveTotal *big.Rat   `json:"positive_total"`
	NegativeTotal *big.Rat   `json:"negative_total"`
}

// SplitWeights splits weights as Shi, Hu and Shu do, with θ = 3: before they are
// normalised, the groups are (3|σ_k| + σ_k)/2 and (3|σ_k| - σ_k)/2.
func SplitWeights(weights []*big.Rat) (*Split, error) {
	if err := fault.Range("the number of weights", len(weights), 1, MaxCells); err != nil {
		return nil, err
	}
	for k, w := range weights {
		if w == nil {
			return nil, fault.Invalid("weights[%d] is nil; it must be a number", k)
		}
	}
	nums, den, ok := frac.CommonWithin(weights, MaxSplitBits)
	if !ok {
		return nil, fault.Limit("over their common denominator, the weights take more than the limit of %d bits", MaxSplitBits)
	}
	if len(nums.Trim()) == 0 {
		return nil, fault.Invalid("the weights are all zero; at least one must not be")
	}
	group := func(doubled int) ([]*big.Rat, *big.Rat) {
		parts, total := nums.Clone(), new(big.Int)
		for k := range parts {
			if parts[k].Abs(&parts[k]); nums[k].Sign() == doubled {
				parts[k].Lsh(&parts[k], 1)
			}
			total.Add(total, &parts[k])
		}
		return frac.Vector(parts, total), new(big.Rat).SetFrac(total, den)
	}
	var split Split
	split.Positive, split.PositiveTotal = group(1)
	split.Negative, split.NegativeTotal = group(-1)
	return &split, nil
}
