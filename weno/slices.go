package weno

import (
	"math"
	"unsafe"

	"github.com/recon/recon/internal/fault"
)

func checkStride(stride int) error { return fault.Range("stride", stride, 1, math.MaxInt) }

// checkLength checks that an input holds n cells, and their ghosts.
func checkLength(name string, input []float64, n, ghosts, stride int) error {
	if err := checkStride(stride); err != nil {
		return err
	}
	if stride > (math.MaxInt-n)/(2*ghosts) {
		return fault.Invalid("stride is %d; it is so large that the length of %s would overflow", stride, name)
	}
	if want := n + 2*ghosts*stride; len(input) != want {
		return fault.Invalid("%s has %d values; %d outputs, with %d ghost cells on each side at stride %d, need %d", name, len(input), n, ghosts, stride, want)
	}
	return nil
}

// overlap reports whether a and b share an element.
func overlap(a, b []float64) bool {
	return len(a) > 0 && len(b) > 0 &&
		uintptr(unsafe.Pointer(&a[0])) <= uintptr(unsafe.Pointer(&b[len(b)-1])) &&
		uintptr(unsafe.Pointer(&b[0])) <= uintptr(unsafe.Pointer(&a[len(a)-1]))
}
