// Package engine runs the programs of package kernel along lines of cells, on
// the processor's vector units if it can. It trusts its arguments: package weno
// checks them.
package engine

//go:generate go run -C generate . ..

import (
	"slices"

	"github.com/recon/recon/internal/kernel"
)

// A Path is an instruction set.
type Path int

// The paths, slowest first.
const (
	Portable Path = iota
	AVX2
	AVX512
)

func (p Path) String() string { return [...]string{"portable", "AVX2", "AVX-512"}[p] }

// An Engine is a program made ready for one path. It is immutable.
type Engine struct {
	path      Path
	ghosts    int
	constants []float64

	unrolled int          // index in unrolledShapes, or -1
	wide     [][8]float64 // each constant across a vector, for unrolled assembly

	tables [kernel.Both + 1][]kernel.Step // by the faces wanted, if not unrolled
}

// New prepares p for a path, which may be at most Fastest.
func New(p *kernel.Program, path Path) *Engine {
	e := &Engine{path: path, ghosts: p.Ghosts, constants: p.Constants, unrolled: slices.Index(unrolledShapes[:], p.Shape())}
	if e.unrolled < 0 {
		for faces := kernel.Lo; faces <= kernel.Both; faces++ {
			e.tables[faces] = p.Table(faces)
		}
		return e
	}
	e.wide = make([][8]float64, len(p.Constants))
	for i, c := range p.Constants {
		e.wide[i] = [8]float64{c, c, c, c, c, c, c, c}
	}
	return e
}

// Run sets lo[i] and hi[i] from u[i], u[i+stride] and so on. One of lo and hi
// may be empty. Nothing may overlap.
func (e *Engine) Run(lo, hi, u []float64, stride int) {
	n := max(len(lo), len(hi))
	switch {
	case n == 0:
	case e.path != Portable:
		e.runVector(lo, hi, u, n, stride)
	case e.unrolled >= 0:
		unrolledPortable(e.unrolled, lo, hi, u, n, stride, e.constants)
	default:
		interpret(e.table(lo, hi), lo, hi, u, n, stride, e.constants)
	}
}

func (e *Engine) table(lo, hi []float64) []kernel.Step {
	switch {
	case len(hi) == 0:
		return e.tables[kernel.Lo]
	case len(lo) == 0:
		return e.tables[kernel.Hi]
	}
	return e.tables[kernel.Both]
}
