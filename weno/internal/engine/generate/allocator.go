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

	pinned []int // numbers, in the last registers
	holder []int // of each other register, or none
	home   []int // the instruction that names each value's place in memory, or none
	spills []int
	peak   int
}

const (
	none  = -1
	never = math.MaxInt
)

func newAllocator(a *assembler, r *routine, code []program.Instruction, pinned []int) *allocator {
	al := &allocator{
		assembler: a, routine: r, code: code, pinned: pinned,
		holder: make([]int, a.registers-len(pinned)), home: make([]int, len(code)),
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

// rehearsal returns a copy whose output is thrown away.
func (al *allocator) rehearsal() *allocator {
	other := *al
	other.assembler = &assembler{isa: al.isa}
	other.holder, other.home, other.spills = slices.Clone(al.holder), slices.Clone(al.home), slices.Clone(al.spills)
	return &other
}

func (al *allocator) isNumber(v int) bool {
	return al.code[v].Op == program.Const || al.code[v].Op == program.Param
}

// busiestNumbers returns at most count of the numbers that are the same in every
// cell, the most used first.
func (al *allocator) busiestNumbers(count int) []int {
	var numbers []int
	uses := make([]int, len(al.code))
	for v, in := range al.code {
		for _, arg := range in.Args {
			uses[arg]++
		}
		if in.Op == program.Const || in.Op == program.Param && !al.onGrid {
			numbers = append(numbers, v)
		}
	}
	slices.SortStableFunc(numbers, func(v, w int) int { return uses[w] - uses[v] })
	return numbers[:min(count, len(numbers))]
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

// locate returns a register with an operand's address, or with its offset in
// scratch memory. The driver has set those for the first; the rest pass through AX.
func (al *allocator) locate(operand int) string {
	if operand < len(operandRegisters) {
		return operandRegisters[operand]
	}
	al.op(map[bool]string{true: "LINE", false: "ROW"}[al.Operands[operand].IsLine] + fmt.Sprintf("(%d)", operand))
	return "AX"
}

// address returns an operand's place, which is good until the next call.
func (al *allocator) address(operand int) string {
	if al.Operands[operand].IsLine {
		return fmt.Sprintf("(%s)(SI*1)", al.locate(operand))
	}
	return fmt.Sprintf("(DX)(%s*1)", al.locate(operand))
}

// memory returns the place of a value that is not in a register.
func (al *allocator) memory(v int) string {
	if al.home[v] == none {
		if !slices.Contains(al.spills, v) {
			panic(al.name + " reloads a value that it never stored")
		}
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
		al.spill(held)
	}
	al.holder[i], al.peak = v, max(al.peak, i+1)
	return place{al.register(i), held}
}

func (al *allocator) spill(v int) {
	if al.spills = append(al.spills, v); len(al.spills) > maxSpills {
		panic(al.name + " spills too many values")
	}
	al.op("VMOVUPD", al.register(al.find(v)), al.memory(v))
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
