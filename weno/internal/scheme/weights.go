package scheme

import (
	"math"
	"math/big"

	"github.com/recon/recon/weno/internal/program"
)

const (
	// tiny stands for ε → 0⁺ once the largest β is scaled to about 1. It matters
	// only to a β so small that its substencil's value is the centre's, to
	// within √tiny of the largest difference.
	tiny = 1e-36
	// leastEpsilon keeps the largest β from being zero. It is far below any β of
	// data above 1e-100.
	leastEpsilon = 1e-290
)

// indicators returns ε + β_k, up to a common factor, in a range that is safe for
// the weights.
func (d *description) indicators() []*node {
	if d.spec.Single {
		return d.singleIndicators()
	}
	beta := d.constants.indicators(d, d.Setting("epsilon", min(max(d.spec.Epsilon*float64(d.unit), leastEpsilon), math.MaxFloat64)))
	d.Cut()
	return d.scaled(beta)
}

// weights returns what multiplies each linear weight, up to a common factor.
func (d *description) weights(b []*node) []*node {
	d.Comment(d.rule.formula)
	tau := d.tau(b)
	d.Cut()
	w := make([]*node, len(b))
	d.divideByEach(tau, b, func(k int, ratio, common *node) { w[k] = d.rule.weight(d, ratio, common) })
	if d.rule.reweigh != nil {
		w = d.rule.reweigh(d, w)
	}
	for k := range w {
		program.Named(w[k], "w%d", k)
	}
	return w
}

// scaled brings the indicators near 1 or below, so that their products and
// powers stay in range at any magnitude of the data. An indicator that has
// overflowed meets a factor of 0, and becomes NaN.
func (d *description) scaled(beta []*node) []*node {
	d.Comment("Only their ratios matter. Scale the largest to about 1; tiny keeps the rest above 0.")
	largest := program.Named(d.Fold(program.Max, beta...), "largest")
	factor, floor := program.Named(d.Op(program.Scale, largest), "factor"), d.Setting("tiny", d.floor())
	b := make([]*node, len(beta))
	for k := range b {
		b[k] = program.Named(d.MulAdd(beta[k], factor, floor), "b%d", k)
	}
	return b
}

// floor returns the least scaled β. On a stretched grid the largest β can be 1e30
// times the square of any difference, so there it is as low as the power allows.
func (d *description) floor() float64 {
	if _, onGrid := d.constants.(grid); !onGrid || d.small() || d.spec.Power == MaxPower {
		return tiny
	}
	if d.spec.Power <= 2 {
		return 1e-72
	}
	return 1e-48 // TENO's sixth power stays finite too
}

// tau returns Σ c_k b_k, which is τ but for its sign, or nil if the rule has none.
func (d *description) tau(b []*node) *node {
	c := d.contrast
	if c == nil {
		return nil
	}
	op := program.Add // c is even or odd, starts with 1, and sums to 0
	if c[len(c)-1].Sign() < 0 {
		op = program.Sub
	}
	var tau *node
	for k, pair := range d.paired(op, b) {
		if k == 0 {
			tau = pair
		} else if c[k].Sign() != 0 {
			tau = d.MulAdd(d.Rational(new(big.Rat).Set(c[k])), pair, tau)
		}
	}
	return tau
}

// paired returns xs[k] op its mirror image for each mirrored pair, then the
// middle one if op keeps it.
func (d *description) paired(op program.Op, xs []*node) []*node {
	var pairs []*node
	for k := range len(xs) / 2 {
		pairs = append(pairs, d.Op(op, xs[k], xs[len(xs)-1-k]))
	}
	if len(xs)%2 == 1 && op == program.Add {
		pairs = append(pairs, xs[len(xs)/2])
	}
	return pairs
}

// divideByEach hands each ratio common·|tau|/b_k to use, where nil stands for 1.
// With few b, common is their product, and nothing is divided. With more, that
// could underflow, so each mirrored pair shares a division.
func (d *description) divideByEach(tau *node, b []*node, use func(k int, ratio, common *node)) {
	if d.spec.Single {
		d.divideLeastByEach(tau, b, use)
		return
	}
	magnitude := func() *node {
		if tau == nil || d.spec.Power%2 == 0 && d.rule.reweigh == nil {
			return program.Named(tau, "tau") // an even power loses the sign
		}
		return program.Named(d.Op(program.Abs, tau), "tau")
	}
	last := len(b) - 1
	if d.small() {
		x, outer := magnitude(), program.Named(d.Mul(b[0], b[last]), "outer")
		common := outer
		if last == 2 {
			common = program.Named(d.Mul(outer, b[1]), "common")
			use(1, program.Named(d.Mul(x, outer), "r1"), common)
			x = program.Named(d.Mul(x, b[1]), "inner")
		}
		use(0, program.Named(d.Mul(x, b[last]), "r0"), common)
		use(last, program.Named(d.Mul(x, b[0]), "r%d", last), common)
		return
	}
	for k := 0; 2*k <= last; k++ {
		d.Cut()
		x := magnitude()
		if x == nil {
			x = d.Number(1, 1)
		}
		if 2*k == last {
			use(k, program.Named(d.Op(program.Div, x, b[k]), "r%d", k), nil)
			break
		}
		shared := program.Named(d.Op(program.Div, x, d.Mul(b[k], b[last-k])), "pair%d", k)
		use(k, program.Named(d.Mul(shared, b[last-k]), "r%d", k), nil)
		use(last-k, program.Named(d.Mul(shared, b[k]), "r%d", last-k), nil)
	}
}

// commonPower returns common^p, where nil stands for 1, and computes it once.
func (d *description) commonPower(common *node, p int) *node {
	if common == nil {
		return d.Number(1, 1)
	}
	if d.powers[common] == nil {
		d.powers[common] = program.Named(d.Power(common, p, nil), "base")
	}
	return d.powers[common]
}
