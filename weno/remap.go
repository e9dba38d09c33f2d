package weno

import (
	"math"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
)

// Remap moves means from one list of cells to another, and loses nothing. from holds
// the means of the cells that fromEdges bound, with no ghost cells. Each to[k] becomes
// the mean of those cells' polynomials from toEdges[k] to toEdges[k+1]. Remap is for
// grids that change at every call, and needs [AO] for [CellAverages], with no limiter
// and not from [Scheme.On].
//
// from may hold several lines, interleaved: len(from)/(len(fromEdges)-1) values for
// each cell. to then has as many for each of its cells. The lines share the work on
// the edges, and the bounds, and a line's bits do not depend on the others. to may
// not overlap another argument.
//
// # Edges
//
// Each list has at least two edges, all finite. Both never decrease, or both never
// increase. The source has a length above 0, and the target lies within it, but may
// cover only a part. As sums of thicknesses differ by rounding, an edge that is outside
// by at most 1e-12 times the larger magnitude of the source's ends is moved to that end.
//
// A source cell of width 0 is left out, and what it holds reaches nothing. A target
// cell of width 0 gets the polynomial's value there. On a source edge, that is from the
// cell later in the list, if there is one.
//
// # Ends and thin cells
//
// A cell's reach on one side stops at the end of the list, or before a cell thinner
// than 1/20 of its own width. With j cells in reach on both sides it has order 2j+1, up
// to the scheme's. For j = 0 it is linear if one side has two cells in reach, and
// otherwise constant. Its slope is then the minmod of the two slopes between those three
// cells' means, taken at their midpoints. For full order at an end, add source cells
// beyond the target.
//
// # Bounds
//
// The target's edges cut a source cell into pieces, and a target cell of width 0 is a
// piece too. The cell's polynomial moves to mean + θ(polynomial - mean), with the
// largest θ ≤ 1 that brings the mean of every piece into [least, most], whether the
// target covers it or not. If the cell's own mean is outside, θ is 0. Where the source
// is inside, no result is outside by even one bit. Either bound may be infinite.
//
// # Accuracy
//
// Constants are kept bit for bit, and so is a source cell that is a whole target cell.
// Up to order 9, where the widths in a stencil differ by up to 10 times and the bounds
// leave the cells alone, results are within 1e-12·max|from| of exact, for a target cell
// of any width. Mirror images agree only to rounding, and not for a target of width 0 on
// a source edge.
//
// Where both lists cover the same span, Σ value·width is kept to 1e-14 of
// Σ |value|·width over both. Only pieces that are far larger than the data, and cancel in
// nearly every target cell, can lose more.
//
// Above order 9, hundreds of remaps between rough grids can make noise grow, as the
// weights then turn to wide one-sided substencils. Take order 9 or less for such work.
//
// Any widths give finite results for data in the package's range. A cell whose polynomial
// or β would overflow is constant; that takes data far above the range. A NaN in a source
// cell that has a width makes NaN of the targets that overlap it, and may reach only
// those that overlap a cell whose stencil holds it.
func (s *Scheme) Remap(to, toEdges, from, fromEdges []float64, least, most float64) error {
	if err := s.checkRemaps(); err != nil {
		return err
	}
	if err := checkRemapEdges(toEdges, fromEdges); err != nil {
		return err
	}
	if err := checkRemapSlices(to, toEdges, from, fromEdges); err != nil {
		return err
	}
	if !(least <= most) {
		return fault.Invalid("the bounds are least = %v and most = %v; they must be in order, and not NaN", least, most)
	}
	remapper, err := s.remapper()
	if err != nil {
		return err
	}
	remapper.Remap(to, toEdges, from, fromEdges, least, most)
	return nil
}

// checkRemaps checks that the scheme is fit for Remap.
func (s *Scheme) checkRemaps() error {
	if err := s.checkUniform("Remap", "it takes its edges at each call, so use the scheme from New"); err != nil {
		return err
	}
	switch {
	case s.spec.Weights != recon.AO:
		return fault.Invalid("Remap needs ao weights; the scheme has %v", s.spec.Weights)
	case s.spec.Fold != 1:
		return fault.Invalid("Remap needs a scheme for cell averages; this one is for point values")
	}
	return s.spec.CheckPolynomial("Remap")
}

// edgeSlack is how far a target's edge may lie outside the source, relative to the
// source's ends. Sums of thousands of thicknesses differ by less.
const edgeSlack = 1e-12

func checkRemapEdges(toEdges, fromEdges []float64) error {
	if err := checkFiniteEdges("fromEdges", fromEdges); err != nil {
		return err
	}
	if err := checkFiniteEdges("toEdges", toEdges); err != nil {
		return err
	}
	first, last := fromEdges[0], fromEdges[len(fromEdges)-1]
	if err := checkEdgeOrder("fromEdges", fromEdges, first, last); err != nil {
		return err
	}
	if first == last {
		return fault.Invalid("fromEdges[0] to fromEdges[%d] are all %v; the source needs a length above 0", len(fromEdges)-1, first)
	}
	if err := checkEdgeOrder("toEdges", toEdges, first, last); err != nil {
		return err
	}
	slack := edgeSlack * max(math.Abs(first), math.Abs(last))
	lowest, highest := min(first, last), max(first, last)
	for i, x := range toEdges {
		if lowest-x > slack || x-highest > slack {
			return fault.Invalid("toEdges[%d] = %v is outside the source, which runs from %v to %v", i, x, first, last)
		}
	}
	return nil
}

func checkFiniteEdges(name string, edges []float64) error {
	if len(edges) < 2 {
		return fault.Invalid("%s has too few edges, %d; one cell needs 2", name, len(edges))
	}
	for i, x := range edges {
		if !(math.Abs(x) <= math.MaxFloat64) {
			return fault.Invalid("%s[%d] is %v; edges must be finite", name, i, x)
		}
	}
	return nil
}

// checkEdgeOrder checks that edges never go against the way from first to last.
func checkEdgeOrder(name string, edges []float64, first, last float64) error {
	sign, against := 1.0, "decrease"
	if last < first {
		sign, against = -1, "increase"
	}
	for i := 1; i < len(edges); i++ {
		if sign*edges[i] < sign*edges[i-1] {
			return fault.Invalid("%s[%d] = %v is out of order after %v; the source runs from %v to %v, so neither list may %s",
				name, i, edges[i], edges[i-1], first, last, against)
		}
	}
	return nil
}

func checkRemapSlices(to, toEdges, from, fromEdges []float64) error {
	sources, targets := len(fromEdges)-1, len(toEdges)-1
	lines := len(from) / sources
	switch {
	case lines == 0 || len(from)%sources != 0:
		return fault.Invalid("from has %d values; it needs the same number, at least 1, for each of the %d cells of fromEdges", len(from), sources)
	case len(to)%targets != 0 || len(to)/targets != lines:
		return fault.Invalid("to has %d values; as from has %d for each cell, it needs as many for each of the %d cells of toEdges", len(to), lines, targets)
	case overlap(to, from):
		return fault.Invalid("to overlaps from; it needs its own memory")
	case overlap(to, fromEdges):
		return fault.Invalid("to overlaps fromEdges; it needs its own memory")
	case overlap(to, toEdges):
		return fault.Invalid("to overlaps toEdges; it needs its own memory")
	}
	return nil
}
