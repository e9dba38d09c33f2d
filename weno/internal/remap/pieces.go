package remap

import (
	"slices"
	"sort"
)

// A piece is what a source cell has in common with a target cell, or with what lies
// before or after the target. It has no width only if its target cell has none.
type piece struct {
	start    float64 // in the source cell's ξ
	ofSource float64 // its width, as a fraction of the source cell's
	ofTarget float64 // the same for the target cell, or 1 if that has no width

	cell   int // the index of the source cell in the block
	target int // the index of the target cell, if there is one
	// These say that it is the first piece of its target cell, and the last. One that
	// the target does not cover is neither, and is added to a sum that nothing reads.
	opens, closes bool
}

// A cutter walks along the target, and cuts the source's cells at its edges.
type cutter struct {
	source  axis
	toEdges []float64
	target  int // the first cell that is not complete
}

// edge returns the position at which a target cell starts, moved into the source.
func (c *cutter) edge(cell int) float64 {
	return clamp(float64(c.source.sign*c.toEdges[cell]), c.source.start, c.source.end)
}

// cut appends the pieces of the next source cells. To starts it appends the index of
// each cell's first piece, and then the number of them all.
func (c *cutter) cut(pieces []piece, starts, cells []int) ([]piece, []int) {
	// A piece ends at an edge of one list or the other. A fine target has many, and
	// to grow the list by steps would take several times their memory.
	end := c.source.edge(cells[len(cells)-1] + 1)
	cuts := sort.Search(len(c.toEdges)-c.target, func(i int) bool { return c.edge(c.target+i) > end })
	pieces = slices.Grow(pieces, len(cells)+cuts)

	starts = append(starts, len(pieces))
	for i, cell := range cells {
		pieces = c.cutCell(pieces, i, c.source.edge(cell), c.source.edge(cell+1))
		starts = append(starts, len(pieces))
	}
	return pieces, starts
}

// cutCell appends the pieces of one of the block's cells, which runs from lo to hi.
func (c *cutter) cutCell(pieces []piece, cell int, lo, hi float64) []piece {
	at := lo
	cutAt := func(x float64) *piece {
		pieces = append(pieces, piece{})
		p := &pieces[len(pieces)-1]
		p.cell = cell
		p.start = fraction(lo, at, lo, hi) - 0.5
		p.ofSource = fraction(at, x, lo, hi)
		at = x
		return p
	}

	from := c.edge(c.target)
	if from > lo {
		cutAt(from)
	}
	// A target cell of no width at hi belongs to the next source cell, if there is one.
	for c.target < len(c.toEdges)-1 && (at < hi || hi == c.source.end) {
		start, to := at, c.edge(c.target+1)
		p := cutAt(min(to, hi))
		p.target, p.ofTarget = c.target, 1
		p.opens, p.closes = start == from, at == to
		if !p.opens || !p.closes {
			p.ofTarget = fraction(start, at, from, to)
		}
		if !p.closes {
			break
		}
		c.target++
		from = to
	}
	if at < hi {
		cutAt(hi)
	}
	return pieces
}
