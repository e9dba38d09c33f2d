package scheme

import (
	"math"

	"github.com/recon/recon/weno/internal/program"
)

// In float32, a β of data above 1e19 overflows, and one of data below 1e-19
// vanishes. So the differences are scaled before they are squared, and the
// weights are made of ratios that are at most 1. The offsets use the differences
// as they were, so nothing has to be scaled back.
const (
	// leastSpread bounds the scale factor. It is far below data of 1e-30.
	leastSpread = 1e-33
	// singleTiny is the least scaled β. Its root is below the rounding of the
	// largest difference, and its square is still a normal float32, which a
	// compiler that reorders products needs.
	singleTiny = rootTiny * rootTiny
	rootTiny   = 4e-9
	// roundoff is that of a float32. A τ that cancels to less, relative to the β, is
	// noise. If it were left at 0, it would turn off the limiting on data such as
	// 0, 1, 1, 1, 1e-9, where neither the exact τ nor any near it does.
	roundoff = 6e-8
)

// singleIndicators returns ε + β_k, times a common factor that brings the
// largest near 1.
func (d *description) singleIndicators() []*node {
	d.Comment("Scale the differences to about 1, so that their squares stay in range.")
	var sizes []*node
	for _, x := range d.d {
		sizes = append(sizes, d.Op(program.Abs, x))
	}
	root := d.Setting("root_epsilon", math.Sqrt(d.spec.Epsilon))
	floor := root
	if root.Value < leastSpread {
		floor = d.Setting("least_spread", leastSpread)
	}
	largest := program.Named(d.Fold(program.Max, sizes...), "largest")
	// A maximum in place of this sum would keep gcc from vectorising the loop.
	factor := program.Named(d.Op(program.Scale, d.Op(program.Add, largest, floor)), "factor")

	unscaled := d.d
	defer func() { d.d = unscaled }()
	d.d = nil
	for j, x := range unscaled {
		d.d = append(d.d, program.Named(d.Mul(x, factor), "scaled%d", j))
	}
	if root.Value < 0x1p-126 { // no normal float32, and far below the rounding of any data
		return d.constants.indicators(d, d.Setting("tiny", singleTiny))
	}
	// Adding the guard before the square keeps a compiler from squaring the factor.
	root = program.Named(d.MulAdd(root, factor, d.Setting("root_tiny", rootTiny)), "scaled_root")
	return d.constants.indicators(d, program.Named(d.Mul(root, root), "scaled_epsilon"))
}

// divideLeastByEach is divideByEach with common = least/max(least, |τ|), where
// least is the least b. Then common and the ratios are at most 1, and one is 1.
func (d *description) divideLeastByEach(tau *node, b []*node, use func(k int, ratio, common *node)) {
	least := program.Named(d.Fold(program.Min, b...), "least")
	above, common := least, (*node)(nil)
	if tau != nil {
		noise := program.Named(d.Mul(d.Setting("roundoff", roundoff), d.Op(program.Add, b[0], b[len(b)-1])), "tau_noise")
		tau = program.Named(d.Op(program.Max, d.Op(program.Abs, tau), noise), "tau")
		common = program.Named(d.Op(program.Div, least, d.Op(program.Max, least, tau)), "common")
		above = program.Named(d.Op(program.Min, least, tau), "common_tau")
	}
	for k := range b {
		use(k, program.Named(d.Op(program.Div, above, b[k]), "r%d", k), common)
	}
}
