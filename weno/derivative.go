package weno

import (
	"math"
	"unsafe"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno/internal/engine"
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
	d := derivative{Scheme: s, df: df, plus: plus, minus: minus, perDx: 1 / dx, stride: stride}
	if len(df) <= len(shortFluxes{})/2 {
		differentiate[shortFluxes](&d)
	} else {
		differentiate[longFluxes](&d)
	}
	return nil
}

// Memory for fluxes comes in two sizes, as Go clears the whole of one. A call needs
// two of them, and the longer two take half of a first-level cache of 32 KB.
type (
	shortFluxes [96]float64
	longFluxes  [1088]float64
)

// A derivative is the arguments of DerivativeStrided.
type derivative struct {
	*Scheme
	df, plus, minus []float64
	perDx           float64
	stride          int
}

// differentiate goes down strips of columns that fit in the memory, with the fluxes
// of one row kept for the next. A strip that is a whole row takes many rows at once.
func differentiate[Fluxes shortFluxes | longFluxes](d *derivative) {
	var memory [2]Fluxes
	fluxes := unsafe.Slice(&memory[0][0], len(memory[0]))
	spare := unsafe.Slice(&memory[1][0], len(memory[1]))
	n, stride := len(d.df), d.stride

	width, step, most := stride, len(fluxes)-stride, len(fluxes)-stride
	if stride > len(fluxes)/2 {
		width, step, most = len(fluxes)/2, stride, len(fluxes)/2
	}
	for column := 0; column < min(stride, n); column += width {
		if width < stride {
			most = min(width, stride-column)
		}
		for start := column; start < n; start += step {
			count := min(most, n-start)
			switch {
			case start > column:
				copy(fluxes[:width], fluxes[len(fluxes)-width:])
				d.rightFluxes(fluxes[width:][:count], spare, start)
			case width == stride && count >= stride: // the two rows join up
				d.rightFluxes(fluxes[:width+count], spare, start-stride)
			default:
				d.rightFluxes(fluxes[:min(width, count)], spare, start-stride)
				d.rightFluxes(fluxes[width:][:count], spare, start)
			}
			d.difference.RunWith([]float64{d.perDx}, count, engine.Line(d.df[start:]), engine.Strided(fluxes, width))
		}
	}
}

// rightFluxes sets out to the fluxes at the right faces of the cells from first.
func (d *derivative) rightFluxes(out, spare []float64, first int) {
	stride := d.stride
	switch {
	case d.minus == nil:
		d.run(nil, out, d.plus[first+stride:], 0, stride)
	case d.plus == nil:
		d.run(out, nil, d.minus[first+2*stride:], 0, stride)
	default:
		d.run(nil, out, d.plus[first+stride:], 0, stride)
		d.run(spare[:len(out)], nil, d.minus[first+2*stride:], 0, stride)
		d.sum.Run(len(out), engine.Line(out), engine.Line(spare))
	}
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
