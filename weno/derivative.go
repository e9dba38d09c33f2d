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
	var work []float64
	if len(df) < 48 { // only the memory in use is cleared
		work = make([]float64, 2*128)
	} else {
		work = make([]float64, 2*1088)
	}
	fluxes, part := work[:len(work)/2], work[len(work)/2:]
	// rightFluxes sets out to the fluxes at the right faces of the cells from first.
	rightFluxes := func(out []float64, first int) {
		switch {
		case minus == nil:
			s.faces.Run(nil, out, plus[first+stride:], stride)
		case plus == nil:
			s.faces.Run(out, nil, minus[first+2*stride:], stride)
		default:
			s.faces.Run(nil, out, plus[first+stride:], stride)
			s.faces.Run(part[:len(out)], nil, minus[first+2*stride:], stride)
			s.sum.Run(nil, out, part, 0)
		}
	}
	// Go down strips of columns that fit in the memory, with the fluxes of one
	// row kept for the next. A strip that is a whole row takes many rows at once.
	width, step, most := stride, len(fluxes)-stride, len(fluxes)-stride
	if stride > len(fluxes)/2 {
		width, step, most = len(fluxes)/2, stride, len(fluxes)/2
	}
	for column := 0; column < min(stride, len(df)); column += width {
		if width < stride {
			most = min(width, stride-column)
		}
		for start := column; start < len(df); start += step {
			count := min(most, len(df)-start)
			switch {
			case start > column:
				copy(fluxes[:width], fluxes[len(fluxes)-width:])
				rightFluxes(fluxes[width:][:count], start)
			case width == stride && count >= stride: // the two rows join up
				rightFluxes(fluxes[:width+count], start-stride)
			default:
				rightFluxes(fluxes[:min(width, count)], start-stride)
				rightFluxes(fluxes[width:][:count], start)
			}
			s.difference.RunWith(nil, df[start:][:count], fluxes, width, []float64{1 / dx})
		}
	}
	return nil
}

func (s *Scheme) checkDerivative(df, plus, minus []float64, dx float64, stride int) error {
	if err := s.checkUniform("Derivative", "a difference of fluxes has its order only on even spacing; use Faces, or map the grid to an even one"); err != nil {
		return err
	}
	switch {
	case s.spec.Fold != 1:
		return fault.Invalid("Derivative needs a scheme for CellAverages, although its inputs are point values; with PointValues it would be of second order")
	case !(dx > 0) || math.IsInf(dx, 1) || math.IsInf(1/dx, 1):
		return fault.Invalid("dx is %v; it must be positive and finite, as must 1/dx", dx)
	case plus == nil && minus == nil:
		return fault.Invalid("plus and minus are both nil; at least one is needed")
	case overlap(df, plus) || overlap(df, minus):
		return fault.Invalid("df overlaps an input; it needs its own memory")
	}
	if plus != nil {
		if err := checkLength("plus", plus, len(df), 2*s.Ghosts()+2, stride); err != nil {
			return err
		}
	}
	if minus != nil {
		return checkLength("minus", minus, len(df), 2*s.Ghosts()+2, stride)
	}
	return nil
}
