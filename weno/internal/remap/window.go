package remap

import (
	"github.com/recon/recon/weno/internal/engine"
	"github.com/recon/recon/weno/internal/scheme"
)

const (
	// blockCells is the most cells in a block. It is a multiple of each vector path's
	// wide block, and at the usual orders their rows fit the first-level cache.
	blockCells = 96
	// margin is the number of cells on each side of a block that a stencil can hold.
	// It is also room for the rest of a vector that starts in the block.
	margin = scheme.MaxOrder / 2
	// pitch is the distance between rows that have an element for each cell of a block.
	pitch = blockCells + margin
	// windowCells is the room for a block, the rest of a vector, and both margins.
	windowCells = margin + pitch + margin

	// thinRatio is the most times thinner than a cell that another in its reach can be.
	// The value of a thinner one is often stale, and would throw the polynomial.
	thinRatio = 20
	// slopeReach is the number of cells on one side that give a linear cell its slope.
	slopeReach = 2
)

// A window holds a block of the source's cells, and those in reach of them. It
// leaves out the cells that have no width.
type window struct {
	kernels

	count int   // of the block's cells
	runs  []run // which cover the block, in order

	// In these, cell i of the block is element margin+i. Beyond the ends of the source,
	// the widths are 0.
	sources        [windowCells]int // the index in the source
	widths, values [windowCells]float64

	// In each row of these, it is element i.
	lengths, q []float64 // the arrays of the scheme's programs
}

// A stencil says which cells a cell's polynomial is made from: so many before it, and
// so many after it. Either both are equal, or one is 0 and the other is slopeReach.
type stencil struct{ before, after int }

func (s stencil) isCentred() bool { return s.before == s.after && s.before > 0 }

// terms returns the number of coefficients in the cell's q.
func (s stencil) terms() int {
	if s.isCentred() {
		return s.before + s.after
	}
	return 1
}

// A run is the cells of a block from first up to end, whose stencils are alike.
type run struct {
	stencil
	first, end int
}

func newWindow(k kernels) *window {
	return &window{
		kernels: k,
		runs:    make([]run, 0, blockCells),
		lengths: newRows(k.lengthRows),
		q:       newRows(2 * k.ghosts),
	}
}

// newRows returns rows that start on a cache line. One more leaves room to align them.
func newRows(count int) []float64 { return engine.Align(make([]float64, (count+1)*pitch)) }

// block returns the index in the source of each of the block's cells.
func (w *window) block() []int { return w.sources[margin:][:w.count] }

// reach returns the most cells that a stencil holds on one side.
func (w *window) reach() int { return max(w.ghosts, slopeReach) }

// move takes as its block the source's cells from first to last, or as many as fit.
// It returns the cell after those.
func (w *window) move(source axis, first, last int) (next int) {
	w.count = 0
	for next = first; next <= last && w.count < blockCells; next++ {
		if source.hasWidth(next) {
			w.sources[margin+w.count], w.widths[margin+w.count] = next, source.width(next)
			w.count++
		}
	}
	w.fillMargin(source, margin-1, first-1, -1)
	w.fillMargin(source, margin+w.count, next, +1)

	w.findRuns()
	widths := engine.Strided(w.widths[margin-w.ghosts:], 1)
	w.setLengths.Run(w.setLengths.Padded(w.count, pitch), engine.Strided(w.lengths, pitch), widths)
	return next
}

// fillMargin lists the cells in reach of the block, from one element and one cell of
// the source on, in the direction of step.
func (w *window) fillMargin(source axis, element, cell, step int) {
	exists := func() bool { return 0 <= cell && cell < source.cells() }
	for range w.reach() {
		for exists() && !source.hasWidth(cell) {
			cell += step
		}
		w.sources[element], w.widths[element] = 0, 0
		if exists() {
			w.sources[element], w.widths[element] = cell, source.width(cell)
		}
		element += step
		cell += step
	}
}

func (w *window) findRuns() {
	w.runs = w.runs[:0]
	for i := range w.count {
		s := w.stencilOf(margin + i)
		if i == 0 || s != w.runs[len(w.runs)-1].stencil {
			w.runs = append(w.runs, run{stencil: s, first: i})
		}
		w.runs[len(w.runs)-1].end = i + 1
	}
}

func (w *window) stencilOf(element int) stencil {
	own := w.widths[element]
	inReach := func(offset int) bool { return thinRatio*w.widths[element+offset] >= own }
	both := 0
	for both < w.ghosts && inReach(-both-1) && inReach(both+1) {
		both++
	}
	switch {
	case both == 0 && inReach(-1) && inReach(-slopeReach):
		return stencil{before: slopeReach}
	case both == 0 && inReach(1) && inReach(slopeReach):
		return stencil{after: slopeReach}
	}
	return stencil{before: both, after: both}
}

// reconstruct sets q for a line whose values lie stride apart.
func (w *window) reconstruct(line []float64, stride int) {
	from, to := margin-w.reach(), margin+w.count+w.reach()
	values := w.values[from:to]
	for i, cell := range w.sources[from:to] {
		values[i] = line[cell*stride]
	}
	for _, r := range w.runs {
		switch {
		case r.isCentred():
			q, lengths := engine.Strided(w.q[r.first:], pitch), engine.Strided(w.lengths[r.first:], pitch)
			u := engine.Strided(w.values[margin+r.first-r.before:], 1)
			// What the padding writes is either written again by a later run, or never used.
			kernel := w.setQ[r.before]
			kernel.Run(kernel.Padded(r.end-r.first, pitch-r.first), q, u, lengths)
		case r.before != r.after:
			for i := r.first; i < r.end; i++ {
				w.q[i] = w.halfSlope(margin+i, (r.after-r.before)/slopeReach)
			}
		default:
			clear(w.q[r.first:r.end])
		}
	}
}

// halfSlope returns the q of a linear cell, whose stencil lies in the direction of
// step. That is half its slope in ξ: the minmod of those between the three means.
func (w *window) halfSlope(element, step int) float64 {
	own := w.widths[element]
	between := func(inner, outer int) float64 {
		return (w.values[outer] - w.values[inner]) / (w.widths[inner]/own + w.widths[outer]/own)
	}
	near, far := between(element, element+step), between(element+step, element+2*step)
	minmod := max(min(near, far), min(max(near, far), 0)) // the median of the two and 0
	return float64(step) * minmod
}

// hasFiniteStencil reports whether cell i of the block has only finite values in its stencil.
func (w *window) hasFiniteStencil(i int) bool {
	s := w.stencilOf(margin + i)
	for _, x := range w.values[margin+i-s.before : margin+i+s.after+1] {
		if !isFinite(x) {
			return false
		}
	}
	return true
}
