//go:build !purego

package engine

import "github.com/recon/recon/internal/kernel"

// Fastest returns the fastest path that this machine has; it has the slower ones
// too. It asks the processor which instructions it has, and the operating system
// which registers it saves.
func Fastest() Path {
	const (
		fmaXsaveAVX = 1<<12 | 1<<27 | 1<<28 // CPUID leaf 1, ECX
		avx2        = 1 << 5                // leaf 7, EBX
		avx512FDQ   = 1<<16 | 1<<17         // leaf 7, EBX
		savesYMM    = 0x06                  // XCR0
		savesZMM    = 0xe6
	)
	if leaves, _, _ := cpuid(0); leaves < 7 {
		return Portable
	}
	if _, _, features := cpuid(1); features&fmaXsaveAVX != fmaXsaveAVX {
		return Portable
	}
	_, extended, _ := cpuid(7)
	switch saved := xcr0(); {
	case extended&avx2 == 0 || saved&savesYMM != savesYMM:
		return Portable
	case extended&avx512FDQ != avx512FDQ || saved&savesZMM != savesZMM:
		return AVX2
	}
	return AVX512
}

// chunk bounds the cells of one call into assembly, which the scheduler cannot
// preempt, to some tens of microseconds. It is a multiple of every block.
const chunk = 16 * tableBlockAVX512

// The assembly takes at least one block of cells. It ends a line by doing its
// last block's worth again, so every cell runs through the same instructions.
const unrolledBlock = 8

func (e *Engine) runVector(lo, hi, u []float64, n, stride int) {
	block, path := unrolledBlock, e.path
	switch {
	case e.unrolled >= 0:
	case path == AVX2 || n <= tableBlockAVX2: // the same bits, with less padding
		block, path = tableBlockAVX2, AVX2
	default:
		block = tableBlockAVX512
	}
	if n < block {
		e.runPadded(lo, hi, u, n, stride, block)
		return
	}
	for done := 0; done < n; done += chunk {
		start := min(done, n-block)
		l, h, from, count := address(lo, start), address(hi, start), &u[start], min(chunk, n-start)
		switch {
		case e.unrolled >= 0:
			unrolledVector(e.unrolled, path, l, h, from, count, stride, &e.wide[0][0])
		case path == AVX2:
			tableAVX2(l, h, from, count, stride, &e.constants[0], &e.table(lo, hi)[0].Action)
		default:
			tableAVX512(l, h, from, count, stride, &e.constants[0], &e.table(lo, hi)[0].Action)
		}
	}
}

func address(s []float64, i int) *float64 {
	if len(s) == 0 {
		return nil
	}
	return &s[i]
}

// runPadded runs a line shorter than a block, from a copy padded with zeros.
func (e *Engine) runPadded(lo, hi, u []float64, n, stride, block int) {
	var padded []float64
	if block == unrolledBlock { // only the buffer in use is cleared
		padded = make([]float64, (kernel.MaxOrder+2)*unrolledBlock)
	} else {
		padded = make([]float64, (kernel.MaxOrder+2)*tableBlockAVX512)
	}
	l, h, from := padded[:block], padded[block:2*block], padded[2*block:]
	if len(lo) == 0 {
		l = nil
	} else if len(hi) == 0 {
		h = nil
	}
	for j := range 2*e.ghosts + 1 {
		copy(from[j*block:], u[j*stride:][:n])
	}
	e.runVector(l, h, from, block, block)
	copy(lo, l)
	copy(hi, h)
}
