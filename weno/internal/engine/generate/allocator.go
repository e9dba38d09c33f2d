package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// An allocator assigns vector registers to values, which are indices of
// instructions, as their code is written. It evicts the value whose next use is
// furthest off.
type allocator struct {
	*assembler
	*routine
	code []program.Instruction
	now  int

	pinned  []int // numbers, in the last registers
	located []int // operands, in operandRegisters
	holder  []int // of each other register, or none
	home    []int // the instruction that names each value's place in memory, or none
	spills  []int

	peak        int
	operandUses []int
	usesScratch bool
}

const (
	none  = -1
	never = math.MaxInt
)

func newAllocator(a *assembler, r *routine, code []program.Instruction, pinned, located []int) *allocator {
	al := &allocator{
		assembler: a, routine: r, code: code, pinned: pinned, located: located,
		holder: make([]int, a.registers-len(pinned)), home: make([]int, len(code)), operandUses: make([]int, len(r.Operands)),
	}
	for i := range al.holder {
		al.holder[i] = none
	}
	for v, in := range code {
		if al.home[v] = none; in.Op.IsLeaf() {
			al.home[v] = v
		}
	}
	return al
}

func (al *allocator) body() {
	for al.now = range al.code {
		if !al.code[al.now].Op.IsLeaf() {
			al.instruction(al.now)
		}
	}
}

func (al *allocator) isNumber(v int) bool {
	return al.code[v].Op == program.Const || al.code[v].Op == program.Param
}

// numberUses counts the uses of each number that is the same in every cell.
func (al *allocator) numberUses() []int {
	uses := make([]int, len(al.code))
	for _, in := range al.code {
		for _, v := range in.Args {
			if al.code[v].Op == program.Const || al.code[v].Op == program.Param && !al.onGrid {
				uses[v]++
			}
		}
	}
	return uses
}

// nextUse returns the first instruction from the given one on that uses v.
func (al *allocator) nextUse(v, from int) int {
	for i := from; i < len(al.code); i++ {
		if slices.Contains(al.code[i].Args, v) {
			return i
		}
	}
	return never
}

// locate puts an operand's address, or its offset in scratch memory, in a register.
func (al *allocator) locate(operand int, register string) {
	al.op("MOVL", fmt.Sprintf("%d(DI)", stepHeader+4*operand), register)
	if al.Operands[operand].IsLine {
		al.op("MOVQ", fmt.Sprintf("%d(R8)(%s*8)", lineTable, register), register)
	}
}

// address returns an operand's place, which is good until the next call.
func (al *allocator) address(operand int) string {
	al.operandUses[operand]++
	register := "AX"
	if i := slices.Index(al.located, operand); i >= 0 {
		register = operandRegisters[i]
	} else {
		al.locate(operand, register)
	}
	if al.Operands[operand].IsLine {
		al.operandUses[operand]++ // it takes two loads to locate
		return fmt.Sprintf("(%s)(SI*1)", register)
	}
	al.usesScratch = true
	return fmt.Sprintf("(DX)(%s*1)", register)
}

// memory returns the place of a value that is not in a register.
func (al *allocator) memory(v int) string {
	if al.home[v] == none {
		return inFrame(spillArea + al.bytes()*slices.Index(al.spills, v))
	}
	switch in := al.code[al.home[v]]; in.Op {
	case program.Const:
		return fmt.Sprintf("%d(BX)", al.bytes()*in.Index)
	case program.Param:
		return fmt.Sprintf("%d(CX)", al.bytes()*in.Index)
	default:
		return al.address(in.Index)
	}
}

// find returns the register that holds v, or none.
func (al *allocator) find(v int) int {
	if i := slices.Index(al.pinned, v); i >= 0 {
		return len(al.holder) + i
	}
	return slices.Index(al.holder, v)
}

func (al *allocator) inMemory(v int) bool { return al.find(v) == none }

// prefersMemory reports whether a is the better of two to read from memory.
func (al *allocator) prefersMemory(a, b int) bool {
	return al.inMemory(a) && (!al.inMemory(b) || al.isNumber(a) && !al.isNumber(b))
}

// dying reports whether v is in a register that the current instruction may overwrite.
func (al *allocator) dying(v int) bool {
	return slices.Contains(al.holder, v) && al.wanted(v, al.now+1) == never
}

// wanted returns when v is next worth having in a register. A number is cheap
// to read again, and is held only for a use that comes at once.
func (al *allocator) wanted(v, from int) int {
	if v == none {
		return never
	}
	next := al.nextUse(v, from)
	if al.isNumber(v) && next > al.now+4 {
		return never
	}
	return next
}

// victim returns the register that is wanted last, from an instruction on, and when.
func (al *allocator) victim(from int, spare []int) (register, when int) {
	register = none
	for i, held := range al.holder {
		if next := al.wanted(held, from); next > when && !slices.Contains(spare, held) {
			register, when = i, next
		}
	}
	return register, when
}

// A place is a register that has just changed hands.
type place struct {
	name   string
	before int // the value that it holds until the next instruction
}

// take gives v the register that is wanted last, and saves what it held if need be.
func (al *allocator) take(v, from int, spare []int) place {
	i, _ := al.victim(from, spare)
	held := al.holder[i]
	if held != none && al.home[held] == none && !slices.Contains(al.spills, held) && al.nextUse(held, from) != never {
		if al.spills = append(al.spills, held); len(al.spills) > maxSpills {
			panic(al.routine.name + " spills too many values")
		}
		al.op("VMOVUPD", al.register(i), al.memory(held))
	}
	al.holder[i], al.peak = v, max(al.peak, i+1)
	return place{al.register(i), held}
}

// claim gives the result v a register, which may be that of an argument other
// than those to spare.
func (al *allocator) claim(v int, spare ...int) place { return al.take(v, al.now+1, spare) }

// inRegister returns a register that holds v.
func (al *allocator) inRegister(v int) string {
	if i := al.find(v); i != none {
		return al.register(i)
	}
	to := al.take(v, al.now, al.code[al.now].Args)
	al.op("VMOVUPD", al.memory(v), to.name)
	return to.name
}

// consider loads v if it is wanted again before something that is now in a register.
func (al *allocator) consider(v int) {
	if _, when := al.victim(al.now, al.code[al.now].Args); al.inMemory(v) && al.wanted(v, al.now+1) < when {
		al.inRegister(v)
	}
}

// anywhere returns v as an operand of the instruction that writes to z.
func (al *allocator) anywhere(v int, z place) string {
	if z.before == v {
		return z.name
	}
	if i := al.find(v); i != none {
		return al.register(i)
	}
	return al.memory(v)
}

// overwrite gives the result v a register that now holds target.
func (al *allocator) overwrite(v, target int, others ...int) place {
	if al.dying(target) {
		i := al.find(target)
		al.holder[i] = v
		return place{al.register(i), target}
	}
	z := al.take(v, al.now, append(others, target))
	al.op("VMOVUPD", al.anywhere(target, place{before: none}), z.name)
	return z
}
