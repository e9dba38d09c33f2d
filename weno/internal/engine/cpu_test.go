package engine

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Registers with the features of three families of processor.
var (
	haswell        = registers{leaf1ECX: 0x7ffafbff, leaf7EBX: 0x000027ab, xcr0: 0x07}
	skylakeServer  = registers{leaf1ECX: 0x7ffefbff, leaf7EBX: 0xd39ffffb, xcr0: 0xff}
	knightsLanding = registers{leaf1ECX: 0x7ff8f3bf, leaf7EBX: 0x1c0d23ab, xcr0: 0xe7} // AVX-512F without DQ
)

func (r registers) fastest(godebug string) Path {
	paths := r.paths("linux", godebug)
	return paths[len(paths)-1]
}

func TestPathFollowsTheRegisters(t *testing.T) {
	assert.Equal(t, Portable, registers{}.fastest(""))
	assert.Equal(t, AVX2, haswell.fastest(""))
	assert.Equal(t, AVX2, knightsLanding.fastest(""))
	assert.Equal(t, AVX512, skylakeServer.fastest(""))

	// Clearing a bit lowers the path if, and only if, the path needs it.
	needs := [3]map[int]Path{
		{12: Portable, 27: Portable, 28: Portable},            // FMA, OSXSAVE, AVX
		{5: Portable, 16: AVX2, 17: AVX2},                     // AVX2, AVX512F, AVX512DQ
		{1: Portable, 2: Portable, 5: AVX2, 6: AVX2, 7: AVX2}, // XMM, YMM, masks, ZMM's upper halves, ZMM16-31
	}
	for register, needed := range needs {
		for bit := range 32 {
			all := [3]uint32{1<<32 - 1, 1<<32 - 1, 1<<32 - 1}
			all[register] &^= 1 << bit
			want, ok := needed[bit]
			if !ok {
				want = AVX512
			}
			assert.Equal(t, want, registers{all[0], all[1], all[2]}.fastest(""), "register %d, bit %d", register, bit)
		}
	}
}

func TestPathFollowsGODEBUG(t *testing.T) {
	for godebug, want := range map[string]Path{
		"cpu.avx512f=off":            AVX2,
		"gctrace=1,cpu.avx512dq=off": AVX2,
		"cpu.avx2=off":               Portable,
		"cpu.avx=off":                Portable,
		"cpu.fma=off":                Portable,
		"cpu.all=off":                Portable,
		"cpu.avx2=on,cpu.all=off":    Portable,
		"cpu.all=off,cpu.avx=on,cpu.avx2=on,cpu.fma=on":  AVX2,
		"cpu.avx2=off,cpu.avx2=on":                       AVX512,
		"cpu.avx2=maybe,cpu.avx2,cpu.aes=off,avx2=off,,": AVX512,
	} {
		assert.Equal(t, want, skylakeServer.fastest(godebug), godebug)
	}
	assert.Equal(t, AVX2, haswell.fastest("cpu.all=on"), "an option cannot add what the machine lacks")
}

// Go's internal/cpu distrusts CPUID on these systems.
func TestPathFollowsTheOperatingSystem(t *testing.T) {
	for goos, want := range map[string][]Path{
		"netbsd":  {Portable},
		"darwin":  {Portable, AVX2},
		"freebsd": {Portable, AVX2, AVX512},
		"windows": {Portable, AVX2, AVX512},
	} {
		assert.Equal(t, want, skylakeServer.paths(goos, ""), goos)
		assert.Equal(t, want, skylakeServer.paths(goos, "cpu.all=on"), goos)
	}
}

func TestNEONHasAnOffSwitch(t *testing.T) {
	assert.Equal(t, []Path{Portable, NEON}, arm64Paths("cpu.avx2=off"))
	assert.Equal(t, []Path{Portable, NEON}, arm64Paths("cpu.all=off,cpu.asimd=on"))
	assert.Equal(t, []Path{Portable}, arm64Paths("cpu.asimd=off"))
	assert.Equal(t, []Path{Portable}, arm64Paths("cpu.all=off"))
}

func TestPathsReadTheEnvironment(t *testing.T) {
	const off = "cpu.all=off"
	if os.Getenv("GODEBUG") == off {
		fmt.Println("path:", Fastest())
		return
	}
	if Fastest() == Portable {
		t.Skip("there is no path to turn off")
	}
	child := exec.Command(os.Args[0], "-test.run", "^TestPathsReadTheEnvironment$")
	child.Env = append(os.Environ(), "GODEBUG="+off)
	out, err := child.Output()
	if errors.Is(err, syscall.ENOEXEC) {
		t.Skip("a program under an emulator cannot start itself")
	}
	require.NoError(t, err)
	require.Contains(t, string(out), "path: portable")
}
