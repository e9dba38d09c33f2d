package weno

import (
	"os"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// fenced returns memory that lies between two pages that cannot be touched.
func fenced(t *testing.T) []float64 {
	page := os.Getpagesize()
	memory, err := syscall.Mmap(-1, 0, 3*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, syscall.Munmap(memory)) })
	require.NoError(t, syscall.Mprotect(memory[page:2*page], syscall.PROT_READ|syscall.PROT_WRITE))
	return unsafe.Slice((*float64)(unsafe.Pointer(&memory[page])), page/8)
}

// A read whose result is thrown away passes a guard value, but not a fence.
func TestNothingOutsideIsRead(t *testing.T) {
	lo, hi, u := fenced(t), fenced(t), fenced(t)
	for _, c := range someConfigs() {
		for _, s := range onEveryPath(t, c) {
			for n := range 240 {
				stride := 1 + n%3
				size := n + (c.Order-1)*stride
				require.NoError(t, s.FacesStrided(lo[:n], hi[:n], u[:size], stride))
				require.NoError(t, s.FacesStrided(lo[len(lo)-n:], hi[len(hi)-n:], u[len(u)-size:], stride))

				for _, end := range []func(s []float64, n int) [][]float64{
					func(s []float64, n int) [][]float64 { return [][]float64{s[:n]} },
					func(s []float64, n int) [][]float64 { return [][]float64{s[len(s)-n:]} },
				} {
					require.NoError(t, s.Characteristic(end(lo, n), end(hi, n), end(u, size+stride), end(u, n), end(u, n), stride))
					require.NoError(t, s.Bound(end(lo, n)[0], end(hi, n)[0], end(u, n)[0], 0, 1))
					require.NoError(t, s.DerivativeStrided(end(lo, n)[0], end(u, size+2*stride)[0], end(hi, size+2*stride)[0], 1, stride))
				}
			}
		}
	}
}
