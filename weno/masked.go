package weno

import (
	"bytes"
	"encoding/binary"
	"unsafe"

	"github.com/recon/recon/internal/fault"
)

// FacesMasked is [Scheme.FacesStrided] with a lower order beside walls and
// land. fluid is as long as u. What a cell that is not fluid holds, NaN included,
// reaches no other cell. Its own faces hold that value, so leave out a flux at a
// wall rather than multiply it by 0. fluid covers the ghost cells too.
//
// A cell uses order 2j+1, for the largest j ≤ Ghosts() such that it and the j
// cells on each side are all fluid, and gets the bits that Faces gives at that
// order. For j = 0, and in a cell that is not fluid, both faces are the cell's
// own value. At order 3, a scheme with TENO or a limiter gives way to Z with
// p = 2, the same ε and no limiter.
func (s *Scheme) FacesMasked(lo, hi, u []float64, fluid []bool, stride int) error {
	if err := s.checkFaces(lo, hi, u, stride); err != nil {
		return err
	}
	if len(fluid) != len(u) {
		return fault.Invalid("fluid has %d values; it must be as long as u, which has %d", len(fluid), len(u))
	}
	mask := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(fluid))), len(fluid)) // 1 or 0
	for from, n := 0, max(len(lo), len(hi)); from < n; from += maskBlock {
		to := min(from+maskBlock, n)
		lo, hi := part(lo, from, to), part(hi, from, to)
		if clearCells(mask[from:], to-from, s.spec.Order, stride) == to-from {
			s.run(lo, hi, u[from:], from, stride)
		} else {
			s.runMasked(lo, hi, u[from:], mask[from:], from, stride)
		}
	}
	return nil
}

const maskBlock = 512

// clearCells returns how many of the first n values have only fluid in their
// stencils, before one has not.
func clearCells(mask []byte, n, rows, stride int) int {
	if stride == 1 { // the rows are one line
		if land := bytes.IndexByte(mask[:n+rows-1], 0); land >= 0 {
			return max(0, land-rows+1)
		}
		return n
	}
	for j := range rows {
		if land := bytes.IndexByte(mask[j*stride:][:n], 0); land >= 0 {
			n = land
		}
	}
	return n
}

// setReaches sets each cell's j, eight at a time while it can. After eight
// cells of open water, it looks ahead for the next land.
func setReaches(reaches, mask []byte, g, stride int) {
	i, word, full := 0, binary.LittleEndian.Uint64, uint64(g)*0x0101010101010101
	for ; i+8 <= len(reaches); i += 8 {
		centre := i + g*stride
		open, sum := word(mask[centre:]), uint64(0)
		for away := stride; away <= g*stride; away += stride {
			open &= word(mask[centre-away:]) & word(mask[centre+away:])
			sum += open
		}
		binary.LittleEndian.PutUint64(reaches[i:], sum)
		if sum == full {
			for end := i + clearCells(mask[i:], len(reaches)-i, 2*g+1, stride); i+16 <= end; i += 8 {
				binary.LittleEndian.PutUint64(reaches[i+8:], full)
			}
		}
	}
	for ; i < len(reaches); i++ {
		centre := i + g*stride
		for away, open := stride, mask[centre]; away <= g*stride; away += stride {
			open &= mask[centre-away] & mask[centre+away]
			reaches[i] += open
		}
	}
}

// runMasked runs the full order on a whole block, which is the quickest way, and
// then replaces the cells that it should not have served.
func (s *Scheme) runMasked(lo, hi, u []float64, mask []byte, offset, stride int) {
	var room [maskBlock]byte
	var lower [2][64]float64
	g, reaches := s.Ghosts(), room[:max(len(lo), len(hi))]
	setReaches(reaches, mask, g, stride)
	if bytes.IndexByte(reaches, byte(g)) >= 0 {
		s.run(lo, hi, u, offset, stride)
	}
	for level := s.lower; ; level = level.lower {
		j := byte(level.Ghosts()) // 0 past the last
		inputs := u[(g-int(j))*stride:]
		for from, to := nextGroup(reaches, j, 0); from < to; from, to = nextGroup(reaches, j, to) {
			values := [2][]float64{inputs[from:to], inputs[from:to]}
			if level != nil {
				for side, face := range [2][]float64{lo, hi} {
					values[side] = lower[side][:min(len(face), to-from)]
				}
				level.run(values[0], values[1], inputs[from:], offset+from, stride)
			}
			for side, face := range [2][]float64{lo, hi} {
				for i := from; i < min(to, len(face)); i++ {
					if reaches[i] == j {
						face[i] = values[side][i-from]
					}
				}
			}
		}
		if level == nil {
			return
		}
	}
}

// nextGroup returns up to 64 cells, from start on, that begin and end with a
// reach of j and have no long gap. It is empty if there are no more.
func nextGroup(reaches []byte, j byte, start int) (from, to int) {
	skip := bytes.IndexByte(reaches[start:], j)
	if skip < 0 {
		return 0, 0
	}
	from = start + skip
	to = from + 1
	for i := to; i < min(len(reaches), from+64, to+12); i++ {
		if reaches[i] == j {
			to = i + 1
		}
	}
	return from, to
}
