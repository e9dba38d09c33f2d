//go:build !purego

package engine

import (
	"os"
	"sync"
)

// Fastest returns the fastest path that may be used; so may the slower ones. It
// is chosen once, as asking a virtual processor is slow.
var Fastest = sync.OnceValue(func() Path {
	var r registers
	if leaves, _, _ := cpuid(0); leaves >= 7 {
		_, _, r.leaf1ECX = cpuid(1)
		_, r.leaf7EBX, _ = cpuid(7)
	}
	if r.leaf1ECX&osxsave != 0 {
		r.xcr0 = xcr0()
	}
	return r.fastest(os.Getenv("GODEBUG"))
})

func (k *Kernel) dispatch(c *call) {
	switch k.path {
	case AVX512:
		runAVX512(k, c)
	case AVX2:
		runAVX2(k, c)
	default:
		k.runPortable(c)
	}
}

func (path Path) projectVectors(p *product, rows int) {
	switch {
	case path == AVX512 && rows == 5:
		project5AVX512(p)
	case path == AVX512:
		project3AVX512(p)
	case rows == 5:
		project5AVX2(p)
	default:
		project3AVX2(p)
	}
}

func (path Path) restoreVectors(p *product, left, right, leftCell, rightCell *float64) {
	if path == AVX512 {
		restoreAVX512(p, left, right, leftCell, rightCell)
	} else {
		restoreAVX2(p, left, right, leftCell, rightCell)
	}
}

func cpuid(leaf uint32) (eax, ebx, ecx uint32)

func xcr0() uint32

//go:noescape
func runAVX2(k *Kernel, c *call)

//go:noescape
func project3AVX2(p *product)

//go:noescape
func project5AVX2(p *product)

//go:noescape
func restoreAVX2(p *product, left, right, leftCell, rightCell *float64)

//go:noescape
func runAVX512(k *Kernel, c *call)

//go:noescape
func project3AVX512(p *product)

//go:noescape
func project5AVX512(p *product)

//go:noescape
func restoreAVX512(p *product, left, right, leftCell, rightCell *float64)
