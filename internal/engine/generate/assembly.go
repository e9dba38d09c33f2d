package main

import (
	"bytes"
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is a vector instruction set.
type isa struct {
	name      string
	lanes     int
	registers int
	spec      reg.Spec
}

var isas = []isa{{"AVX2", 4, 16, reg.S256}, {"AVX512", 8, 32, reg.S512}}

func (s isa) bytes() int { return 8 * s.lanes }

func (s isa) register(i int) reg.Register { return reg.Vector.Lookup(reg.Index(i), s.spec) }

const (
	parameters      = "lo, hi, u *float64, n, stride int, constants *float64"
	tableParameters = parameters + ", steps *uint8"
)

// An assembler writes functions that loop over a line of cells.
type assembler struct {
	*build.Context
	isa
	exponentMask, magnitudeMask operand.Mem
}

func assemble(all []routine) ([]byte, error) {
	a := &assembler{Context: build.NewContext()}
	a.ConstraintExpr("!purego")
	a.exponentMask, a.magnitudeMask = a.mask("exponentMask", 0x7ff<<52), a.mask("magnitudeMask", 1<<63-1)
	a.detection()
	for _, a.isa = range isas {
		a.table()
		for _, r := range all {
			a.unrolled(r)
		}
	}
	file, err := a.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "go generate"}).Print(file)
}

// mask returns a vector that has the same bits in every lane.
func (a *assembler) mask(name string, bits uint64) operand.Mem {
	m := a.StaticGlobal(name)
	a.DataAttributes(attr.RODATA | attr.NOPTR)
	for range 8 {
		a.AppendDatum(operand.U64(bits))
	}
	return m
}

// detection writes the two instructions that tell what the machine has.
func (a *assembler) detection() {
	a.Function("cpuid")
	a.Attributes(attr.NOSPLIT)
	a.SignatureExpr("func(leaf uint32) (eax, ebx, ecx uint32)")
	a.Load(a.Param("leaf"), reg.EAX)
	a.XORL(reg.ECX, reg.ECX)
	a.CPUID()
	for i, r := range []reg.Register{reg.EAX, reg.EBX, reg.ECX} {
		a.Store(r, a.ReturnIndex(i))
	}
	a.RET()

	a.Function("xcr0")
	a.Attributes(attr.NOSPLIT)
	a.SignatureExpr("func() uint32")
	a.XORL(reg.ECX, reg.ECX)
	a.XGETBV()
	a.Store(reg.EAX, a.ReturnIndex(0))
	a.RET()
}

// A line holds the registers that every kernel has.
type line struct {
	faces     [2]reg.Register // lo and hi, either of which may be nil
	u         reg.Register
	stride    reg.Register // in bytes
	constants reg.Register
	i         reg.Register // the first cell of the block
}

func (a *assembler) function(name, parameters string) line {
	a.Function(name + a.name)
	a.SignatureExpr("func(" + parameters + ")")
	load := func(name string) reg.Register { return a.Load(a.Param(name), a.GP64()) }
	l := line{[2]reg.Register{load("lo"), load("hi")}, load("u"), load("stride"), load("constants"), a.GP64()}
	a.SHLQ(operand.U8(3), l.stride)
	return l
}

// scratch returns the address of some vectors on the stack, aligned.
func (a *assembler) scratch(vectors int) reg.Register {
	base := a.GP64()
	a.LEAQ(a.AllocLocal(vectors*a.bytes()+64).Offset(63), base)
	a.ANDQ(operand.I8(-64), base)
	return base
}

// loop runs body on blocks of cells, and returns. The last block is moved back
// to end with the line.
func (a *assembler) loop(l line, block int, body func()) {
	last := a.Load(a.Param("n"), a.GP64())
	a.SUBQ(operand.U8(block), last)
	a.XORQ(l.i, l.i)
	a.Label("block")
	body()
	a.ADDQ(operand.U8(block), l.i)
	a.CMPQ(l.i, last)
	a.JLE(operand.LabelRef("block"))
	a.SUBQ(operand.U8(block), l.i)
	a.CMPQ(l.i, last)
	a.MOVQ(last, l.i)
	a.JNE(operand.LabelRef("block"))
	a.VZEROUPPER()
	a.RET()
}

// at returns the address of the block's first cell in an array.
func (l line) at(array reg.Register) operand.Mem {
	return operand.Mem{Base: array, Index: l.i, Scale: 8}
}

// writeDeclarations writes the Go side of the assembly.
func writeDeclarations(w *bytes.Buffer, all []routine) {
	fmt.Fprint(w, "//go:build !purego\n\npackage engine\n\nimport \"github.com/recon/recon/internal/kernel\"\n\n")
	fmt.Fprint(w, "func cpuid(leaf uint32) (eax, ebx, ecx uint32)\n\nfunc xcr0() uint32\n\n")
	for _, s := range isas {
		fmt.Fprintf(w, "const tableBlock%s = %d\n\n", s.name, s.tableVectors()*s.lanes)
		fmt.Fprintf(w, "//go:noescape\nfunc table%s(%s, steps *kernel.Action)\n\n", s.name, parameters)
		for _, r := range all {
			fmt.Fprintf(w, "//go:noescape\nfunc %s%s(%s)\n\n", r.name, s.name, parameters)
		}
	}
	fmt.Fprintf(w, "func unrolledVector(routine int, path Path, %s) {\nswitch routine*2 + int(path-AVX2) {\n", parameters)
	for i, r := range all {
		for j, s := range isas {
			fmt.Fprintf(w, "case %d:\n%s%s(lo, hi, u, n, stride, constants)\n", 2*i+j, r.name, s.name)
		}
	}
	fmt.Fprint(w, "}\n}\n")
}

// rehearsal returns an assembler like a whose output is thrown away.
func (a *assembler) rehearsal() *assembler {
	other := *a
	other.Context = build.NewContext()
	return &other
}
