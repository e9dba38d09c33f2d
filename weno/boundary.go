package weno

import (
	"strconv"
	"strings"

	"github.com/recon/recon/internal/enum"
	"github.com/recon/recon/internal/fault"
)

// A Boundary is a rule for the ghost cells at one end of a line: one of the
// constants, or the result of [Extrapolate].
type Boundary int

// The boundaries. A reflection is about the line's last face, unless it is about
// its last node, for grids that have a point on the wall.
const (
	Periodic        Boundary = iota // the other end's cells; both ends must use it
	Constant                        // copies of the nearest cell, as for outflow
	ReflectEven                     // the mirror image, as for density at a wall
	ReflectOdd                      // minus the mirror image, as for normal velocity
	Untouched                       // left as the caller set them, for inflow or a neighbouring process
	ReflectEvenNode                 // the mirror image about the last point
	ReflectOddNode                  // minus that; the point itself, which should be 0, is left alone
)

// extrapolated is the Boundary of degree 0. Those around it stand for the other
// degrees, even the wrong ones, so that an error can name them.
const extrapolated Boundary = 1 << 29

// Extrapolate returns the Boundary that continues the polynomial through the
// last degree+1 cells of a uniform line, for outflow of order degree+1. It is
// exact for averages and for point values alike. The degree is from 0 to
// MaxOrder-1; a high one magnifies noise, and oscillates at a jump.
func Extrapolate(degree int) Boundary {
	return extrapolated + min(max(Boundary(degree), -extrapolated/2), extrapolated/2)
}

// degree returns the argument of Extrapolate, if b came from it.
func (b Boundary) degree() (int, bool) { return int(b - extrapolated), b >= extrapolated/2 }

func boundaryNames() enum.Names[Boundary] {
	return enum.Names[Boundary]{What: "the boundary", Words: []string{"periodic", "constant", "even", "odd", "untouched", "even-node", "odd-node"}}
}

const extrapolateName = "extrapolate-"

func (b Boundary) check() error {
	if degree, ok := b.degree(); ok {
		return fault.Range("the degree of extrapolation", degree, 0, MaxOrder-1)
	}
	if b < Periodic || b > ReflectOddNode { // tested here, as the names allocate
		return boundaryNames().Check(b)
	}
	return nil
}

// String returns "periodic", "constant", "even", "odd", "untouched", "even-node",
// "odd-node", or for a degree such as 2, "extrapolate-2".
func (b Boundary) String() string {
	if degree, ok := b.degree(); ok {
		return extrapolateName + strconv.Itoa(degree)
	}
	return boundaryNames().String(b)
}

// MarshalText writes b's String. It fails if b is not a valid Boundary.
func (b Boundary) MarshalText() ([]byte, error) {
	if err := b.check(); err != nil {
		return nil, err
	}
	return []byte(b.String()), nil
}

// UnmarshalText reads what MarshalText writes, in any letter case.
func (b *Boundary) UnmarshalText(text []byte) error {
	digits, ok := strings.CutPrefix(strings.ToLower(string(text)), extrapolateName)
	if !ok {
		return boundaryNames().Unmarshal(b, text)
	}
	degree, err := strconv.Atoi(digits)
	if err != nil {
		return fault.Invalid("the boundary is %s; it needs a degree, as in %s2", fault.Quote(string(text)), extrapolateName)
	}
	if err = Extrapolate(degree).check(); err == nil {
		*b = Extrapolate(degree)
	}
	return err
}
