package scheme

import (
	"math/big"

	"github.com/recon/recon/weno/internal/program"
)

func (u *uniform) indicators(d *description, epsilon *node) []*node {
	d.Comment("Jiang and Shu's smoothness indicators, as sums of squares. They start from epsilon, or from a guard that keeps them above 0.")
	beta := make([]*node, len(d.substencils))
	for k, f := range u.forms {
		d.cutUnlessSmall()
		mirror := len(beta) - 1 - k
		switch xs := d.window(right, k); {
		case k < mirror:
			both := d.squares(f, []*node{epsilon, epsilon}, []int{k, mirror}, "term", d.Aliases(xs), d.Aliases(d.window(left, k)))
			beta[k], beta[mirror] = both[0], both[1]
		case f.odd == nil:
			beta[k] = d.squares(f, []*node{epsilon}, []int{k}, "term", xs)[0]
		default:
			// The middle substencil is its own mirror image. Reversal keeps its
			// even part and only changes the sign of its odd part.
			sum := d.squares(f, []*node{epsilon}, []int{k}, "even", d.paired(program.Add, xs))
			beta[k] = d.squares(form{rows: f.odd}, sum, []int{k}, "odd", d.paired(program.Sub, xs))[0]
		}
	}
	for k := range beta {
		program.Named(beta[k], "beta%d", k)
	}
	return beta
}

// squares adds the form f of each list of variables to the matching sum. The
// lists advance in step, so that each constant is fetched once.
func (d *description) squares(f form, sums []*node, numbers []int, tag string, lists ...[]*node) []*node {
	for i, square := range f.classic {
		for l, xs := range lists {
			x := program.Named(d.combination(square.Row, xs), "%s%d", [...]string{"slope", "curve"}[i], numbers[l])
			sums[l] = d.MulAdd(d.Mul(d.unlessOne(new(big.Rat).Mul(square.Weight, big.NewRat(d.unit, 1))), x), x, sums[l])
		}
	}
	for i, row := range f.rows {
		terms := make([]*node, len(lists))
		for j := range row {
			factor := d.Param(&row[j], nil)
			for l, xs := range lists {
				terms[l] = d.MulAdd(factor, xs[i+j], terms[l])
			}
		}
		for l, x := range terms {
			sums[l] = d.MulAdd(program.Named(x, "%s%d_%d", tag, numbers[l], i), x, sums[l])
		}
	}
	return sums
}

// combination returns a row of a classic square, which is 1 alone, or ends in
// ±1 or 3 after -1 or 1.
func (d *description) combination(row []*big.Rat, xs []*node) *node {
	switch {
	case len(xs) == 1:
		return xs[0]
	case d.unlessOne(row[1]) != nil:
		return d.Op(program.MulSub, d.Rational(row[1]), xs[1], xs[0])
	case row[0].Sign() < 0:
		return d.Op(program.Sub, xs[1], xs[0])
	}
	return d.Op(program.Add, xs[0], xs[1])
}

// unlessOne returns the constant x, or nil for 1.
func (d *description) unlessOne(x *big.Rat) *node {
	if x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == 1 {
		return nil
	}
	return d.Rational(x)
}
