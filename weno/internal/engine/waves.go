package engine

import (
	"math"
	"unsafe"

	"github.com/recon/recon/weno/internal/program"
)

// A product is one row of a matrix that differs from face to face, at work on n
// faces from the first. The assembly knows its layout.
type product struct {
	factors   [][]float64
	cells     [][]float64
	first, n  int
	firstCell int // the index in cells of the first step's start, at the first face
	stride    int
	work      *float64
	pitch     int // between the rows of work
}

// Waves reconstructs one wave of a system after another.
type Waves struct {
	path Path
	rows int     // of steps around a face
	side *Kernel // one state at a time
	both *Kernel // both states, if there is a routine for that; in assembly it projects too
}

// NewWaves prepares the passes of a scheme that reads steps.
func NewWaves(path Path, order int, passes ...*program.Program) (*Waves, error) {
	side, err := New(path, passes...)
	w := &Waves{path: path, rows: order, side: side}
	if err == nil && len(passes) == 1 && len(passes[0].Nodes) <= longestFusion {
		if around := passes[0].AroundFace(); whole(around...) != nil {
			w.both, err = New(path, around...)
		}
	}
	return w, err
}

// Run sets one wave's states at the faces from start, less its value in the cell
// on that side. Either may be empty. factors is the wave's row of the matrix, and
// steps is scratch memory for as many rows as the order, which lie pitch apart.
func (w *Waves) Run(left, right []float64, g *Grid, factors, u [][]float64, start, stride int, steps []float64, pitch int) {
	n, lanes := max(len(left), len(right)), w.path.lanes()
	together := w.both != nil && g == nil && len(left) == len(right)
	if together && w.path != Portable && n >= lanes {
		// The routine takes whole vectors, so the last is moved back to end with the line.
		for from, count := 0, n&^(lanes-1); ; from, count = n-lanes, lanes {
			p := product{factors: factors, cells: u, first: start + from, stride: stride}
			w.both.call(&call{lo: &right[from], hi: &left[from], u: (*float64)(unsafe.Pointer(&p)), n: count, params: &w.both.params[0]})
			if from+count == n {
				return
			}
		}
	}
	w.path.project(steps, w.rows, pitch, factors, u, start, n, stride)
	if together && w.path == Portable {
		w.both.Run(right, left, steps, pitch)
		return
	}
	w.side.RunOn(g, start, stride, nil, left, steps, pitch)
	w.side.RunOn(g, start+stride, stride, right, nil, steps[pitch:], pitch)
}

// forFaces returns the widest path, up to this one, of which n faces fill two
// vectors. If there is none, Go does the same arithmetic.
func (path Path) forFaces(n int) Path {
	for path > Portable && n < 2*path.lanes() {
		path--
	}
	return path
}

// project sets the rows of steps, which lie pitch apart, to one wave's steps
// around the n faces from start:
//
//	steps[j·pitch+i] = Σ_c factors[c][start+i] · (u[c][start+i+(j+1)·stride] - u[c][start+i+j·stride])
//
// rows must be odd, and at least 3.
func (path Path) project(steps []float64, rows, pitch int, factors, u [][]float64, start, n, stride int) {
	vectors := path.forFaces(n)
	if vectors == Portable {
		for j := range rows {
			sums := steps[j*pitch:][:n]
			clear(sums)
			for c, row := range factors {
				row, before, after := row[start:][:n], u[c][start+j*stride:][:n], u[c][start+(j+1)*stride:][:n]
				for i, sum := range sums {
					if path == Portable {
						sums[i] = mulAdd(row[i], after[i]-before[i], sum)
					} else {
						sums[i] = math.FMA(row[i], after[i]-before[i], sum)
					}
				}
			}
		}
		return
	}
	p := product{factors: factors, cells: u, first: start, n: n, stride: stride, pitch: pitch}
	for j := 0; j < rows; {
		count := 5
		if rows-j <= 3 {
			count = 3
		}
		j = min(j, rows-count)
		p.firstCell, p.work = start+j*stride, &steps[j*pitch]
		vectors.projectVectors(&p, count)
		j += count
	}
}

// Restore sets one component's states at the faces from start. Rows 2k and 2k+1
// of waves, which lie pitch apart, hold wave k's left and right state minus its
// value in the cell on that side. Either state may be empty.
//
//	left[i] = leftCell[i] + Σ_k factors[k][start+i] · waves[2k·pitch+i]
//
// Waves k and m-1-k are added as a pair, which keeps mirror images exact. The
// sum is negated and starts from 0, which keeps a constant -0.
func (path Path) Restore(left, right, leftCell, rightCell []float64, factors [][]float64, start int, waves []float64, pitch int) {
	n := max(len(left), len(right))
	if vectors := path.forFaces(n); vectors != Portable {
		p := product{factors: factors, first: start, n: n, work: &waves[0], pitch: pitch}
		vectors.restoreVectors(&p, first(left, 0), first(right, 0), &leftCell[0], &rightCell[0])
		return
	}
	for side, states := range [2][]float64{left, right} {
		clear(states)
		for k, mirror := 0, len(factors)-1; k <= mirror; k, mirror = k+1, mirror-1 {
			a, x := factors[k][start:][:len(states)], waves[(2*k+side)*pitch:][:len(states)]
			b, y := factors[mirror][start:][:len(states)], waves[(2*mirror+side)*pitch:][:len(states)]
			for i := range states {
				term := float64(a[i] * x[i])
				if k < mirror {
					term += float64(b[i] * y[i])
				}
				states[i] -= term
			}
		}
		for i, x := range [2][]float64{leftCell, rightCell}[side][:len(states)] {
			states[i] = x - states[i]
		}
	}
}
