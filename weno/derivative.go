package weno

import (
	"math"

	"github.com/recon/recon/internal/fault"
)

// Derivative sets df to the conservative upwind derivative of a split flux
// f = plus + minus, for finite differences with spacing dx. plus travels to the
// right and minus to the left; either may be nil.
//
// Each input needs one more ghost cell than for [Scheme.Faces]: df[i] belongs to
// plus[i+Ghosts()+1], and len(plus) = len(df) + 2·(Ghosts()+1). df may not
// overlap an input.
//
// The inputs are point values of f, yet the scheme must be for [CellAverages]:
// f is the sliding average of the function whose face values are differenced.
// A scheme for [PointValues] would be of second order here, and is refused.
func (s *Scheme) Derivative(df, plus, minus []float64, dx float64) error {
	return s.DerivativeStrided(df, plus, minus, dx, 1)
}

// DerivativeStrided is [Scheme.Derivative] with neighbours stride apart, so
// that len(plus) = len(df) + 2·(Ghosts()+1)·stride.
func (s *Scheme) DerivativeStrided(df, plus, minus []float64, dx float64, stride int) error {
	if err := s.checkDerivative(df, plus, minus, dx, stride); err != nil {
		return err
	}
	// Put each cell's right flux in df. Then work backwards, so that the left
	// flux is still there when it is needed.
	var part, edge [512]float64
	perLength := 1 / dx
	fluxes := func(out []float64, first int) {
		switch window := len(out) + 2*s.Ghosts()*stride; {
		case minus == nil:
			s.engine.Run(nil, out, plus[first+stride:][:window], stride)
		case plus == nil:
			s.engine.Run(out, nil, minus[first+2*stride:][:window], stride)
		default:
			s.engine.Run(nil, out, plus[first+stride:][:window], stride)
			s.engine.Run(part[:len(out)], nil, minus[first+2*stride:][:window], stride)
			for i, x := range part[:len(out)] {
				out[i] += x
			}
		}
	}
	for start := 0; start < len(df); start += len(part) {
		fluxes(df[start:min(start+len(part), len(df))], start)
	}
	for i := len(df) - 1; i >= stride; i-- {
		df[i] = (df[i] - df[i-stride]) * perLength
	}
	for start, n := 0, min(stride, len(df)); start < n; start += len(edge) {
		left := edge[:min(len(edge), n-start)]
		fluxes(left, start-stride)
		for i, x := range left {
			df[start+i] = (df[start+i] - x) * perLength
		}
	}
	return nil
}

func (s *Scheme) checkDerivative(df, plus, minus []float64, dx float64, stride int) error {
	if err := s.check(); err != nil {
		return err
	}
	switch {
	case s.config.Data != CellAverages:
		return fault.Invalid("Derivative needs a scheme for CellAverages, although its inputs are point values; with PointValues it would be of second order")
	case !(dx > 0) || math.IsInf(dx, 1) || math.IsInf(1/dx, 1):
		return fault.Invalid("dx is %v; it must be positive and finite, as must 1/dx", dx)
	case plus == nil && minus == nil:
		return fault.Invalid("plus and minus are both nil; at least one is needed")
	case overlap(df, plus) || overlap(df, minus):
		return fault.Invalid("df overlaps an input; it needs its own memory")
	}
	if plus != nil {
		if err := checkLength("plus", plus, len(df), s.Ghosts()+1, stride); err != nil {
			return err
		}
	}
	if minus != nil {
		return checkLength("minus", minus, len(df), s.Ghosts()+1, stride)
	}
	return nil
}
