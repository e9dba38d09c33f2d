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

// setOffsets sets the offsets of all a cell's pieces. They balance to within their own
// rounding, even where the polynomial is far larger than they are.
func (q quotient) setOffsets(offsets []float64, pieces []piece) {
	switch len(pieces) {
	case 1:
		offsets[0] = 0
	case 2: // Q is 0 at one end of each, so one value of q serves both
		value := q.at(pieces[1].start)
		offsets[0] = -pieces[1].ofSource * value
		offsets[1] = pieces[0].ofSource * value
	default:
		var excess sum
		for i := range pieces {
			p := &pieces[i]
			offsets[i] = q.offset(p.start, p.start+p.ofSource)
			excess = excess.plus(float64(p.ofSource * offsets[i]))
		}
		for i := range offsets {
			offsets[i] -= excess.value()
		}
	}
}

// setMeans sets the mean of each piece, for the line that the window holds.
func (w *workspace) setMeans(limits bounds) {
	first := 0
	for _, r := range w.window.runs {
		span := (r.terms()-1)*pitch + 1
		for i := r.first; i < r.end; i++ {
			pieces, means := w.pieces[first:w.ends[i]], w.means[first:w.ends[i]]
			first = w.ends[i]
			mean := w.window.values[margin+i]
			quotient(w.window.q[i:i+span]).setOffsets(means, pieces)
			switch {
			case limits.holdAll(mean, means):
				for j, offset := range means {
					means[j] = moved(mean, offset)
				}
			case w.window.isFinite(i, r.stencil):
				limits.squeeze(mean, means)
			default:
				setUnknown(means, pieces, mean)
			}
		}
	}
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

// holdAll reports whether a cell's mean and those of its pieces are within the bounds.
func (b bounds) holdAll(mean float64, offsets []float64) bool {
	for _, offset := range offsets {
		if !b.hold(mean + offset) {
			return false
		}
	}
	return b.hold(mean)
}

// squeeze replaces each offset with mean + θ·offset, for the largest θ ≤ 1 that
// brings them all within the bounds. θ is 0 if the mean is outside, or if an offset
// has overflowed.
func (b bounds) squeeze(mean float64, offsets []float64) {
	theta := 1.0
	for _, offset := range offsets {
		switch {
		case !b.hold(mean) || math.IsNaN(offset):
			theta = 0
		case mean+offset < b.least:
			theta = min(theta, (b.least-mean)/offset)
		case mean+offset > b.most:
			theta = min(theta, (b.most-mean)/offset)
		}
	}
	for i, offset := range offsets {
		offsets[i] = mean
		if theta > 0 {
			offsets[i] = clamp(moved(mean, float64(theta*offset)), b.least, b.most) // against rounding
		}
	}
}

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
