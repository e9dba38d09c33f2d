package engine

import (
	"unsafe"

	"github.com/recon/recon/weno/internal/engine/plan"
)

// Rows is the memory of an array. The zero Rows is an absent array. One that is written
// may be absent, unless the work for another reads it. The work for it alone is then skipped.
type Rows struct {
	first *float64   // cell 0 of row 0, or nil if the array is absent
	pitch int        // from one row to the next, or 0 if there is a list
	list  *[]float64 // the first of the rows' slices, or nil
}

// Strided returns the rows that start pitch apart in values, or none if it is empty.
func Strided(values []float64, pitch int) Rows {
	if len(values) == 0 {
		return Rows{}
	}
	return Rows{first: &values[0], pitch: pitch}
}

// Line returns one row, or none if it is empty.
func Line(values []float64) Rows { return Strided(values, 0) }

// List returns rows that are slices of their own, or none if there are no values.
func List(rows [][]float64) Rows {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return Rows{}
	}
	return Rows{first: &rows[0][0], list: &rows[0]}
}

// row returns the address of a row's cell 0, or nil if the array is absent.
func (r *Rows) row(index int) *float64 {
	if r.list != nil {
		return unsafe.SliceData(*at(r.list, index))
	}
	return at(r.first, index*r.pitch) // the pitch of an absent array is 0
}

// numbers is the source of the Params or the Shared numbers of a run.
type numbers struct {
	first   *float64 // the first cell's, in slot 0
	perCell int      // the slots that each cell has to itself; 0 for Shared numbers
}

// after returns the numbers that follow some whole vectors of cells. There must be
// more cells, as a pointer may not leave its array.
func (n numbers) after(cells int) numbers {
	n.first = at(n.first, cells*n.perCell)
	return n
}

// Run runs the Kernel on n cells. There is an array for each that its sequence
// names. A row that is written may not overlap any other.
func (k *Kernel) Run(n int, arrays ...Rows) { k.run(arrays, 0, n, numbers{}) }

// RunWith is Run for a Kernel with Shared numbers, of which there are at most MaxShared.
func (k *Kernel) RunWith(shared []float64, n int, arrays ...Rows) {
	var slots [MaxShared * plan.MaxLanes]float64
	for slot, x := range shared {
		slots[slot*k.lanes] = x
	}
	k.run(arrays, 0, n, numbers{first: &slots[0]})
}

// Padded returns the number of cells, from n up to room, that runs in the least time.
// It is for a caller whose rows have cells to spare: room must be at least n, rounded
// up to whole vectors.
func (k *Kernel) Padded(n, room int) int {
	if n > k.mostNarrow {
		rest := n % k.block
		if rest > k.mostNarrow && n-rest+k.block <= room {
			return n - rest + k.block
		}
	}
	return (n + k.lanes - 1) &^ (k.lanes - 1)
}

// run runs the cells from one index up to another. Those after the last whole block
// take the quickest of three ways: another block that overlaps the one before, a copy
// that is padded to a block, or narrow blocks and then a copy of the last few cells.
func (k *Kernel) run(arrays []Rows, from, to int, source numbers) {
	n := to - from
	copied := n & (k.lanes - 1)
	if n > min(k.block, k.mostNarrow) {
		rest := n % k.block
		switch {
		case k.repeatable && n > k.block && (copied > 0 || rest > k.mostNarrow):
			k.runVectors(arrays, from, to-rest, source)
			k.runVectors(arrays, to-k.block, to, source)
			return
		case rest > k.mostNarrow && k.block <= k.mostCopied:
			copied = rest
		}
	}
	if n > copied {
		k.runVectors(arrays, from, to-copied, source)
	}
	if copied > 0 {
		k.runCopied(arrays, &cellRange{first: to - copied, stride: 1, count: copied}, source.after(n-copied))
	}
}

// Tables of rows come in three sizes, as Go clears the whole of one. The short one holds
// those of faces up to order 9, and the medium one those of Remap up to order 7.
type (
	shortTable  [12]*float64
	mediumTable [48]*float64
	longTable   [MaxRows]*float64
)

// runVectors is run for a whole number of vectors.
func (k *Kernel) runVectors(arrays []Rows, from, to int, source numbers) {
	for ; to-from > k.chunk; from += k.chunk {
		k.runChunk(arrays, from, from+k.chunk, source)
		source = source.after(k.chunk)
	}
	k.runChunk(arrays, from, to, source)
}

// runChunk runs each step that is wanted on 1 to k.chunk cells.
func (k *Kernel) runChunk(arrays []Rows, start, end int, source numbers) {
	for i := range k.steps {
		s := &k.steps[i]
		switch {
		case !s.isWanted(arrays):
		case len(s.rows) <= len(shortTable{}):
			runStep[shortTable](k, s, arrays, start, end, source)
		case len(s.rows) <= len(mediumTable{}):
			runStep[mediumTable](k, s, arrays, start, end, source)
		default:
			runStep[longTable](k, s, arrays, start, end, source)
		}
	}
}

// isWanted reports whether any of the arrays that the step writes is there.
func (s *step) isWanted(arrays []Rows) bool {
	for _, i := range s.outputs {
		if arrays[i].first != nil {
			return true
		}
	}
	return false
}

// runStep runs the wide variant, if there is one, on as many whole blocks as there are.
// The other takes the rest: its block is one vector, or on the portable path may be cut short.
func runStep[Table shortTable | mediumTable | longTable](k *Kernel, s *step, arrays []Rows, start, end int, source numbers) {
	var table Table
	for i, row := range s.rows {
		table[i] = arrays[row.array].row(row.index)
	}
	c := call{rows: &table[0], constants: unsafe.SliceData(s.constants), paramStep: source.perCell * k.lanes}
	if s.wide != nil && end-start >= s.wide.block {
		cells := end - start - (end-start)%s.wide.block
		c.code, c.scratch, c.params = &s.wide.code[0], s.wide.scratch, source.first
		c.start, c.end = start, start+cells
		enter(k.path, &c)
		if c.end == end {
			return
		}
		start, source = c.end, source.after(cells)
	}
	c.code, c.scratch, c.params = &s.narrow.code[0], s.narrow.scratch, source.first
	c.start, c.end = start, end
	enter(k.path, &c)
}
