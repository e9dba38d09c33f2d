package main

import (
	"bytes"
	"fmt"
	"strings"
)

// An isa is a vector instruction set. Its functions write the few operations
// for which the sets have different instructions.
type isa struct {
	title, file string
	prefix      string // of a register's name
	lanes       int
	registers   int
	// ifLess sets z to x where a < b, and to y elsewhere. b and x may be in
	// memory. z may be a or b, but neither x nor y.
	ifLess func(w *assembler, a, b, x, y, z string)
	// mask selects the lanes from R11 up to R12, for load. It may
	// change AX and CX.
	mask func(w *assembler)
	load func(w *assembler, from, to string)
	data func(w *assembler) // that the others need; may be nil
}

func isas() []isa {
	const lessThan = "$0x11" // false for NaN, and quiet
	return []isa{
		{
			title: "AVX2", file: "avx2", prefix: "Y", lanes: 4, registers: 16,
			ifLess: func(w *assembler, a, b, x, y, z string) {
				w.op("VCMPPD", lessThan, b, a, z)
				w.op("VBLENDVPD", z, x, y, z)
			},
			mask: func(w *assembler) {
				w.op("LEAQ", "ramp<>+32(SB)", "AX")
				for i, lane := range []string{"R11", "R12"} {
					w.op("MOVQ", lane, "CX")
					w.op("NEGQ", "CX")
					w.op("VMOVUPD", "(AX)(CX*8)", w.register(1+i)) // set from that lane on
				}
				w.op("VXORPD", "Y2", "Y1", "Y1")
			},
			load: func(w *assembler, from, to string) { w.op("VMASKMOVPD", from, "Y1", to) },
			data: func(w *assembler) {
				for i := 4; i < 8; i++ {
					w.printf("DATA ramp<>+%d(SB)/8, $-1", 8*i)
				}
				w.printf("GLOBL ramp<>(SB), RODATA|NOPTR, $64")
			},
		},
		{
			title: "AVX512", file: "avx512", prefix: "Z", lanes: 8, registers: 32,
			ifLess: func(w *assembler, a, b, x, y, z string) {
				w.op("VCMPPD", lessThan, b, a, "K1")
				w.op("VBLENDMPD", x, y, "K1", z)
			},
			mask: func(w *assembler) {
				for _, bit := range [][2]string{{"R11", "CX"}, {"R12", "AX"}} {
					w.op("XORL", bit[1], bit[1])
					w.op("BTSQ", bit[0], bit[1])
				}
				w.op("SUBL", "CX", "AX")
				w.op("KMOVW", "AX", "K1")
			},
			load: func(w *assembler, from, to string) { w.op("VMOVUPD.Z", from, "K1", to) },
		},
	}
}

func (s isa) bytes() int { return 8 * s.lanes }

func (s isa) register(i int) string { return fmt.Sprint(s.prefix, i) }

// An assembler writes Go assembly for one instruction set.
type assembler struct {
	bytes.Buffer
	isa
}

func (a *assembler) printf(format string, args ...any) { fmt.Fprintf(a, format+"\n", args...) }

func (a *assembler) op(mnemonic string, operands ...string) {
	a.printf("\t%s", strings.TrimSpace(mnemonic+" "+strings.Join(operands, ", ")))
}

// lines writes a block of assembly, in which {V} stands for the prefix of a vector
// register, and each other {name} for its value.
func (a *assembler) lines(text string, values map[string]int) {
	pairs := []string{"{V}", a.prefix, "{bytes}", fmt.Sprint(a.bytes()), "{lanes}", fmt.Sprint(a.lanes), "{ISA}", a.title}
	for name, value := range values {
		pairs = append(pairs, "{"+name+"}", fmt.Sprint(value))
	}
	a.printf("%s", strings.NewReplacer(pairs...).Replace(strings.TrimPrefix(text, "\n")))
}
