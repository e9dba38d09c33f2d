package remap

import "math"

// A cell's polynomial is mean + Q′(ξ), where Q = (ξ² - 1/4) q. A piece's offset is
// its mean less the cell's. For the piece from a to b, that is the divided difference
//
//	Q[a, b] = (a + b) q(b) + (a² - 1/4) q[a, b].
//
// Horner's rule gives q[a, b] with no division, so a thin piece keeps its digits,
// and one of no width gets the polynomial's value.

// A quotient is the q of one cell. Its coefficients lie pitch apart, from the first
// element to the last.
type quotient []float64

func (q quotient) at(x float64) float64 {
	last := len(q) - 1
	value := q[last]
	for n := last - pitch; n >= 0; n -= pitch {
		value = float64(value*x) + q[n]
	}
	return value
}

// offset returns Q[a, b].
func (q quotient) offset(a, b float64) float64 {
	last := len(q) - 1
	value, slope := q[last], 0.0
	for n := last - pitch; n >= 0; n -= pitch {
		slope = float64(slope*a) + value
		value = float64(value*b) + q[n]
	}
	return float64((a+b)*value) + float64((a-0.5)*(a+0.5)*slope)
}

// setOffsets sets the offset of each piece of a run's cells. Those of a cell balance to
// within their own rounding, even if its polynomial is far larger than they are.
func (w *workspace) setOffsets(r run) {
	pieces, offsets := w.pieces, w.offsets[:len(w.pieces)]
	span := (r.terms()-1)*pitch + 1
	for i := r.first; i < r.end; i++ {
		q := quotient(w.window.q[i : i+span])
		switch first, end := w.starts[i], w.starts[i+1]; end - first {
		case 1:
			offsets[first] = 0
		case 2: // Q is 0 at one end of each, so one value of q serves both
			left, right := &pieces[first], &pieces[first+1]
			value := q.at(right.start)
			offsets[first], offsets[first+1] = -right.ofSource*value, left.ofSource*value
		default:
			var total sum
			for j := first; j < end; j++ {
				p := &pieces[j]
				offsets[j] = q.offset(p.start, p.start+p.ofSource)
				total = total.plus(float64(p.ofSource * offsets[j]))
			}
			excess := total.value() // which is 0 but for rounding
			for j := first; j < end; j++ {
				offsets[j] -= excess
			}
		}
	}
}

// setMeans sets the mean of each piece from its offset, within the bounds.
func (w *workspace) setMeans(limits bounds) {
	pieces, values := w.pieces, w.window.values[margin:]
	offsets, means := w.offsets[:len(pieces)], w.means[:len(pieces)]
	for j := 0; j < len(pieces); j++ {
		i := pieces[j].cell
		mean, offset := values[i], offsets[j]
		means[j] = moved(mean, offset)
		// A sum that lands on a bound may have been rounded to it from outside.
		isInside := limits.least < means[j] && means[j] < limits.most || offset == 0
		if !isInside || !limits.hold(mean) {
			j = w.limit(i, limits) - 1
		}
	}
}

// limit sets the means of all the pieces of a cell, and returns the index after them.
func (w *workspace) limit(i int, limits bounds) (end int) {
	first, end := w.starts[i], w.starts[i+1]
	mean, means := w.window.values[margin+i], w.means[first:end]
	if w.window.hasFiniteStencil(i) {
		limits.squeeze(means, mean, w.offsets[first:end])
	} else {
		setUnknown(means, w.pieces[first:end], mean)
	}
	return end
}

// moved returns mean + offset, but keeps a mean of -0 if the offset is 0.
func moved(mean, offset float64) float64 { return mean - (0 - offset) }

// setUnknown sets the means of the pieces of a cell that has no polynomial.
func setUnknown(means []float64, pieces []piece, mean float64) {
	for i, p := range pieces {
		means[i] = math.NaN()
		if p.ofSource == 1 {
			means[i] = mean
		}
	}
}

// bounds are finite, so that they hold nothing that has overflowed.
type bounds struct{ least, most float64 }

func (b bounds) hold(x float64) bool { return b.least <= x && x <= b.most }

// squeeze sets each of the means to mean + θ·offset, for the largest θ ≤ 1 that
// brings them all within the bounds. θ is 0 if the mean is outside, or if an offset
// has overflowed.
func (b bounds) squeeze(means []float64, mean float64, offsets []float64) {
	theta, below, above := 1.0, b.least-mean, b.most-mean
	for _, offset := range offsets {
		switch {
		case !b.hold(mean) || !isFinite(offset):
			theta = 0
		case offset < below:
			theta = min(theta, below/offset)
		case offset > above:
			theta = min(theta, above/offset)
		}
	}
	for i, offset := range offsets {
		means[i] = mean
		if theta > 0 {
			means[i] = clamp(moved(mean, float64(theta*offset)), b.least, b.most) // against rounding
		}
	}
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// clamp returns the nearest number to x from least to most. It keeps NaN, and the sign of 0.
func clamp(x, least, most float64) float64 {
	switch {
	case x < least:
		return least
	case x > most:
		return most
	}
	return x
}
