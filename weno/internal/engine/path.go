package engine

import "strings"

// A Path is an instruction set.
type Path int

// The paths, slowest first.
const (
	Portable Path = iota
	AVX2
	AVX512
)

const maxLanes = 8

func (p Path) String() string { return [...]string{"portable", "AVX2", "AVX-512"}[p] }

func (p Path) lanes() int { return [...]int{1, 4, maxLanes}[p] }

// registers holds what an amd64 processor says that it has, and what the
// operating system says that it saves. A leaf that is missing counts as 0.
type registers struct{ leaf1ECX, leaf7EBX, xcr0 uint32 }

const osxsave = 1 << 27 // in leaf1ECX: xcr0 can be read

// fastest returns the best path that the machine has, and that the cpu options
// in godebug leave on. The bits are from Intel's manual, volume 2, under CPUID.
func (r registers) fastest(godebug string) Path {
	has := func(register uint32, bit int, option string) bool {
		return register>>bit&1 == 1 && enabled(godebug, option)
	}
	const savesYMM, savesZMM = 0x06, 0xe6
	switch {
	case !has(r.leaf1ECX, 12, "fma"), !has(r.leaf1ECX, 28, "avx"), !has(r.leaf7EBX, 5, "avx2"), r.leaf1ECX&osxsave == 0, r.xcr0&savesYMM != savesYMM:
		return Portable
	case !has(r.leaf7EBX, 16, "avx512f"), !has(r.leaf7EBX, 17, "avx512dq"), r.xcr0&savesZMM != savesZMM:
		return AVX2
	}
	return AVX512
}

// enabled reads godebug as Go's runtime does: the last setting of cpu.all or of
// the option itself counts.
func enabled(godebug, option string) bool {
	on := true
	for _, field := range strings.Split(godebug, ",") {
		key, value, _ := strings.Cut(field, "=")
		if (key == "cpu.all" || key == "cpu."+option) && (value == "on" || value == "off") {
			on = value == "on"
		}
	}
	return on
}
