package kernel

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
)

// Limits on a Spec.
const (
	MaxOrder = 17
	MaxPower = 4 // keeps (1/tiny)^p times the data within float64

	// maxAmplification bounds Σ|d_k|, the factor by which split weights magnify
	// rounding errors. It is passed only next to a pole.
	maxAmplification = 1000
)

const (
	// tiny stands for ε → 0⁺ once the β are scaled to sum to about 1. It matters
	// only to a β so small that its substencil's value is the centre's, to
	// within √tiny of the largest difference.
	tiny = 0x1p-120
	// The least ε keeps the sum of the β from being zero. Both bounds are far
	// from any β of data between 1e-100 and 1e100.
	leastEpsilon, greatestEpsilon = 1e-290, 1e300
)

// A Spec names a scheme, and the points ∓Xi whose values are its outputs.
type Spec struct {
	Order   int
	Weights recon.Weighting
	Fold    int // 1 for cell averages, 0 for point values
	Epsilon float64
	Power   int // 0 means 2
	Xi      float64
}

func (s Spec) check() error {
	if err := fault.Order(s.Order, MaxOrder); err != nil {
		return err
	}
	if _, err := s.Weights.MarshalText(); err != nil {
		return err
	}
	if !(s.Epsilon >= 0) || math.IsInf(s.Epsilon, 1) {
		return fault.Invalid("epsilon is %v; it must be finite and at least 0", s.Epsilon)
	}
	return fault.Range("the power p", s.Power, 1, MaxPower)
}

// Describe returns the program for a scheme.
//
// It works on differences taken towards the centre, and subtracts its result
// from the centre value, so constant data come back unchanged. Reversing the
// data only reverses the list of differences. Mirrored substencils run through
// the same operations, so the two outputs then trade places bit for bit.
func Describe(s Spec) (*Program, error) {
	if s.Power = cmp.Or(s.Power, 2); s.Weights == recon.Linear {
		s.Power = min(s.Power, MaxPower) // it is not used
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	r := (s.Order + 1) / 2
	stencil, err := recon.MultipleReconstruction(r-1, r-1, s.Fold)
	if err != nil {
		return nil, err
	}
	d := &description{Spec: s, r: r}
	centre := d.differences()
	var offset func(side side) *Node
	if s.Weights == recon.Linear {
		offset, err = d.linear(stencil)
	} else {
		offset, err = d.nonlinear(stencil)
	}
	if err != nil {
		return nil, err
	}
	d.comment = "The left face, as the centre value minus a combination of the differences."
	lo := d.op(Sub, centre, offset(left))
	d.comment = "The right face is the mirror image."
	hi := d.op(Sub, centre, offset(right))
	return d.finish(r-1, lo, hi), nil
}

type description struct {
	builder
	Spec
	r     int
	table *recon.Table
	d     []*Node // the 2r-2 differences, left to right
}

// A side is a face. The constants are the right face's; the left sees every
// list reversed.
type side string

const left, right side = "lo", "hi"

func (s side) sees(list []*Node) []*Node {
	if s == left {
		list = slices.Clone(list)
		slices.Reverse(list)
	}
	return list
}

// substencil returns the true number of the substencil that the side sees as k.
func (d *description) substencil(s side, k int) int {
	if s == left {
		return d.r - 1 - k
	}
	return k
}

// window returns the differences of what the side sees as substencil k.
func (d *description) window(s side, k int) []*Node { return s.sees(d.d)[k : k+d.r-1] }

// differences sets d.d, and returns the centre value.
func (d *description) differences() *Node {
	u := make([]*Node, d.Order)
	for j := range u {
		u[j] = named(d.op(Cell), "u%d", j)
		u[j].Cell = j
	}
	d.comment = "Differences of neighbours, the inner minus the outer."
	for j := range d.Order - 1 {
		inner, outer := u[j+1], u[j]
		if j >= d.r-1 {
			inner, outer = outer, inner
		}
		d.d = append(d.d, named(d.op(Sub, inner, outer), "d%d", j))
	}
	return u[d.r-1]
}

func (d *description) linear(stencil recon.Stencil) (func(side) *Node, error) {
	exact, err := stencil.Coefficients(new(big.Rat).SetFloat64(d.Xi))
	if err != nil {
		return nil, err
	}
	factors := d.constants(newVector(exact).onDifferences(d.r - 1))
	return func(s side) *Node { return d.dot(factors, s.sees(d.d)) }, nil
}

func (d *description) nonlinear(stencil recon.Stencil) (func(side) *Node, error) {
	var err error
	if d.table, err = recon.NewTable(stencil, d.r-1, new(big.Rat).SetFloat64(d.Xi)); err != nil {
		return nil, err
	}
	w, err := d.weights(stencil, d.scaled(d.indicators()))
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(d.table.Weights, func(x *big.Rat) bool { return x.Sign() <= 0 }) {
		return d.mean(w, newVector(d.table.Weights)), nil
	}
	split, err := recon.SplitWeights(d.table.Weights)
	if err != nil {
		return nil, err
	}
	totals := newVector([]*big.Rat{split.PositiveTotal, new(big.Rat).Neg(split.NegativeTotal)})
	if size, _ := new(big.Rat).Add(split.PositiveTotal, split.NegativeTotal).Float64(); size/3 > maxAmplification {
		return nil, fault.NoWeights("the linear weights have a pole next to ±%v: their magnitudes sum to %.3g, and the limit is %d", d.Xi, size/3, maxAmplification)
	}
	factors := d.constants(totals)
	positive, negative := d.mean(w, newVector(split.Positive)), d.mean(w, newVector(split.Negative))
	return func(s side) *Node { return d.dot(factors, []*Node{positive(s), negative(s)}) }, nil
}

// indicators returns ε + β_k, in a unit that makes the first factor 1.
func (d *description) indicators() []*Node {
	d.comment = "Smoothness indicators, as sums of squares that start from epsilon, in a common unit."
	beta := make([]*Node, d.r)
	var unit *big.Float
	var epsilon *Node
	squares := func(k int, sum *Node, rows [][]*Node, xs []*Node, tag string) *Node {
		for i, row := range rows {
			x := named(d.dot(row, xs[i:]), "%s%d_%d", tag, k, i)
			sum = d.op(MulAdd, x, x, sum)
		}
		return sum
	}
	factors := func(form []vector) (rows [][]*Node) {
		for _, row := range cholesky(form, unit) {
			rows = append(rows, d.constants(row))
		}
		return rows
	}
	for k := range (d.r + 1) / 2 {
		mirror := d.r - 1 - k
		form := formOnDifferences(d.table.Smoothness[k], mirror)
		if k == 0 {
			unit = form[0][0]
			e, _ := quotient(number(d.Epsilon), unit).Float64()
			epsilon = d.constant(min(max(e, leastEpsilon), greatestEpsilon))
		}
		if k < mirror {
			rows := factors(form)
			if k == 0 {
				rows[0][0] = nil
			}
			beta[k] = named(squares(k, epsilon, rows, d.window(right, k), "s"), "beta%d", k)
			beta[mirror] = named(squares(mirror, epsilon, rows, d.window(left, k), "s"), "beta%d", mirror)
			continue
		}
		// The middle substencil is its own mirror image. Reversal keeps its even
		// part and only changes the sign of its odd part.
		var even, odd []*Node
		for j, xs := 0, d.window(right, k); j < k; j++ {
			even = append(even, d.op(Add, xs[j], xs[len(xs)-1-j]))
			odd = append(odd, d.op(Sub, xs[j], xs[len(xs)-1-j]))
		}
		sum := squares(k, epsilon, factors(parityPart(form, 1)), even, "even")
		beta[k] = named(squares(k, sum, factors(parityPart(form, -1)), odd, "odd"), "beta%d", k)
	}
	return beta
}

// folded returns xs[k] op xs[r-1-k] for each mirrored pair, then the middle one
// if op keeps it.
func (d *description) folded(op Op, xs []*Node) []*Node {
	var pairs []*Node
	for k := range d.r / 2 {
		pairs = append(pairs, d.op(op, xs[k], xs[d.r-1-k]))
	}
	if d.r%2 == 1 && op == Add {
		pairs = append(pairs, xs[d.r/2])
	}
	return pairs
}

// scaled brings the indicators near 1 or below, so that their products and
// powers stay in range at any magnitude of the data.
func (d *description) scaled(beta []*Node) []*Node {
	d.comment = "Only their ratios matter. Scale them to about 1, and keep them above 0."
	total := named(d.dot(make([]*Node, d.r), d.folded(Add, beta)), "total")
	scale, floor := named(d.op(Scale, total), "factor"), d.constant(tiny)
	b := make([]*Node, d.r)
	for k := range b {
		b[k] = named(d.op(MulAdd, beta[k], scale, floor), "b%d", k)
	}
	return b
}

// weights returns what multiplies each linear weight, up to a common factor.
func (d *description) weights(stencil recon.Stencil, b []*Node) ([]*Node, error) {
	d.comment = "What multiplies each linear weight, up to a common factor."
	var tau, plus *Node
	if d.Weights == recon.Z {
		c, _, err := stencil.ZCombination()
		if err != nil {
			return nil, err
		}
		op := Add // c is even or odd, and sums to 0
		if c[d.r-1].Sign() < 0 {
			op = Sub
		}
		factors := d.constants(newVector(c))
		factors[0] = nil
		if tau = d.dot(factors, d.folded(op, b)); d.Power%2 == 1 {
			tau = d.op(Abs, tau)
		}
		named(tau, "tau")
	}
	ratios, common := d.divideByEach(tau, b)
	switch {
	case d.Weights != recon.Z:
	case common == nil:
		plus = d.constant(1)
	default:
		plus = d.power(common, d.Power, nil)
	}
	w := make([]*Node, d.r)
	for k := range w {
		w[k] = named(d.power(ratios[k], d.Power, plus), "w%d", k)
	}
	return w, nil
}

// divideByEach returns common·x/b_k, where nil stands for 1. With few b, common
// is their product, and nothing is divided. With more, that could underflow, so
// each mirrored pair shares a division.
func (d *description) divideByEach(x *Node, b []*Node) (ratios []*Node, common *Node) {
	ratios = make([]*Node, d.r)
	if d.r <= 3 {
		outer := d.mul(b[0], b[d.r-1])
		if common = outer; d.r == 3 {
			ratios[1], x, common = d.mul(x, outer), d.mul(x, b[1]), d.mul(outer, b[1])
		}
		ratios[0], ratios[d.r-1] = d.mul(x, b[d.r-1]), d.mul(x, b[0])
		return ratios, common
	}
	if x == nil {
		x = d.constant(1)
	}
	for k := range d.r / 2 {
		shared := d.op(Div, x, d.mul(b[k], b[d.r-1-k]))
		ratios[k], ratios[d.r-1-k] = d.mul(shared, b[d.r-1-k]), d.mul(shared, b[k])
	}
	if d.r%2 == 1 {
		ratios[d.r/2] = d.op(Div, x, b[d.r/2])
	}
	return ratios, nil
}

// mean returns the mean of the substencils' offsets under the weights
// linear[k]·w[k]. The linear weights go into the offsets' constants.
func (d *description) mean(w []*Node, linear vector) func(side) *Node {
	var used []int
	var relative []*Node
	var factors, mapping [][]*Node
	for k, weight := range linear {
		if weight.Sign() == 0 {
			continue
		}
		used = append(used, k)
		share := quotient(weight, linear[used[0]])
		relative = append(relative, d.rounded(share))
		factors = append(factors, d.constants(newVector(d.table.Coefficients[k]).onDifferences(d.r-1-k).times(share)))
		mapping = append(mapping, d.mappingConstants(weight, share))
	}
	relative[0] = nil
	return func(s side) *Node {
		weights := make([]*Node, len(used))
		for i, k := range used {
			weights[i] = s.sees(w)[k]
		}
		if d.Weights == recon.Mapped {
			norm := named(d.op(Div, d.constant(1), d.dot(relative, weights)), "%s_norm", s)
			for i, k := range used {
				omega := named(d.mul(d.mul(relative[i], weights[i]), norm), "%s_js%d", s, d.substencil(s, k))
				weights[i] = named(d.mapped(omega, mapping[i]), "%s_w%d", s, d.substencil(s, k))
			}
		}
		total := named(d.dot(relative, weights), "%s_total", s)
		var sum *Node
		for i, k := range used {
			offset := named(d.dot(factors[i], d.window(s, k)), "%s_q%d", s, d.substencil(s, k))
			sum = d.mulAdd(weights[i], offset, sum)
		}
		return d.op(Div, sum, total)
	}
}

// mappingConstants returns the constants with which mapped computes Henrick's
// g(ω) = ω(d + d² + ω(ω - 3d)) / (d² + ω(1 - 2d)), divided by share.
func (d *description) mappingConstants(weight, share *big.Float) []*Node {
	if d.Weights != recon.Mapped {
		return nil
	}
	square := product(weight, weight)
	return d.constants(vector{
		product(number(3), weight), sum(weight, square),
		product(share, sum(number(1), product(number(-2), weight))), product(share, square),
	})
}

func (d *description) mapped(omega *Node, k []*Node) *Node {
	below := d.op(MulAdd, k[2], omega, k[3])
	return d.op(Div, d.mul(omega, d.op(MulAdd, omega, d.op(Sub, omega, k[0]), k[1])), below)
}
