package main

import "fmt"

// waves writes the two products with a matrix that differs from face to face.
// The engine's waves.go says what they compute. Both take at least one vector
// of faces, and move their last vector back to end with the line.
func (a *assembler) waves() {
	a.project(3)
	a.project(5)
	a.restore()
}

// eachVector loops body over the offsets SI up to R13, and returns.
func (a *assembler) eachVector(body func()) {
	a.lines(`
	MOVQ product_n(DI), R13
	LEAQ -{bytes}(R13*8), R13
	XORL SI, SI
vector:`, nil)
	body()
	a.lines(`
	CMPQ SI, R13
	JEQ done
	ADDQ ${bytes}, SI
	CMPQ SI, R13
	CMOVQGT R13, SI
	JMP vector
done:
	VZEROUPPER
	RET`, nil)
}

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
	IMULQ $24, R14`, map[string]int{"rows": rows})
	// After the sums come the factor, and the last two cells.
	factor := a.register(rows)
	cell := func(j int) string { return a.register(rows + 1 + j%2) }
	a.eachVector(func() {
		for j := range rows {
			a.op("VXORPD", a.register(j), a.register(j), a.register(j))
		}
		a.lines(`
	MOVQ product_first(DI), R11
	LEAQ (SI)(R11*8), R11
	MOVQ product_firstCell(DI), R12
	LEAQ (SI)(R12*8), R12
	MOVQ product_factors(DI), BX
	MOVQ product_cells(DI), DX
	XORL CX, CX
component:
	MOVQ (BX)(CX*1), AX`, nil)
		a.op("VMOVUPD", "(AX)(R11*1)", factor)
		a.op("MOVQ", "(DX)(CX*1)", "AX")
		a.op("ADDQ", "R12", "AX")
		a.op("VMOVUPD", "(AX)", cell(0))
		for j, place := range []string{"(AX)(R8*1)", "(AX)(R8*2)", "(AX)(R9*1)", "(AX)(R8*4)", "(AX)(R10*1)"}[:rows] {
			a.op("VMOVUPD", place, cell(j+1))
			a.op("VSUBPD", cell(j), cell(j+1), cell(j))
			a.op("VFMADD231PD", cell(j), factor, a.register(j))
		}
		a.lines(`
	ADDQ $24, CX
	CMPQ CX, R14
	JLT component
	MOVQ product_work(DI), AX
	MOVQ product_pitch(DI), CX`, nil)
		for j := range rows {
			a.op("VMOVUPD", a.register(j), "(AX)(SI*1)")
			a.op("LEAQ", "(AX)(CX*8)", "AX")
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
	MOVQ R9, R14
	IMULQ $24, R14
	ADDQ product_factors(DI), R14
	IMULQ R8, R9
	SHLQ $1, R9`, nil)
	// BX and DX close in on the middle of the factors, and R10 and R12 on that of
	// the waves. Registers 0 and 1 are the sums for the two sides.
	waves := func(row string, side int) string { return fmt.Sprintf("(%s)%s", row, [...]string{"", "(R8*1)"}[side]) }
	a.eachVector(func() {
		a.lines(`
	VXORPD {V}0, {V}0, {V}0
	VXORPD {V}1, {V}1, {V}1
	MOVQ product_first(DI), R11
	LEAQ (SI)(R11*8), R11
	MOVQ product_factors(DI), BX
	MOVQ R14, DX
	MOVQ product_work(DI), R10
	ADDQ SI, R10
	LEAQ (R10)(R9*1), R12
	CMPQ BX, DX
	JEQ middle
pair:
	MOVQ (BX), AX
	VMOVUPD (AX)(R11*1), {V}2
	MOVQ (DX), AX
	VMOVUPD (AX)(R11*1), {V}3`, nil)
		for side := range 2 {
			a.op("VMULPD", waves("R10", side), a.register(2), a.register(4))
			a.op("VMULPD", waves("R12", side), a.register(3), a.register(5))
			a.op("VADDPD", a.register(5), a.register(4), a.register(4))
			a.op("VSUBPD", a.register(4), a.register(side), a.register(side))
		}
		a.lines(`
	LEAQ (R10)(R8*2), R10
	SUBQ R8, R12
	SUBQ R8, R12
	ADDQ $24, BX
	SUBQ $24, DX
	CMPQ BX, DX
	JCS pair
	JNE write
middle:
	MOVQ (BX), AX
	VMOVUPD (AX)(R11*1), {V}2`, nil)
		for side := range 2 {
			a.op("VMULPD", waves("R10", side), a.register(2), a.register(4))
			a.op("VSUBPD", a.register(4), a.register(side), a.register(side))
		}
		a.printf("write:")
		for side, name := range []string{"left", "right"} {
			a.op("MOVQ", fmt.Sprintf("%s+%d(FP)", name, 8+8*side), "CX")
			a.op("TESTQ", "CX", "CX")
			a.op("JEQ", name+"Done")
			a.op("MOVQ", fmt.Sprintf("%sCell+%d(FP)", name, 24+8*side), "AX")
			a.op("VMOVUPD", "(AX)(SI*1)", a.register(2))
			a.op("VSUBPD", a.register(side), a.register(2), a.register(2))
			a.op("VMOVUPD", a.register(2), "(CX)(SI*1)")
			a.printf("%sDone:", name)
		}
	})
}
