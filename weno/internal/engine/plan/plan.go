// Package plan holds what the engine and its generator must agree on: the sizes
// of each path, the form in which a program is matched to a routine, the general
// operations, and the numbers of the entries in each path's table of code.
package plan

// A Path is an instruction set.
type Path int

// The paths, and their number.
const (
	Portable Path = iota
	AVX2
	AVX512
	NEON
	Paths
)

// MaxLanes is the most cells in a vector. They fill a cache line.
const MaxLanes = 8

var paths = [...]struct {
	name      string
	lanes     int
	registers int         // for vectors
	block     [Widths]int // in cells
	group     int
}{
	// The portable loops take any part of a block, and the narrow one saves only memory.
	Portable: {name: "portable", lanes: 1, block: [Widths]int{8, PortableBlock}, group: MaxGroup},
	// A wide block fills most of the registers: with both accumulators, or in AVX2 with
	// A alone, as with half as many cells the jumps between operations would set the pace.
	AVX2:   {name: "AVX2", lanes: 4, registers: 16, block: [Widths]int{4, 48}, group: 3},
	AVX512: {name: "AVX512", lanes: 8, registers: 32, block: [Widths]int{8, 96}, group: MaxGroup},
	NEON:   {name: "NEON", lanes: 2, registers: 32, block: [Widths]int{2, 16}, group: 2},
}

// PortableBlock is the number of cells in the portable path's wide block.
const PortableBlock = 64

func (p Path) String() string { return paths[p].name }

// Lanes returns the number of cells in a vector, which is a power of two.
func (p Path) Lanes() int { return paths[p].lanes }

// Registers returns the number of vector registers, or 0 for the portable path.
func (p Path) Registers() int { return paths[p].registers }

// A Width is a size of the blocks that general operations work on. A wide block
// hides the latency of each operation, and a narrow one serves short lines.
type Width int

// The widths, and their number.
const (
	Narrow Width = iota
	Wide
	Widths
)

// Block returns the number of cells in a block.
func (p Path) Block(w Width) int { return paths[p].block[w] }

// spareRegisters is the number that a general operation needs beyond the accumulators:
// one for each operand, and one for a result.
const spareRegisters = MaxOperands + 1

// SpillsB reports whether the registers are too few for both accumulators of a block.
// B is then kept in the first row of scratch memory.
func (p Path) SpillsB(w Width) bool {
	return p != Portable && 2*p.Block(w)/p.Lanes()+spareRegisters > p.Registers()
}

// The sizes of scratch memory that a call can have, in float64s. Each leaves some
// room for the callers in a goroutine's stack, whose size is a power of two.
const (
	TinyScratch   = 4 << 10 / 8
	SmallScratch  = 12 << 10 / 8
	MediumScratch = 26 << 10 / 8
	LargeScratch  = 120 << 10 / 8
)

// ScratchSizes lists those sizes, in order.
func ScratchSizes() []int { return []int{TinyScratch, SmallScratch, MediumScratch, LargeScratch} }

// MaxGroup is the most rows in a group. A product with a system's matrix works on a
// group of its rows at once, and keeps their sums in registers.
const MaxGroup = 4

// Group returns the most rows of a matrix that a product takes at once.
func (p Path) Group() int { return paths[p].group }

// A projection takes the cells around a face in spans of two sizes. Their number is
// even and at least 4, so it is a sum of those.
const (
	FirstSpan = 4
	longSpan  = 6
)

// SecondSpan returns the other size for a group of waves. That is 6, or half of it if
// the registers cannot hold as many sums and a factor for each wave, and a cell.
func (p Path) SecondSpan(waves int) int {
	if waves*(longSpan+1)+1 > p.Registers() {
		return longSpan / 2
	}
	return longSpan
}

// Each path has a table of entries into its code. It holds the products with a
// matrix, then the general operations at each width, and then the routines of the
// usual programs.
const productEntries = 3 * MaxGroup

// RestoreEntry returns the entry that sums the waves into a group of components.
func RestoreEntry(components int) int { return components - 1 }

// ProjectEntry returns the entry that projects a span onto a group of waves.
func ProjectEntry(waves, span int) int {
	if span == FirstSpan {
		return MaxGroup + waves - 1
	}
	return 2*MaxGroup + waves - 1
}

// GeneralEntry returns the entry of one of the [Operations].
func GeneralEntry(w Width, operation int) int {
	return productEntries + int(w)*len(operations) + operation
}

// RoutineEntry returns the entry of the routine with the given number.
func RoutineEntry(routine int) int { return GeneralEntry(Widths, routine) }
