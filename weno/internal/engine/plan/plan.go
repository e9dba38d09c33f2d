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
	name  string
	lanes int
	block [Widths]int // in cells
	group int
}{
	// The portable loops take any part of a block, and the narrow one saves only memory.
	Portable: {name: "portable", lanes: 1, block: [Widths]int{8, PortableBlock}, group: MaxGroup},
	// Two accumulators of a wide block fill most of the registers.
	AVX2:   {name: "AVX2", lanes: 4, block: [Widths]int{4, 24}, group: 2},
	AVX512: {name: "AVX512", lanes: 8, block: [Widths]int{8, 96}, group: MaxGroup},
	NEON:   {name: "NEON", lanes: 2, block: [Widths]int{2, 16}, group: 2},
}

// PortableBlock is the number of cells in the portable path's wide block.
const PortableBlock = 64

func (p Path) String() string { return paths[p].name }

// Lanes returns the number of cells in a vector, which is a power of two.
func (p Path) Lanes() int { return paths[p].lanes }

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

// A product with a system's matrix works on several of its rows at once, which is a
// group, and keeps their sums in registers. In projecting, it also takes ShortWindow
// or LongWindow cells of each stencil; every window is a sum of those.
const (
	MaxGroup    = 4
	ShortWindow = 4
	LongWindow  = 6
)

// Group returns the most rows of a matrix that a product takes at once.
func (p Path) Group() int { return paths[p].group }

// Each path has a table of entries into its code. It holds the products with a
// matrix, then the general operations at each width, and then the routines of the
// usual programs.
const productEntries = 3 * MaxGroup

// RestoreEntry returns the entry that sums the waves into a group of components.
func RestoreEntry(components int) int { return components - 1 }

// ProjectEntry returns the entry that projects a window onto a group of waves.
func ProjectEntry(waves, window int) int {
	if window == ShortWindow {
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
