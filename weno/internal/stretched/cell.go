// Package stretched derives a scheme's constants for cells of any widths, in
// floating point.
//
// Positions are taken in the cell's own ξ, from differences of edges. A datum is
// a functional of the polynomial: a weighted average, or a point value. Only the
// moments, which are those functionals of 1, ξ, ξ² …, tell the kinds apart. From
// them, Mühlbach's generalised divided differences give each substencil's
// polynomial in Newton's form. Radial grids cancel about seven digits on the
// way, so all of that is done in twice float64's precision.
package stretched

import (
	"math"

	"github.com/recon/recon"
)

// A Cell holds the constants of one cell, and the memory to derive them. They
// act on differences of neighbours, the inner minus the outer. All lists run
// left to right, and the first index of a pair is the face.
type Cell struct {
	// Squares[k] gives β_k as a sum of squares; row i starts at difference i.
	Squares [][][]float64
	// Weights are the linear weights.
	Weights [2][]float64
	// Factors[face][k] gives the centre value minus substencil k's, times its weight.
	Factors [2][][]float64

	substencils [][2]int
	g           int
	geometry    recon.Geometry
	fold        int

	newton   newton
	offsets  [2][][]double // as Factors, without the weights; then the whole stencil's
	weights  []double
	sobolev  [][]float64
	rows     [][]float64
	monomial [][]double
}

func matrix[T any](rows, columns int) [][]T {
	m, all := make([][]T, rows), make([]T, rows*columns)
	for i := range m {
		m[i] = all[i*columns:][:columns]
	}
	return m
}

// NewCell returns a Cell for the substencils {left, right}, with averages if
// fold is 1 and values at the midpoints if it is 0. A lone substencil has no β.
func NewCell(substencils [][2]int, geometry recon.Geometry, fold int) *Cell {
	g := substencils[0][0]
	c := &Cell{
		substencils: substencils, g: g, geometry: geometry, fold: fold,
		newton: newNewton(2*g + 1), weights: make([]double, len(substencils)),
		sobolev: sobolevFactor(g), rows: matrix[float64](g, g), monomial: matrix[double](g, g),
	}
	for face := range 2 {
		c.Weights[face] = make([]float64, len(substencils))
		for _, cells := range substencils {
			c.Factors[face] = append(c.Factors[face], make([]float64, cells[0]+cells[1]))
		}
		c.offsets[face] = matrix[double](len(substencils)+1, 2*g)
	}
	if len(substencils) > 1 {
		for _, cells := range substencils {
			rows := make([][]float64, cells[0]+cells[1])
			for i := range rows {
				rows[i] = make([]float64, len(rows)-i)
			}
			c.Squares = append(c.Squares, rows)
		}
	}
	return c
}

// Bounds on what Derive accepts.
const (
	// largest keeps faces finite for data up to 1e100, and its inverse bounds a weight.
	largest = 1e100
	// largestSquared bounds the factors in β. The kernels may take any β below 1e-36
	// of the largest as that much, so beyond this an ordinary β could vanish.
	largestSquared = 1e15
	// mostLoss is the cancellation, as the table estimates it, that leaves enough digits.
	mostLoss = 1e26
)

// Derive sets the constants for the middle cell among increasing edges. It
// fails if the widths are so unequal that one overflows, vanishes or loses its
// digits.
func (c *Cell) Derive(edges []float64) (ok bool) {
	c.newton.setMoments(edges, c.geometry, c.fold)
	ok = c.newton.divide() <= mostLoss
	count := len(c.substencils)
	for k, cells := range c.substencils {
		c.polynomial(cells, k, c.Squares != nil)
		if c.Squares != nil {
			ok = c.triangulate(c.Squares[k]) && ok
		}
	}
	if count > 1 {
		c.polynomial([2]int{c.g, c.g}, count, false)
	}
	for face, offsets := range c.offsets {
		c.linearWeights(offsets)
		for k, cells := range c.substencils {
			weight := c.weights[k]
			c.Weights[face][k], ok = weight.hi, ok && weight.hi > 1/largest
			for j := range c.Factors[face][k] {
				factor := weight.mul(offsets[k][c.g-cells[0]+j]).hi
				c.Factors[face][k][j], ok = factor, ok && math.Abs(factor) < largest
			}
		}
	}
	return ok
}

// polynomial sets offsets[face][k] for the polynomial on some cells and, if
// asked, monomial[i][j] to the coefficient of ξ^(i+1) for its j-th difference.
func (c *Cell) polynomial(cells [2]int, k int, monomials bool) {
	clear(c.offsets[0][k])
	clear(c.offsets[1][k])
	for _, row := range c.monomial {
		clear(row)
	}
	first := c.g - cells[0]
	c.newton.walk(cells, monomials, func(from int, difference, basis []double, atFaces [2]double) {
		for j, x := range difference {
			for face, value := range atFaces {
				offset := &c.offsets[face][k][from+j]
				*offset = offset.sub(x.mul(value))
			}
			for i, coefficient := range basis {
				entry := &c.monomial[i][from-first+j]
				*entry = entry.add(x.mul(coefficient))
			}
		}
	})
}

// linearWeights solves Σ d_k offsets[k] = the whole stencil's. From either end,
// each substencil up to the middle brings in one more difference.
func (c *Cell) linearWeights(offsets [][]double) {
	count := len(c.substencils)
	if count == 1 {
		c.weights[0] = double{hi: 1}
		return
	}
	solve := func(k, j, from, to int) {
		rest := offsets[count][j]
		for known := from; known < to; known++ {
			rest = rest.sub(c.weights[known].mul(offsets[known][j]))
		}
		c.weights[k] = rest.mul(offsets[k][j].inverse())
	}
	for k, cells := range c.substencils[:(count+1)/2] {
		solve(k, c.g-cells[0], 0, k)
	}
	for k := count - 1; k >= (count+1)/2; k-- {
		solve(k, c.g+c.substencils[k][1]-1, k+1, count)
	}
}
