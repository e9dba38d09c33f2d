package main

import (
	"fmt"
	"math/bits"
)

// The driver calls routines with these registers:
//
//	R8  its frame, laid out as below
//	DI  the step, which lists the routine's operands
//	SI  the offset of the block in each line
//	DX  the scratch rows of the block's first vector of cells
//	CX  the Params of that vector
//	BX  the Consts
//	R9 … R15  its first operands: a line's address, or a row's offset
//
// A routine runs to the end of the block, and may change all but R8 and DI.
const (
	exponentMask   = 0
	magnitudeMask  = 64
	blockEnd       = 128 // the offset in each line
	scratchStep    = 136 // from one vector of cells to the next
	paramStep      = 144
	blockStart     = 152
	lastEnd        = 160
	blockParams    = 168
	padOffset      = 176 // of the padded vector in each line
	padded         = 184 // 1 once the lines have been replaced by their pads
	lineTable      = 192 // and after the lines, a 0 that stands for scratch memory
	componentBytes = 368
	routineAddress = 376
	spillArea      = 384
	maxSpills      = 32

	maxLines     = 19
	scratchBytes = 16 << 10 // leaves room in the first-level cache
	stepHeader   = 16       // routine, size, and the offsets of the Consts and the Params
)

var operandRegisters = []string{"R9", "R10", "R11", "R12", "R13", "R14", "R15"}

// driver writes the function that runs a Kernel's steps, block by block. Cells
// that fill only part of a vector are copied to pads, so every cell runs
// through the same instructions.
func (a *assembler) driver(l *library) {
	pads := spillArea + maxSpills*a.bytes()
	spread := pads + maxLines*a.bytes()
	scratch := spread + l.slots*a.bytes()
	at := map[string]int{
		"exponent": exponentMask, "magnitude": magnitudeMask, "end": blockEnd, "scratchStep": scratchStep, "paramStep": paramStep,
		"start": blockStart, "last": lastEnd, "params": blockParams, "offset": padOffset, "padded": padded, "lo": lineTable, "hi": lineTable + 8,
		"pads": pads, "hiPad": pads + a.bytes(), "spread": spread, "scratch": scratch, "frame": scratch + scratchBytes + 64,
		"routine": routineAddress, "operands": stepHeader, "zero": lineTable + 8*maxLines, "shift": bits.TrailingZeros(uint(a.bytes())),
	}
	a.lines(`

// An operand is two 16-bit numbers: an index in the table of lines, and an offset.
#define LINE(n) MOVWLZX {operands}+4*n(DI), AX; MOVQ {lo}(R8)(AX*8), AX
#define ROW(n) MOVWLZX {operands}+4*n+2(DI), AX
#define REPEAT ADDQ ${bytes}, SI; CMPQ SI, {end}(R8); JLT loop; RET
`, at)
	if a.data != nil {
		a.data(a)
	}
	for i, r := range l.routines {
		a.printf("DATA routines<>+%d(SB)/8, $%s<>(SB)", 8*i, r.name)
	}
	a.printf("GLOBL routines<>(SB), RODATA|NOPTR, $%d\n", 8*len(l.routines))
	a.lines(`
// func run{ISA}(k *Kernel, c *call)
TEXT ·run{ISA}(SB), 0, ${frame}-16
	NO_LOCAL_POINTERS
	LEAQ 63(SP), R8
	ANDQ $-64, R8
	MOVQ k+0(FP), R9
	MOVQ c+8(FP), R10
	MOVQ $0x7ff0000000000000, AX
	VMOVQ AX, X0
	VBROADCASTSD X0, {V}0
	VMOVUPD {V}0, {exponent}(R8)
	MOVQ $0x7fffffffffffffff, AX
	VMOVQ AX, X0
	VBROADCASTSD X0, {V}0
	VMOVUPD {V}0, {magnitude}(R8)
	MOVQ Kernel_rows(R9), AX
	SHLQ ${shift}, AX
	MOVQ AX, {scratchStep}(R8)
	MOVQ call_paramStep(R10), AX
	SHLQ $3, AX
	MOVQ AX, {paramStep}(R8)
cell:
	MOVQ call_lo(R10), AX
	MOVQ AX, {lo}(R8)
	MOVQ call_hi(R10), AX
	MOVQ AX, {hi}(R8)
	MOVQ call_u(R10), AX
	MOVQ call_pitch(R10), BX
	MOVQ $2, CX
line:
	MOVQ AX, {lo}(R8)(CX*8)
	LEAQ (AX)(BX*8), AX
	INCQ CX
	CMPQ CX, Kernel_lines(R9)
	JLT line
	MOVQ call_params(R10), SI
	MOVQ call_spread(R10), BX
	TESTQ BX, BX
	JEQ begin
	LEAQ {spread}(R8), DI
	MOVQ Kernel_slots(R9), CX
spread:
	VBROADCASTSD (SI), {V}0
	VMOVUPD {V}0, (DI)
	LEAQ (SI)(BX*8), SI
	ADDQ ${bytes}, DI
	DECQ CX
	JGT spread
	LEAQ {spread}(R8), SI
begin:
	MOVQ SI, {params}(R8)
	XORL SI, SI
	MOVQ SI, {padded}(R8)
	MOVQ SI, {zero}(R8)
	MOVQ call_n(R10), AX
	ANDQ $-{lanes}, AX
	SHLQ $3, AX
	MOVQ AX, {last}(R8)
block:
	CMPQ SI, {last}(R8)
	JEQ rest
	MOVQ SI, {start}(R8)
	MOVQ Kernel_block(R9), AX
	LEAQ (SI)(AX*8), AX
	CMPQ AX, {last}(R8)
	CMOVQGT {last}(R8), AX
	MOVQ AX, {end}(R8)
	MOVQ c+8(FP), DI
	MOVQ call_steps(DI), DI
step:
	MOVQ {start}(R8), SI
	LEAQ {scratch}(R8), DX
	MOVL 8(DI), BX
	ADDQ Kernel_constants(R9), BX
	MOVL 12(DI), CX
	ADDQ {params}(R8), CX
	MOVL (DI), R9
	LEAQ routines<>(SB), AX
	MOVQ (AX)(R9*8), AX
	MOVQ AX, {routine}(R8)`, at)
	for i, register := range operandRegisters {
		a.op(fmt.Sprintf("LINE(%d)", i))
		a.op("MOVWLZX", fmt.Sprintf("%d(DI)", stepHeader+4*i+2), register)
		a.op("ADDQ", "AX", register)
	}
	a.lines(`
	MOVQ {routine}(R8), AX
	CALL AX
	MOVQ k+0(FP), R9
	MOVL 4(DI), AX
	LEAQ (DI)(AX*4), DI
	TESTL AX, AX
	JNE step
	MOVQ {end}(R8), SI
	MOVQ SI, AX
	SUBQ {start}(R8), AX
	SHRQ ${shift}, AX
	IMULQ {paramStep}(R8), AX
	ADDQ AX, {params}(R8)
	JMP block
rest:
	MOVQ c+8(FP), R10
	MOVQ call_n(R10), R12
	ANDQ ${lanes}-1, R12
	JEQ done
	MOVQ call_skip(R10), R11
	ADDQ R11, R12
	CMPQ {padded}(R8), $0
	JNE unpad`, at)
	a.mask(a)
	a.lines(`
	SHLQ $3, R11
	SUBQ R11, SI
	MOVQ SI, {offset}(R8)
	LEAQ {pads}(R8), DI
	XORL CX, CX
pad:
	MOVQ {lo}(R8)(CX*8), AX
	TESTQ AX, AX
	JEQ unwanted`, at)
	a.load(a, "(AX)(SI*1)", a.register(0))
	a.lines(`
	VMOVUPD {V}0, (DI)
	MOVQ DI, {lo}(R8)(CX*8)
unwanted:
	ADDQ ${bytes}, DI
	INCQ CX
	CMPQ CX, Kernel_lines(R9)
	JLT pad
	MOVQ $1, {padded}(R8)
	MOVQ ${bytes}, {last}(R8)
	XORL SI, SI
	JMP block
unpad:
	MOVQ {offset}(R8), SI
	MOVQ call_lo(R10), AX
	MOVQ call_hi(R10), BX
	LEAQ (SI)(R11*8), SI
lane:
	TESTQ AX, AX
	JEQ noLo
	MOVQ {pads}(R8)(R11*8), CX
	MOVQ CX, (AX)(SI*1)
noLo:
	TESTQ BX, BX
	JEQ noHi
	MOVQ {hiPad}(R8)(R11*8), CX
	MOVQ CX, (BX)(SI*1)
noHi:
	ADDQ $8, SI
	INCQ R11
	CMPQ R11, R12
	JLT lane
done:
	DECQ call_more(R10)
	JLT finish
	MOVQ call_n(R10), AX
	SHLQ $3, AX
	ADDQ $8, call_params(R10)
	ADDQ AX, call_u(R10)
	CMPQ call_lo(R10), $0
	JEQ nextHi
	ADDQ AX, call_lo(R10)
nextHi:
	CMPQ call_hi(R10), $0
	JEQ cell
	ADDQ AX, call_hi(R10)
	JMP cell
finish:
	VZEROUPPER
	RET`, at)
}
