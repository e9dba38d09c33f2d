//go:build !purego

package engine

import (
	"os"
	"runtime"
	"sync"
)

// Paths returns the paths that may be used here, slowest first. They are found
// once, as asking a virtual processor is slow.
var Paths = sync.OnceValue(func() []Path {
	var r registers
	leaves, _, _ := cpuid(0)
	if leaves >= 7 {
		_, _, r.leaf1ECX = cpuid(1)
		_, r.leaf7EBX, _ = cpuid(7)
	}
	if r.leaf1ECX&osxsave != 0 {
		r.xcr0 = xcr0()
	}
	return r.paths(runtime.GOOS, os.Getenv("GODEBUG"))
})

func cpuid(leaf uint32) (eax, ebx, ecx uint32)

func xcr0() uint32
