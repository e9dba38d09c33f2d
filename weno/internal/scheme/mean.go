package scheme

import "github.com/recon/recon/weno/internal/program"

// A group is a set of linear weights, none negative, as one side sees them.
type group struct {
	total   *node     // multiplies the group's mean; nil for 1
	linear  []*node   // up to a common factor, unless the rule adapts its weights
	shares  []*node   // if not nil, what adapt gets in place of linear, which is then a multiple
	factors [][]*node // of each substencil's differences in its offset, times its linear weight
}

// mean returns the mean of the substencils' offsets, which are the centre value
// minus their values, under the weights g.linear[k]·w[k].
func (d *description) mean(s side, w []*node, g group) *node {
	if w != nil && d.rule.adapt != nil {
		shares := g.shares
		if shares == nil {
			shares = g.linear
		}
		w = d.rule.adapt(d, s, w, shares)
	}
	d.Cut()
	if w == nil {
		d.Comment([...]string{"Each face is the centre value minus a combination of the differences.", ""}[s])
		return d.Dot(g.factors[0], d.window(s, 0))
	}
	d.Comment([...]string{
		"Each q is the centre value minus a substencil's value at the left face, times its linear weight. " +
			"Those are the factors in the total.",
		"The right face is the mirror image.",
	}[s])
	total := program.Named(d.Dot(g.linear, w), "%s_total", s)
	sum := d.Number(0, 1) // so that the sum is never -0, which would change a constant -0
	for k, factors := range g.factors {
		offset := program.Named(d.Dot(factors, d.window(s, k)), "%s_q%d", s, s.number(k, len(w)))
		sum = d.MulAdd(w[k], offset, sum)
	}
	return d.Op(program.Div, sum, total)
}
