package weno

import (
	"cmp"
	"math"

	"github.com/recon/recon/internal/fault"
)

// Admit is [Scheme.Bound] for a system, with one θ for all of a cell's
// components. The slices are indexed [component][cell].
//
// margin must be concave, and at least 0 on admissible states, such as a
// pressure minus a floor. It may not keep its argument. θ is the least of 1 and
// margin(mean)/(margin(mean) - margin(x)), over the three points x whose margin
// is negative, and is shrunk a little if rounding leaves one so. If the mean's
// margin is negative, or a face or a margin is NaN, both faces become the mean.
//
// Pressure is concave only where density is positive, so an Euler solver calls
// Admit twice. Admit allocates once.
func (s *Scheme) Admit(lo, hi, mean [][]float64, margin func(state []float64) float64) error {
	if err := cmp.Or(s.checkMeans("Admit"), checkComponents("mean", mean)); err != nil {
		return err
	}
	if margin == nil {
		return fault.Invalid("margin is nil; it must be a function")
	}
	m, n := len(mean), len(mean[0])
	if err := cmp.Or(checkRows("mean", mean, m, n), checkRows("lo", lo, m, n), checkRows("hi", hi, m, n)); err != nil {
		return err
	}
	if err := checkApart(lo, hi, mean); err != nil {
		return err
	}
	states := make([]float64, 4*m)
	a := admitter{margin: margin, toInner: s.toInner(), lo: states[:m:m], hi: states[m : 2*m : 2*m], inner: states[2*m : 3*m : 3*m], mean: states[3*m:]}
	for i := range n {
		number := true
		for c, row := range mean {
			number = a.set(c, lo[c][i], hi[c][i], row[i]) && number
		}
		centre, least := margin(a.mean), a.least()
		if !number {
			least = math.NaN()
		}
		if !(centre >= 0 && least >= 0) {
			a.shrink(lo, hi, mean, i, centre, least)
		}
	}
	return nil
}

// An admitter holds the states of one cell.
type admitter struct {
	margin              func([]float64) float64
	toInner             float64
	lo, hi, inner, mean []float64
}

// set sets one component of each state, and reports whether all are numbers.
func (a *admitter) set(c int, lo, hi, mean float64) bool {
	inner := mean + float64(a.toInner*((lo-mean)+(hi-mean)))
	a.lo[c], a.hi[c], a.inner[c], a.mean[c] = lo, hi, inner, mean
	return !math.IsNaN(inner)
}

// least returns the least margin of the three points, or NaN if one is.
func (a *admitter) least() float64 { return min(a.margin(a.lo), a.margin(a.hi), a.margin(a.inner)) }

// shrink scales cell i, given the margin of its mean and the least of its points.
func (a *admitter) shrink(lo, hi, mean [][]float64, i int, centre, least float64) {
	theta := centre / (centre - least)
	face := func(x, mean float64) float64 { return mean + float64(theta*(x-mean)) }
	for back := 0x1p-52; centre > 0 && theta > 0 && !math.IsNaN(least); theta, back = theta*(1-back), 16*back {
		for c, row := range mean {
			a.set(c, face(lo[c][i], row[i]), face(hi[c][i], row[i]), row[i])
		}
		if least = a.least(); least >= 0 {
			for c, row := range mean { // afresh, as margin may have changed its argument
				lo[c][i], hi[c][i] = face(lo[c][i], row[i]), face(hi[c][i], row[i])
			}
			return
		}
	}
	for c, row := range mean {
		lo[c][i], hi[c][i] = row[i], row[i]
	}
}
