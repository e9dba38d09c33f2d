package main

import (
	"fmt"
	"strings"

	"github.com/recon/recon/weno/internal/program"
)

// waves writes the two products with a matrix that differs from face to face.
// The engine's waves.go says what they compute. They work on two vectors of faces
// at a time, which halves the cost of finding each row. So they need that many,
// and move their last two back to end with the line.
func (a *assembler) waves() {
	a.project(3)
	a.project(5)
	a.restore()
}

// eachPair loops body over the offsets SI up to R13, and returns.
func (a *assembler) eachPair(body func()) {
	a.lines(`
	MOVQ product_n(DI), R13
	LEAQ -2*{bytes}(R13*8), R13
	XORL SI, SI
vectors:`, nil)
	body()
	a.lines(`
	CMPQ SI, R13
	JEQ done
	ADDQ $2*{bytes}, SI
	CMPQ SI, R13
	CMOVQGT R13, SI
	JMP vectors
done:
	VZEROUPPER
	RET`, nil)
}

// half returns the place of the first or the second vector at an address.
func (a *assembler) half(h int, address string) string { return fmt.Sprint(h*a.bytes(), address) }

// ahead is how far beyond its use a row of the matrix is fetched. Each is read in
// short runs, which the processor is slow to notice.
const ahead = "256"

func (a *assembler) project(rows int) {
	a.lines(`

// func project{rows}{ISA}(p *product)
TEXT ·project{rows}{ISA}(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), DI
	MOVQ product_stride(DI), R8
	SHLQ $3, R8
	LEAQ (R8)(R8*2), R9
	LEAQ (R8)(R8*4), R10
	MOVQ product_factors+8(DI), R14
	IMULQ $24, R14
	MOVQ product_factors(DI), BX
	MOVQ product_cells(DI), DX
	MOVQ product_pitch(DI), R15`, map[string]int{"rows": rows})
	// After the sums come the factor, and the last two cells.
	sum := func(h, j int) string { return a.register(h*rows + j) }
	factor := a.register(2 * rows)
	cell := func(j int) string { return a.register(2*rows + 1 + j%2) }
	a.eachPair(func() {
		for j := range 2 * rows {
			a.op("VXORPD", a.register(j), a.register(j), a.register(j))
		}
		a.lines(`
	MOVQ product_first(DI), R11
	LEAQ (SI)(R11*8), R11
	MOVQ product_firstCell(DI), R12
	LEAQ (SI)(R12*8), R12
	XORL CX, CX
component:
	MOVQ (BX)(CX*1), AX
	PREFETCHT0 `+ahead+`(AX)(R11*1)`, nil)
		factors := [2]string{factor, a.register(2*rows + 3)}
		for h, register := range factors {
			a.op("VMOVUPD", a.half(h, "(AX)(R11*1)"), register)
		}
		a.op("MOVQ", "(DX)(CX*1)", "AX")
		a.op("ADDQ", "R12", "AX")
		for h := range 2 {
			a.op("VMOVUPD", a.half(h, "(AX)"), cell(0))
			for j, place := range []string{"(AX)(R8*1)", "(AX)(R8*2)", "(AX)(R9*1)", "(AX)(R8*4)", "(AX)(R10*1)"}[:rows] {
				a.addStep(a.half(h, place), cell(j), cell(j+1), factors[h], sum(h, j))
			}
		}
		a.lines(`
	ADDQ $24, CX
	CMPQ CX, R14
	JLT component
	MOVQ product_work(DI), AX`, nil)
		for j := range rows {
			for h := range 2 {
				a.op("VMOVUPD", sum(h, j), a.half(h, "(AX)(SI*1)"))
			}
			a.op("LEAQ", "(AX)(R15*8)", "AX")
		}
	})
}

func (a *assembler) restore() {
	a.lines(`

// func restore{ISA}(p *product, left, right, leftCell, rightCell *float64)
TEXT ·restore{ISA}(SB), NOSPLIT, $0-40
	MOVQ p+0(FP), DI
	MOVQ product_pitch(DI), R8
	SHLQ $3, R8
	MOVQ product_factors+8(DI), R9
	DECQ R9
	MOVQ product_factors(DI), R15
	IMUL3Q $24, R9, R14
	ADDQ R15, R14
	IMULQ R8, R9
	SHLQ $1, R9`, nil)
	// BX and DX close in on the middle of the factors, and R10 and R12 on that of
	// the waves. The first four registers are the sums.
	each := func(body func(side, h int, sum string)) {
		for i := range 4 {
			body(i/2, i%2, a.register(i))
		}
	}
	fetch := func(header string, first int) {
		a.op("MOVQ", header, "AX")
		a.op("PREFETCHT0", ahead+"(AX)(R11*1)")
		for h := range 2 {
			a.op("VMOVUPD", a.half(h, "(AX)(R11*1)"), a.register(first+h))
		}
	}
	wave := func(row string, side, h int) string { return a.half(h, row+[...]string{"", "(R8*1)"}[side]) }
	term, other := a.register(8), a.register(9)
	a.eachPair(func() {
		each(func(_, _ int, sum string) { a.op("VXORPD", sum, sum, sum) })
		a.lines(`
	MOVQ product_first(DI), R11
	LEAQ (SI)(R11*8), R11
	MOVQ R15, BX
	MOVQ R14, DX
	MOVQ product_work(DI), R10
	ADDQ SI, R10
	LEAQ (R10)(R9*1), R12
	CMPQ BX, DX
	JEQ middle
pair:`, nil)
		fetch("(BX)", 4)
		fetch("(DX)", 6)
		each(func(side, h int, sum string) {
			a.op("VMULPD", wave("(R10)", side, h), a.register(4+h), term)
			a.op("VMULPD", wave("(R12)", side, h), a.register(6+h), other)
			a.op("VADDPD", other, term, term)
			a.op("VSUBPD", term, sum, sum)
		})
		a.lines(`
	LEAQ (R10)(R8*2), R10
	SUBQ R8, R12
	SUBQ R8, R12
	ADDQ $24, BX
	SUBQ $24, DX
	CMPQ BX, DX
	JCS pair
	JNE write
middle:`, nil)
		fetch("(BX)", 4)
		each(func(side, h int, sum string) {
			a.op("VMULPD", wave("(R10)", side, h), a.register(4+h), term)
			a.op("VSUBPD", term, sum, sum)
		})
		a.printf("write:")
		each(func(side, h int, sum string) {
			name := [...]string{"left", "right"}[side]
			if h == 0 {
				a.op("MOVQ", fmt.Sprintf("%s+%d(FP)", name, 8+8*side), "CX")
				a.op("TESTQ", "CX", "CX")
				a.op("JEQ", name+"Done")
				a.op("MOVQ", fmt.Sprintf("%sCell+%d(FP)", name, 24+8*side), "AX")
			}
			a.op("VMOVUPD", a.half(h, "(AX)(SI*1)"), term)
			a.op("VSUBPD", sum, term, term)
			if a.op("VMOVUPD", term, a.half(h, "(CX)(SI*1)")); h == 1 {
				a.printf("%sDone:", name)
			}
		})
	})
}

// projection starts the loop of a routine that works out its own five steps, as
// project does, and leaves them in registers. Their loads then hide behind its
// arithmetic. Its input is a product, so the registers of the input's rows are free.
func (al *allocator) projection() {
	var rows [5]string
	for v, in := range al.code {
		if in.Op == program.Load {
			j := al.Operands[in.Index].Index - int(program.Input)
			rows[j], al.holder[j], al.home[v] = operandRegisters[in.Index], v, none
		}
	}
	al.peak = len(rows) + 3
	names := strings.NewReplacer("OFFSET", rows[0], "FACTORS", rows[1], "CELLS", rows[2], "STRIDE", rows[3], "TRIPLE", rows[4])
	lines := func(text string) { al.lines(names.Replace(text), map[string]int{"components": componentBytes}) }
	lines(`
	MOVQ OFFSET, AX
	IMUL3Q $-24, product_factors+8(AX), DX
	MOVQ DX, {components}(R8)
	MOVQ product_factors(AX), FACTORS
	SUBQ DX, FACTORS
	MOVQ product_cells(AX), CELLS
	SUBQ DX, CELLS
	MOVQ product_stride(AX), STRIDE
	SHLQ $3, STRIDE
	LEAQ (STRIDE)(STRIDE*2), TRIPLE
	MOVQ product_first(AX), OFFSET
	LEAQ (SI)(OFFSET*8), OFFSET
loop:
	MOVQ {components}(R8), DX`)
	for j := range rows {
		al.op("VXORPD", al.register(j), al.register(j), al.register(j))
	}
	lines(`
component:
	MOVQ (FACTORS)(DX*1), AX
	VMOVUPD (AX)(OFFSET*1), {V}5
	MOVQ (CELLS)(DX*1), AX
	ADDQ OFFSET, AX
	VMOVUPD (AX), {V}6
	ADDQ STRIDE, AX`)
	for j, place := range []string{"(AX)", "(AX)(STRIDE*1)", "(AX)(STRIDE*2)", "(AX)(TRIPLE*1)", "(AX)(STRIDE*4)"} {
		al.addStep(names.Replace(place), al.register(6+j%2), al.register(7-j%2), al.register(5), al.register(j))
	}
	lines(`
	ADDQ $24, DX
	JNE component
	ADDQ ${bytes}, OFFSET`)
}

// addStep loads a cell, and adds the factor times its step from the one before to a sum.
func (a *assembler) addStep(place, before, cell, factor, sum string) {
	a.op("VMOVUPD", place, cell)
	a.op("VSUBPD", before, cell, before)
	a.op("VFMADD231PD", before, factor, sum)
}
