package scheme

import "github.com/recon/recon/weno/internal/program"

// Bound returns Zhang and Shu's scaling of both faces towards the mean, which
// is the input. Its Params are the lower bound, the upper bound, and -w/(1 - 2w),
// which takes the sum of the faces' offsets to that of the inner point.
func Bound() *program.Program {
	var b program.Builder
	lower, upper, toInner := b.Param(new(float64), nil), b.Param(new(float64), nil), b.Param(new(float64), nil)
	zero, one := b.Number(0, 1), b.Number(1, 1)
	faces, mean := []*node{b.Load(program.Lo), b.Load(program.Hi)}, b.Load(program.Input)
	offsets := []*node{b.Op(program.Sub, faces[0], mean), b.Op(program.Sub, faces[1], mean)}
	sum := b.Op(program.Add, offsets[0], offsets[1])
	inner := b.Mul(toInner, sum)
	// The three offsets balance, so rise and fall are at least 0. Where the mean
	// is outside, a room is negative, and so is its θ.
	rise := b.Op(program.Abs, b.Fold(program.Max, offsets[0], offsets[1], inner))
	fall := b.Op(program.Abs, b.Fold(program.Min, offsets[0], offsets[1], inner))
	fit := func(room, need *node) *node {
		return b.Op(program.IfLess, room, need, b.Op(program.Div, room, need), one)
	}
	theta := b.Op(program.Min, fit(b.Op(program.Sub, upper, mean), rise), fit(b.Op(program.Sub, mean, lower), fall))
	theta = b.Op(program.Sub, theta, b.Op(program.Sub, sum, sum)) // NaN unless the faces are finite
	for i, face := range faces {
		face = b.Op(program.IfLess, theta, one, b.MulAdd(theta, offsets[i], mean), face)
		face = b.Op(program.Min, upper, b.Op(program.Max, lower, face)) // against rounding
		faces[i] = b.Op(program.IfLess, zero, theta, face, mean)
	}
	b.Store(program.Lo, faces[0])
	b.Store(program.Hi, faces[1])
	return b.Finish()
}
