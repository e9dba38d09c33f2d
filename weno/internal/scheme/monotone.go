package scheme

import "github.com/recon/recon/weno/internal/program"

// monotone returns the pass that clamps both faces as Suresh and Huynh do. For
// the right face, with s_j the second difference at cell j:
//
//	m(x, y) = minmod(4x - y, 4y - x, x, y)
//	A = {u₀, u₁, (u₀ + u₁ - m(s₀, s₁))/2}
//	B = {u₀, u₀ + α(u₀ - u₋₁), u₀ + (u₀ - u₋₁)/2 + (4/3) m(s₋₁, s₀)}
//
// The face is clamped to [max(min A, min B), min(max A, max B)]. Here each
// value is an offset, to be subtracted from u₀, and each s has the other sign.
func (d *description) monotone() *program.Program {
	d.differences(2, func() {})
	zero := d.Number(0, 1)
	d.Comment("Suresh and Huynh's limiter. Each bend is a second difference, negated. At each face, " +
		"the curve is minmod(4x - y, 4y - x, x, y) of the bends x and y beside it.")
	middle := program.Named(d.Op(program.Add, d.d[1], d.d[2]), "bend")
	var outer, curvature [2]*node
	for _, s := range []side{left, right} {
		x := sees(s, d.d)
		outer[s] = program.Named(d.Op(program.Sub, x[3], x[2]), "%s_bend", s)
		curvature[s] = program.Named(d.minmod(s, middle, outer[s]), "%s_curve", s)
	}
	probe := program.Named(d.MulAdd(d.Number(8, 1), middle, d.Op(program.Add, outer[left], outer[right])), "bends")
	overflow := program.Named(d.Op(program.Sub, probe, probe), "overflow") // 0, or NaN
	alpha := d.Setting("alpha", -d.spec.Monotone)
	var faces [2]*node
	for _, s := range []side{left, right} {
		d.Comment([...]string{"Clamp the left face. The paper's MD, UL and LC are the centre value minus median, upwind and curved.", "Clamp the right face."}[s])
		behind, ahead := sees(s, d.d)[1], sees(s, d.d)[2]
		median := program.Named(d.Mul(d.Number(1, 2), d.Op(program.Sub, ahead, curvature[s])), "%s_median", s)
		upwind := program.Named(d.Mul(alpha, behind), "%s_upwind", s)
		curved := program.Named(d.MulAdd(d.Number(4, 3), curvature[1-s], d.Mul(d.Number(-1, 2), behind)), "%s_curved", s)
		bound := func(outward, inward program.Op, name string) *node {
			offset := d.Op(outward, d.Op(inward, d.Op(outward, ahead, median), d.Op(outward, upwind, curved)), zero)
			return program.Named(d.Op(program.Sub, d.centre, offset), "%s_%s", s, name)
		}
		face := program.Named(d.Op(program.Sub, d.Load(program.Line(s)), overflow), "%s_free", s)
		faces[s] = d.Op(program.Min, bound(program.Min, program.Max, "most"), d.Op(program.Max, bound(program.Max, program.Min, "least"), face))
	}
	d.Store(program.Lo, faces[left])
	d.Store(program.Hi, faces[right])
	return d.Finish()
}

// minmod returns m(x, y): the median of 0 and the least and the greatest of its
// four numbers.
func (d *description) minmod(s side, x, y *node) *node {
	four := d.Number(4, 1)
	low, high := program.Named(d.Op(program.Min, x, y), "%s_low", s), program.Named(d.Op(program.Max, x, y), "%s_high", s)
	least := d.Op(program.Min, d.Op(program.MulSub, four, low, high), low)
	greatest := d.Op(program.Max, d.Op(program.MulSub, four, high, low), high)
	return d.Op(program.Max, least, d.Op(program.Min, greatest, d.Number(0, 1)))
}
