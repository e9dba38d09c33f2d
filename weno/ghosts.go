package weno

import (
	"math"

	"github.com/recon/recon/internal/enum"
	"github.com/recon/recon/internal/fault"
)

// A Boundary is a rule for the ghost cells at one end of a line.
type Boundary int

// The boundaries. A reflection is about the line's last face.
const (
	Periodic    Boundary = iota // the other end's cells; both ends must use it
	Constant                    // copies of the nearest cell, as for outflow
	ReflectEven                 // the mirror image, as for density at a wall
	ReflectOdd                  // minus the mirror image, as for normal velocity
)

func boundaryNames() enum.Names[Boundary] {
	return enum.Names[Boundary]{What: "the boundary", Words: []string{"periodic", "constant", "even", "odd"}}
}

// String returns "periodic", "constant", "even" or "odd".
func (b Boundary) String() string { return boundaryNames().String(b) }

// MarshalText writes b's String. It fails if b is not one of the constants.
func (b Boundary) MarshalText() ([]byte, error) { return boundaryNames().Marshal(b) }

// UnmarshalText reads what MarshalText writes, in any letter case.
func (b *Boundary) UnmarshalText(text []byte) error { return boundaryNames().Unmarshal(b, text) }

// FillGhosts sets the first and last ghosts elements of u from those between,
// of which there must be at least one.
func FillGhosts(u []float64, ghosts int, left, right Boundary) error {
	return FillGhostsStrided(u, ghosts, left, right, 1)
}

// FillGhostsStrided is [FillGhosts] with neighbours stride apart. It sets
// ghosts·stride elements at each end, and len(u) must be a multiple of stride.
func FillGhostsStrided(u []float64, ghosts int, left, right Boundary, stride int) error {
	if err := checkStride(stride); err != nil {
		return err
	}
	if err := fault.Range("ghosts", ghosts, 0, math.MaxInt); err != nil {
		return err
	}
	cells := len(u) / stride
	switch {
	case left < Periodic || left > ReflectOdd: // tested here, as the names allocate
		return boundaryNames().Check(left)
	case right < Periodic || right > ReflectOdd:
		return boundaryNames().Check(right)
	case (left == Periodic) != (right == Periodic):
		return fault.Invalid("one boundary is Periodic; either both must be, or neither")
	case len(u)%stride != 0:
		return fault.Invalid("u has %d values; it needs a multiple of the stride, %d", len(u), stride)
	case cells-ghosts <= ghosts:
		return fault.Invalid("u has %d cells at stride %d; it needs more than the %d ghost cells at each end", cells, stride, ghosts)
	}
	// Layer by layer, so that a short line can draw on ghosts already set.
	first, last := ghosts, cells-ghosts-1
	for layer := range ghosts {
		left.fill(u, stride, first-1-layer, first, first+layer, last-layer)
		right.fill(u, stride, last+1+layer, last, last-layer, first+layer)
	}
	return nil
}

// fill sets one ghost cell from the nearest cell, its mirror image or its
// periodic image.
func (b Boundary) fill(u []float64, stride, ghost, nearest, mirror, periodic int) {
	from := mirror
	switch b {
	case Periodic:
		from = periodic
	case Constant:
		from = nearest
	}
	to := u[ghost*stride:][:stride]
	copy(to, u[from*stride:])
	if b == ReflectOdd {
		for i := range to {
			to[i] = -to[i]
		}
	}
}
