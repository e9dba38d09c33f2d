// Package engine runs programs along lines of cells, on the processor's vector
// units if it can. It trusts its arguments: package weno checks them.
//
// A program is cut into pieces, and there is a generated routine for each shape
// of piece. A Kernel runs its routines in turn on a block of cells, and they
// pass values through scratch rows that stay in the first-level cache. The
// commonest programs also have one routine for the whole.
package engine

//go:generate go run ./generate .

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/recon/recon/weno/internal/program"
)

// A Kernel is some programs made ready for one path. It is immutable.
type Kernel struct {
	path Path
	// There are steps for each of program.Outputs. A step is a routine; the step's
	// length, or 0 for the last; the offsets of its Consts and of its Params; and
	// then its operands.
	steps     [3][]uint32
	constants []float64 // each across a vector
	params    []float64 // likewise, as they were when the Kernel was made
	slots     int       // of Params
	lines     int
	rows      int // of scratch memory
	block     int // cells
}

const (
	stepHeader = 4
	// An operand holds a line in its low half, or else noLine there and a row's
	// offset above. The driver reads eagerOperands of them, whatever a step has.
	noLine        = 19
	eagerOperands = 7
)

// chunk bounds the cells of one call into assembly, which the scheduler cannot
// preempt, to some tens of microseconds.
const chunk = 2048

var errStale = errors.New("recon: the generated kernels are out of date; run go generate")

// New prepares passes, which run in turn, for a path that is at most Fastest.
// They share the Params of the first.
func New(path Path, passes ...*program.Program) (*Kernel, error) {
	k := &Kernel{path: path, slots: len(passes[0].Params), lines: int(program.Input) + 1, block: chunk}
	joined := [][]*program.Piece{whole(passes...)} // of all the passes, or else of each
	if joined[0] == nil {
		k.block = chunk / 4 // keeps the lines in the cache from one piece to the next
		if len(passes) > 1 {
			joined = nil
			for _, pass := range passes {
				joined = append(joined, whole(pass))
			}
		}
	}
	for output, lines := range program.Outputs() {
		var pieces []*program.Piece
		for i, more := range joined {
			if more == nil {
				var rows int
				more, rows = passes[i].Only(lines...).Pieces()
				k.rows = max(k.rows, rows)
			}
			pieces = append(pieces, more...)
		}
		if k.steps[output] = k.link(pieces); k.steps[output] == nil || k.slots > maxSlots {
			return nil, errStale
		}
	}
	if k.rows > 0 {
		k.block = min(k.block, scratchValues/k.rows&^(maxLanes-1))
	}
	values := make([]float64, k.slots)
	for i, source := range passes[0].Params {
		values[i] = *source
	}
	k.params = aligned(k.spread(nil, values))
	k.constants = aligned(k.constants)
	return k, nil
}

// whole returns the passes as one piece, if that has a routine.
func whole(passes ...*program.Program) []*program.Piece {
	nodes := 0
	for _, pass := range passes {
		nodes += len(pass.Nodes)
	}
	if nodes <= longestFusion {
		if pieces, _ := program.Join(passes...).Pieces(); slices.Contains(shapes[:], pieces[0].Shape()) {
			return pieces
		}
	}
	return nil
}

// link returns the steps for some pieces, or nil if one has no routine.
func (k *Kernel) link(pieces []*program.Piece) (steps []uint32) {
	vector := 8 * k.path.lanes()
	for i, piece := range pieces {
		routine, length := slices.Index(shapes[:], piece.Shape()), stepHeader+max(len(piece.Operands), eagerOperands)
		if routine < 0 {
			return nil
		}
		step := make([]uint32, length)
		if i == len(pieces)-1 {
			length = 0
		}
		copy(step, []uint32{uint32(routine), uint32(length), uint32(8 * len(k.constants)), uint32(vector * piece.FirstSlot)})
		for j, operand := range piece.Operands {
			if step[stepHeader+j] = uint32(vector*operand.Index)<<16 | noLine; operand.IsLine {
				step[stepHeader+j], k.lines = uint32(operand.Index), max(k.lines, operand.Index+1)
			}
		}
		steps, k.constants = append(steps, step...), k.spread(k.constants, piece.Constants)
	}
	return steps
}

// spread appends each value across a vector.
func (k *Kernel) spread(wide, values []float64) []float64 {
	for _, x := range values {
		for range k.path.lanes() {
			wide = append(wide, x)
		}
	}
	return wide
}

// aligned returns a copy of xs that starts on a cache line.
func aligned(xs []float64) []float64 {
	return append(Align(make([]float64, len(xs)+maxLanes))[:0], xs...)
}

// Align drops fewer than 8 values from the start of xs, so that it starts on a
// cache line.
func Align(xs []float64) []float64 { return xs[-uintptr(unsafe.Pointer(&xs[0]))%64/8:] }

// A call is one run of a Kernel. The assembly knows its layout.
type call struct {
	lo, hi, u *float64 // lo or hi may be nil
	pitch     int      // between the rows of u
	n         int
	params    *float64
	paramStep int // from one vector of cells to the next
	// If spread is not 0, all cells have the same Params, which lie that far apart.
	spread int
	// skip is the lane of the first cell. Unless it is 0, the cells end within
	// that vector.
	skip int
	// more is how many further runs of n values follow, each with the Params of
	// the next lane. It is for the cells of a grid with a long stride.
	more  int
	steps []uint32
}

// call runs the steps for the outputs that c has.
func (k *Kernel) call(c *call) {
	switch {
	case c.hi == nil:
		c.steps = k.steps[0]
	case c.lo == nil:
		c.steps = k.steps[1]
	default:
		c.steps = k.steps[2]
	}
	k.dispatch(c)
}

func first(s []float64, i int) *float64 {
	if len(s) == 0 {
		return nil
	}
	return &s[i]
}

// Run sets lo[i] and hi[i] from u[i], u[i+pitch] and so on. Either may be empty,
// and must be unless the Kernel writes it. Nothing may overlap.
func (k *Kernel) Run(lo, hi, u []float64, pitch int) {
	k.run(lo, hi, u, pitch, unsafe.SliceData(k.params), 0, 0)
}

// RunWith is Run with other values for the Params.
func (k *Kernel) RunWith(lo, hi, u []float64, pitch int, params []float64) {
	k.run(lo, hi, u, pitch, &params[0], 0, 1)
}

func (k *Kernel) run(lo, hi, u []float64, pitch int, params *float64, paramStep, spread int) {
	for done, n := 0, max(len(lo), len(hi)); done < n; done += chunk {
		if done > 0 {
			params = advance(params, chunk/k.path.lanes()*paramStep)
		}
		k.call(&call{first(lo, done), first(hi, done), &u[done], pitch, min(chunk, n-done), params, paramStep, spread, 0, 0, nil})
	}
}

func advance(p *float64, values int) *float64 {
	return (*float64)(unsafe.Add(unsafe.Pointer(p), 8*values))
}
