package main

import (
	"fmt"
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// routine writes a loop over the cells of a block.
func (a *assembler) routine(r *routine) {
	code, parts := schedule(r, a.registers)
	// Rehearse, to learn how many registers are left over to hold constants.
	rehearsal := newAllocator(&assembler{isa: a.isa}, r, code, nil)
	rehearsal.loop(parts)
	al := newAllocator(a, r, code, rehearsal.busiestNumbers(a.registers-rehearsal.peak))

	a.printf("TEXT %s<>(SB), NOSPLIT, $0", r.name)
	for i, v := range al.pinned {
		a.op("VMOVUPD", al.memory(v), a.register(len(al.holder)+i))
	}
	al.loop(parts)
	if slices.ContainsFunc(r.Operands, func(o program.Operand) bool { return !o.IsLine }) {
		a.op("ADDQ", inFrame(scratchStep), "DX")
	}
	if r.onGrid && slices.ContainsFunc(code, func(in program.Instruction) bool { return in.Op == program.Param }) {
		a.op("ADDQ", inFrame(paramStep), "CX")
	}
	a.op("REPEAT")
}

func inFrame(offset int) string { return fmt.Sprintf("%d(R8)", offset) }

// loop writes the sections, and skips one whose line is nil.
func (al *allocator) loop(parts []section) {
	if al.projects {
		al.projection()
	} else {
		al.printf("loop:")
	}
	for i, part := range parts {
		if part.store == none {
			al.until(part.end)
			continue
		}
		// What the section would spill must be in memory on both branches.
		trial := al.rehearsal()
		trial.until(part.end)
		for _, v := range trial.spills[len(al.spills):] {
			if al.find(v) != none {
				al.spill(v)
			}
		}
		before, spilled, line := slices.Clone(al.holder), len(al.spills), al.locate(part.store)
		al.op("TESTQ", line, line)
		al.op("JEQ", fmt.Sprint("skip", i))
		al.until(part.end)
		al.printf("skip%d:", i)
		for r, v := range before {
			if al.holder[r] != v {
				al.holder[r] = none
			}
		}
		al.spills = al.spills[:spilled]
	}
}

func (al *allocator) until(end int) {
	for ; al.now < end; al.now++ {
		if !al.code[al.now].Op.IsLeaf() {
			al.instruction(al.now)
		}
	}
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
