// Package remap moves means from one list of cells to another. It trusts its
// arguments: package weno checks them, and states what the results must be.
//
// The source is taken in blocks of cells that have a width. What depends only on
// the edges is done once for a block:
//
//	window.go    lists the cells, and finds the stencil of each and its lengths
//	pieces.go    cuts them into pieces at the target's edges
//
// Then each line of data goes through three steps:
//
//	window.go    gives each cell its polynomial, on the vector units
//	means.go     takes its mean on each piece, within the bounds
//	collect.go   sums the pieces into the target's cells
//
// Every product that meets a sum is rounded by a conversion, so that no compiler
// fuses the two, and all machines give the same bits for the same polynomials.
package remap

import (
	"math"
	"slices"
	"sync"

	"github.com/recon/recon/weno/internal/engine"
	"github.com/recon/recon/weno/internal/scheme"
)

// A Remapper is a scheme made ready to remap. It is safe for concurrent use.
type Remapper struct{ pool sync.Pool }

// kernels run the programs of [scheme.Remap].
type kernels struct {
	ghosts     int
	setLengths *engine.Kernel
	lengthRows int
	setQ       []*engine.Kernel // by the cells that a stencil has on each side, from 1
}

// New prepares the kernels of a scheme that [scheme.NewRemap] takes, and of each
// lower order.
func New(path engine.Path, spec scheme.Spec) (*Remapper, error) {
	k := kernels{ghosts: spec.Order / 2}
	k.setQ = make([]*engine.Kernel, k.ghosts+1)
	var described scheme.Remap
	var err error
	for reach := 1; reach <= k.ghosts; reach++ {
		described, err = scheme.NewRemap(spec, 2*reach+1)
		if err != nil {
			return nil, err
		}
		k.setQ[reach], err = engine.New(path, described.Polynomial())
		if err != nil {
			return nil, err
		}
	}
	lengths := described.Lengths()
	k.lengthRows = lengths.Steps[0].Rows(scheme.Lengths)
	k.setLengths, err = engine.New(path, lengths)
	if err != nil {
		return nil, err
	}
	return &Remapper{pool: sync.Pool{New: func() any { return &workspace{window: newWindow(k)} }}}, nil
}

// A workspace is the memory of one call. It keeps none of the caller's.
type workspace struct {
	window         *window
	pieces         []piece   // of the block's cells, in order
	starts         []int     // the index of each cell's first piece, and then the number of all
	offsets, means []float64 // of each piece, in one line
	open           []mixture // for each line, the target cell that the last block ended in
}

// Remap sets to from from. Both hold the same number of interleaved lines.
func (r *Remapper) Remap(to, toEdges, from, fromEdges []float64, least, most float64) {
	w := r.pool.Get().(*workspace)
	defer r.pool.Put(w)

	lines := len(from) / (len(fromEdges) - 1)
	w.open = resized(w.open, lines)
	limits := bounds{least: max(least, -math.MaxFloat64), most: min(most, math.MaxFloat64)}
	source := newAxis(fromEdges)
	c := cutter{source: source, toEdges: toEdges}

	next, last := source.cellAt(c.edge(0)), source.cellAt(c.edge(len(toEdges)-1))
	for next <= last {
		next = w.window.move(source, next, last)
		w.pieces, w.starts = c.cut(w.pieces[:0], w.starts[:0], w.window.block())
		w.offsets = resized(w.offsets, len(w.pieces))
		w.means = resized(w.means, len(w.pieces))
		for line := range lines {
			w.window.reconstruct(from[line:], lines)
			for _, r := range w.window.runs {
				w.setOffsets(r)
			}
			w.setMeans(limits)
			w.open[line] = collect(to[line:], lines, w.open[line], w.pieces, w.means)
		}
	}
}

// resized returns a slice of n elements, in the memory of s if they fit.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
