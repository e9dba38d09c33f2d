package weno

import (
	"math"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno/internal/engine"
	"github.com/recon/recon/weno/internal/scheme"
	"github.com/recon/recon/weno/internal/stretched"
)

// A Geometry says how a cell's average is weighted along the coordinate r.
type Geometry = recon.Geometry

// The geometries.
const (
	Cartesian   Geometry = recon.Cartesian   // by 1
	Cylindrical Geometry = recon.Cylindrical // by r
	Spherical   Geometry = recon.Spherical   // by r²
)

// maxGridBytes bounds the constants of a scheme on a grid.
const maxGridBytes = min(16<<30, math.MaxInt/2)

// On returns the same scheme for one line of cells of any widths. edges bound
// every cell of u, ghost cells included: see [FillGhostEdges]. Ghost cells across
// an axis have negative edges. For [PointValues], the data are at the cells'
// midpoints.
//
// An input then has exactly (len(edges)-1)·stride values, and value i belongs to
// cell i/stride. Faces, FacesStrided, FacesMasked, Characteristic, Bound and Admit
// work on the result; Derivative, States and At do not.
//
// Each polynomial has its cells' weighted averages, and the linear weights are
// those of the grid. β is Jiang and Shu's on the cell itself, unweighted, and Z
// keeps the c of the uniform grid. A cell's constants depend only on the edges of
// its own stencil, so On for a part of the edges gives the same bits.
//
// Where the widths in a stencil differ by up to 10 times, faces are within
// 1e-12·max|u| of exact up to order 9, and mirror images agree as well. Above that
// order a face can be far larger than the data, and the worst error found is
// 3e-11·max|u|. More unequal widths lose more digits, until On refuses them. Those
// that it only just takes can leave errors of 1e-6 of the data or the face,
// whichever is larger, and of 1e-3 with p = 4.
//
// On takes time and memory in proportion to the cells, and refuses to take more
// than 16 GiB (1 GiB on 32-bit machines). It does not keep edges.
func (s *Scheme) On(edges []float64, geometry Geometry) (*Scheme, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	if err := checkEdges(edges, geometry, s.spec.Order); err != nil {
		return nil, err
	}
	on := *s
	on.cells = len(edges) - 1
	type derivation struct {
		level   *Scheme
		cell    *stretched.Cell
		sources []*float64
	}
	var derivations []derivation
	cellBytes, n := 0, on.cells-2*s.Ghosts()
	err := on.prepare(func(level *Scheme) (*scheme.Scheme, error) {
		cell := stretched.NewCell(level.spec.Substencils(), geometry, level.spec.Fold)
		described, err := scheme.OnGrid(level.spec, cell)
		if err == nil {
			sources := described.Passes(scheme.Values)[0].Params
			derivations, cellBytes = append(derivations, derivation{level, cell, sources}), cellBytes+8*len(sources)
		}
		return described, err
	})
	if err != nil {
		return nil, err
	}
	if n > maxGridBytes/cellBytes {
		return nil, fault.Limit("the grid has %d cells; at %d bytes each for this scheme, the limit is %d", n, cellBytes, maxGridBytes/cellBytes)
	}
	for _, d := range derivations {
		d.level.grid = engine.NewGrid(s.path, len(d.sources), n)
		for i := range n {
			from, to := i+s.Ghosts()-d.level.Ghosts(), i+s.Ghosts()+d.level.Ghosts()+1
			if !d.cell.Derive(edges[from : to+1]) {
				return nil, fault.Invalid("the widths from edges[%d] to edges[%d] are so unequal that a constant of cell %d overflows, vanishes or loses its digits", from, to, i+s.Ghosts())
			}
			d.level.grid.Set(i, d.sources)
		}
	}
	return &on, nil
}

func checkEdges(edges []float64, geometry Geometry, order int) error {
	if _, err := geometry.MarshalText(); err != nil {
		return err
	}
	if len(edges) <= order {
		return fault.Invalid("there are %d edges, which is too few; order %d needs at least %d, for one cell and its ghost cells", len(edges), order, order+1)
	}
	if err := checkIncreasing(edges, 0, len(edges)); err != nil {
		return err
	}
	for i, x := range edges[1:] {
		if geometry != Cartesian && edges[i] < 0 && 0 < x {
			return fault.Invalid("cell %d, from edges[%d] = %v to %v, has the axis inside it; a %v grid that reaches 0 needs an edge there", i, i, edges[i], x, geometry)
		}
	}
	return nil
}

// checkIncreasing checks edges[from:to].
func checkIncreasing(edges []float64, from, to int) error {
	for i := from; i < to; i++ {
		switch x := edges[i]; {
		case math.IsNaN(x) || math.IsInf(x, 0):
			return fault.Invalid("edges[%d] is %v; edges must be finite", i, x)
		case i > from && x <= edges[i-1]:
			return fault.Invalid("edges[%d] = %v is not above edges[%d] = %v; edges must increase", i, x, i-1, edges[i-1])
		}
	}
	return nil
}

// checkGrid checks that an input has the cells of the grid, if there is one.
func (s *Scheme) checkGrid(name string, input []float64, stride int) error {
	if s.grid != nil && (len(input)%stride != 0 || len(input)/stride != s.cells) {
		return fault.Invalid("%s has %d values; it needs the grid's %d cells, ghost cells included, at stride %d", name, len(input), s.cells, stride)
	}
	return nil
}
