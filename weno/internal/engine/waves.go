package engine

import (
	"math"
	"unsafe"

	"github.com/recon/recon/weno/internal/engine/plan"
)

// These two products with a matrix, which differs from face to face, loop over a
// system's components. So they are not programs, and have entries of their own.
// Each takes the faces from start up to end. Unless those are fewer than a vector,
// they must be a whole number of vectors.

// MaxWaves is the most waves that Project takes.
const MaxWaves = plan.MaxWaves

// Project sets the cells of some waves around each face. factors has their rows of
// the matrix, one after another. For wave k of those, each of an even number of
// rows j, and face i, with count = end - start:
//
//	work[(j·waves + k)·count + i - start] = Σ_c factors[k·m + c][i] · u[c][i + j·stride]
func Project(path Path, work []float64, rows int, factors, u [][]float64, start, end, stride int) {
	waves, count := len(factors)/len(u), end-start
	p := product{
		factors:  &factors[0],
		rowSize:  len(u) * sliceSize,
		pitch:    count,
		rowPitch: waves * count,
		cells:    &u[0],
		stride:   stride,
	}
	for j := 0; j < rows; j += plan.ProjectedRows {
		p.work, p.cellOffset = &work[j*p.rowPitch], j*stride
		if path == Portable || count < path.Lanes() {
			p.project(waves, start, end, path != Portable)
		} else {
			p.enter(path, plan.ProjectEntry(waves), start, end)
		}
	}
}

// Restore sets one component's states at each face. The cell on a face's left is
// cells[i + offset], and the one on its right is stride further on. work has each
// wave's left states and then each wave's right states, less its value in the
// cell on that side. Either left or right may be nil.
//
//	left[i] = cells[i + offset] + Σ_k factors[k][i] · work[k·count + i - start]
//
// Waves k and m-1-k are added as a pair, which keeps mirror images exact. The
// sum is negated and starts from 0, which keeps a constant -0.
func Restore(path Path, left, right, cells []float64, factors [][]float64, work []float64, start, end, offset, stride int) {
	count := end - start
	p := product{
		factors:    &factors[0],
		rowSize:    len(factors) * sliceSize,
		work:       &work[0],
		pitch:      count,
		rowPitch:   len(factors) * count,
		cells:      &cells,
		cellOffset: offset,
		stride:     stride,
		left:       Line(left).first,
		right:      Line(right).first,
	}
	if path == Portable || count < path.Lanes() {
		p.restore(start, end)
	} else {
		p.enter(path, plan.RestoreEntry, start, end)
	}
}

func (p *product) enter(path Path, entry, start, end int) {
	enter(path, &call{code: &instruction{entry: uint16(entry)}, start: start, end: end, product: p})
}

// project does in Go what an entry does in assembly. To stand in for one, it must
// fuse its products.
func (p *product) project(waves, start, end int, fuse bool) {
	m := p.rowSize / sliceSize
	factors, u := unsafe.Slice(p.factors, waves*m), unsafe.Slice(p.cells, m)
	for j := range plan.ProjectedRows {
		for k := range waves {
			sums := unsafe.Slice(at(p.work, j*p.rowPitch+k*p.pitch), end-start)
			clear(sums)
			for c, component := range u {
				row := factors[k*m+c][start:][:len(sums)]
				cells := component[start+p.cellOffset+j*p.stride:][:len(sums)]
				for i, sum := range sums {
					if fuse {
						sums[i] = math.FMA(row[i], cells[i], sum)
					} else {
						sums[i] = mulAdd(row[i], cells[i], sum)
					}
				}
			}
		}
	}
}

// restore does in Go what the entry does in assembly.
func (p *product) restore(start, end int) {
	factors, count := unsafe.Slice(p.factors, p.rowSize/sliceSize), end-start
	for side, first := range [2]*float64{p.left, p.right} {
		if first == nil {
			continue
		}
		states := unsafe.Slice(at(first, start), count)
		waves := unsafe.Slice(at(p.work, side*p.rowPitch), p.rowPitch)
		clear(states)
		for k, mirror := 0, len(factors)-1; k <= mirror; k, mirror = k+1, mirror-1 {
			a, x := factors[k][start:][:count], waves[k*p.pitch:][:count]
			b, y := factors[mirror][start:][:count], waves[mirror*p.pitch:][:count]
			for i := range states {
				term := float64(a[i] * x[i])
				if k < mirror {
					term += float64(b[i] * y[i])
				}
				states[i] -= term
			}
		}
		for i, cell := range (*p.cells)[start+p.cellOffset+side*p.stride:][:count] {
			states[i] = cell - states[i]
		}
	}
}
