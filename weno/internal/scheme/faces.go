package scheme

// A group is a set of linear weights, none negative, as one side sees them.
type group struct {
	total   *node     // multiplies the group's mean
	linear  []*node   // sum to 1
	scaled  []*node   // are the linear weights times a common factor
	factors [][]*node // of each substencil's differences in its offset, times its scaled weight
}

// weightsOfData returns the weights that the stencil's own data give, or nil if
// the rule is linear.
func (d *description) weightsOfData() []*node {
	if d.rule.weights == nil {
		return nil
	}
	return d.weights(d.arithmetic.indicators(d))
}

// weights returns what multiplies each linear weight, up to a common factor.
func (d *description) weights(b []*node) []*node {
	w := d.rule.weights(d, b)
	for k := range w {
		named(w[k], "w%d", k)
	}
	return w
}

// storeFaces writes both faces, under the weights w. An offset is the centre
// value minus a value at the face.
func (d *description) storeFaces(w []*node) {
	var offsets [2]*node
	for _, s := range sides() {
		for _, g := range d.constants.groups(d, s) {
			offsets[s] = d.MulAdd(g.total, d.meanOffset(s, w, g), offsets[s])
		}
		named(offsets[s], "%s_offset", s)
	}
	d.Comment("Each face is the centre value minus its offset." + d.guardRemark())
	for _, s := range sides() {
		d.Store(s.row(), named(d.Sub(d.centre, d.guarded(offsets[s])), "%s_face", s))
	}
}

// meanOffset returns the mean of the substencils' offsets, under the weights
// g.linear[k]·w[k].
func (d *description) meanOffset(s side, weights []*node, g group) *node {
	if weights == nil {
		d.Comment("The header's polynomial at each face, as its offset from the centre value, in the differences.")
		return d.Dot(g.factors[0], d.window(s, d.differences, 0))
	}
	w := make([]*node, len(weights))
	for k := range w {
		w[k] = weights[d.seenAs(s, k)]
	}
	if d.rule.adapt != nil {
		w = d.rule.adapt(d, s, w, g.linear)
	}

	d.Comment([...]string{left: d.meanRemark(), right: "The right face is the mirror image."}[s])
	total := named(d.Dot(g.scaled, w), "%s_total", s)
	sum := d.zero // so that the sum is never -0, which would change a constant -0
	for k, factors := range g.factors {
		offset := named(d.Dot(factors, d.window(s, d.differences, k)), "%s_q%d", s, d.seenAs(s, k))
		sum = d.MulAdd(w[k], offset, sum)
	}
	return d.Div(sum, total)
}

func (d *description) meanRemark() string {
	remark := "The left face. The factors in the total are its linear weights, each divided by that of the " +
		"rightmost substencil. q_k is the centre value minus substencil k's value at the face, times that " +
		"same factor. The offset is their weighted mean."
	if d.rule.fixed != nil {
		remark += centralRemark
	}
	return remark
}

// centralRemark tells a reader what the last substencil of a central scheme stands for.
const centralRemark = " For the whole stencil, the last k, the polynomial is its own, less the sum of C_j P_j " +
	"over the others, all divided by its C."

// needsGuard reports whether nothing before a result has turned an overflow into NaN.
func (d *description) needsGuard() bool {
	return d.rule.weights == nil || d.betaIsGiven || d.arithmetic.hidesOverflow()
}

// guarded returns x, but NaN for an infinity and 0 for -0.
func (d *description) guarded(x *node) *node {
	if !d.needsGuard() {
		return x
	}
	return d.Add(x, d.zeroIfFinite(x))
}

func (d *description) guardRemark() string {
	if !d.needsGuard() {
		return ""
	}
	return nanRemark
}
