package main

import (
	"fmt"
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// routine writes a loop over the cells of a block.
func (a *assembler) routine(r *routine) {
	code := schedule(r.Code, a.registers)
	// Rehearse, to learn how many registers are left over to hold constants, and
	// which operands are fetched most.
	rehearsal := newAllocator(&assembler{isa: a.isa}, r, code, nil, nil)
	rehearsal.body()
	pinned := busiest(rehearsal.numberUses(), a.registers-rehearsal.peak)
	al := newAllocator(a, r, code, pinned, busiest(rehearsal.operandUses, len(operandRegisters)))

	a.printf("TEXT %s<>(SB), NOSPLIT, $0", r.name)
	for i, operand := range al.located {
		al.locate(operand, operandRegisters[i])
	}
	for i, v := range pinned {
		a.op("VMOVUPD", al.memory(v), a.register(len(al.holder)+i))
	}
	a.printf("loop:")
	al.body()
	if al.usesScratch {
		a.op("ADDQ", inFrame(scratchStep), "DX")
	}
	if r.onGrid && slices.ContainsFunc(code, func(in program.Instruction) bool { return in.Op == program.Param }) {
		a.op("ADDQ", inFrame(paramStep), "CX")
	}
	a.op("ADDQ", fmt.Sprint("$", a.bytes()), "SI")
	a.op("CMPQ", "SI", inFrame(blockEnd))
	a.op("JLT", "loop")
	a.op("RET")
}

func inFrame(offset int) string { return fmt.Sprintf("%d(R8)", offset) }

// operandRegisters say where the busiest operands are. The others pass through AX.
var operandRegisters = []string{"R9", "R10", "R11", "R12", "R13", "R14", "R15"}

// busiest returns at most count indices of the greatest uses above 0.
func busiest(uses []int, count int) []int {
	var used []int
	for i, n := range uses {
		if n > 0 {
			used = append(used, i)
		}
	}
	slices.SortStableFunc(used, func(i, j int) int { return uses[j] - uses[i] })
	return used[:min(count, len(used))]
}

// instruction writes the code for the value v.
func (al *allocator) instruction(v int) {
	in := al.code[v]
	args := in.Args
	switch in.Op {
	case program.Store, program.Keep:
		from := al.inRegister(args[0])
		al.op("VMOVUPD", from, al.address(in.Index))
		if in.Op == program.Keep {
			al.home[args[0]] = v
		}
	case program.MulAdd:
		al.multiplyAdd("VFMADD", v, args[0], args[1], args[2])
	case program.MulSub:
		al.multiplyAdd("VFMSUB", v, args[0], args[1], args[2])
	case program.IfLess:
		a, b, x, y := al.inRegister(args[0]), al.inRegister(args[1]), al.inRegister(args[2]), al.inRegister(args[3])
		al.ifLess(al.assembler, a, b, x, y, al.claim(v, args[2:]...).name)
	case program.Abs:
		x := al.inRegister(args[0])
		al.op("VANDPD", inFrame(magnitudeMask), x, al.claim(v).name)
	case program.Scale:
		x := al.inRegister(args[0])
		al.op("VANDNPD", inFrame(exponentMask), x, al.claim(v).name)
	default:
		a, b := args[0], args[1]
		if (in.Op == program.Add || in.Op == program.Mul) && al.prefersMemory(a, b) {
			a, b = b, a // only b may be in memory
		}
		x := al.inRegister(a)
		al.consider(b)
		z := al.claim(v)
		al.op(mnemonics[in.Op], al.anywhere(b, z), x, z.name)
	}
}

var mnemonics = map[program.Op]string{
	program.Add: "VADDPD", program.Sub: "VSUBPD", program.Mul: "VMULPD", program.Div: "VDIVPD", program.Min: "VMINPD", program.Max: "VMAXPD",
}

// multiplyAdd writes v = a·b ± c. The instruction overwrites one operand, and
// one other may be in memory.
func (al *allocator) multiplyAdd(mnemonic string, v, a, b, c int) {
	args := []int{a, b, c}
	for _, arg := range args {
		al.consider(arg)
	}
	target := slices.IndexFunc(args, al.dying)
	if target < 0 {
		if target = slices.IndexFunc(args, al.inMemory); target < 0 {
			target = 2
		}
	}
	first, second := args[(target+1)%3], args[(target+2)%3]
	if al.prefersMemory(first, second) {
		first, second = second, first
	}
	x := al.inRegister(first)
	z := al.overwrite(v, args[target], first, second)
	form := "231"
	if target < 2 {
		if form = "132"; second == c {
			form = "213"
		}
	}
	al.op(mnemonic+form+"PD", al.anywhere(second, z), x, z.name)
}
