package main

import (
	"fmt"
	"unsafe"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/recon/recon/internal/kernel"
)

// table writes the function that runs a table of kernel.Step.
func (a *assembler) table() {
	accumulators := a.tableVectors()
	l := a.function("table", tableParameters)
	rows := a.scratch(kernel.MaxRows * accumulators)
	step, code, x, y := a.GP64(), a.GP32(), a.GP64(), a.GP64()
	broadcast, temporary := a.register(2*accumulators), a.register(2*accumulators+1)
	var layout kernel.Step
	field := func(offset uintptr) operand.Mem { return operand.Mem{Base: step, Disp: int(offset)} }
	row := func(index reg.Register, offset uintptr) operand.Mem {
		a.MOVWQZX(field(offset), index)
		a.IMUL3Q(operand.U32(accumulators*a.bytes()), index, index)
		a.ADDQ(rows, index)
		return operand.Mem{Base: index}
	}
	// fetch returns X for each accumulator.
	fetch := func(source kernel.Source) func(offset int) operand.Op {
		if source == kernel.FromRow {
			m := row(x, unsafe.Offsetof(layout.X))
			return func(offset int) operand.Op { return m.Offset(offset) }
		}
		a.MOVWQZX(field(unsafe.Offsetof(layout.X)), x)
		if source == kernel.FromCell {
			a.IMULQ(l.stride, x)
			a.ADDQ(l.u, x)
			return func(offset int) operand.Op { return l.at(x).Offset(offset) }
		}
		a.VBROADCASTSD(operand.Mem{Base: l.constants, Index: x, Scale: 8}, broadcast)
		return func(int) operand.Op { return broadcast }
	}
	inRegister := func(x operand.Op) operand.Op {
		if operand.IsMem(x) {
			a.VMOVUPD(x, temporary)
			return temporary
		}
		return x
	}

	var A, S, X, Y operand.Op // for one vector
	var offset int
	actions := map[kernel.Action]func(){
		kernel.AddProduct: func() { a.VFMADD231PD(Y, inRegister(X), A) },
		kernel.SetProduct: func() { a.VMULPD(Y, inRegister(X), A) },
		kernel.Load:       func() { a.VMOVUPD(X, A) },
		kernel.AddTo:      func() { a.VADDPD(X, A, A) },
		kernel.SubFrom:    func() { a.VSUBPD(X, A, A) },
		kernel.MulBy:      func() { a.VMULPD(X, A, A) },
		kernel.DivBy:      func() { a.VDIVPD(X, A, A) },
		kernel.StartSum:   func() { a.VMOVUPD(X, S) },
		kernel.AddTimes:   func() { a.VFMADD231PD(X, A, S) },
		kernel.Store:      func() { a.VMOVUPD(A, Y) },
		kernel.AddSquare:  func() { a.VFMADD231PD(A, A, S) },
		kernel.TakeSum:    func() { a.VMOVUPD(S, A) },
		kernel.TakeAbs:    func() { a.VANDPD(a.magnitudeMask, A, A) },
		kernel.TakeScale:  func() { a.VANDNPD(a.exponentMask, A, A) },
		kernel.WriteLo:    func() { a.VMOVUPD(A, l.at(l.faces[0]).Offset(offset)) },
		kernel.WriteHi:    func() { a.VMOVUPD(A, l.at(l.faces[1]).Offset(offset)) },
	}
	label := func(s kernel.Step) string { return fmt.Sprintf("action%d_%d", s.Action, s.Source) }
	dispatch := func(steps []kernel.Step) {
		for _, s := range steps {
			a.CMPL(code, operand.U32(int(s.Action)|int(s.Source)<<8))
			a.JEQ(operand.LabelRef(label(s)))
		}
	}
	decode := func() { a.MOVWLZX(field(unsafe.Offsetof(layout.Action)), code) } // with Source, the next byte

	// Each step tests for the commonest steps itself, which saves a jump.
	common := []kernel.Step{{Action: kernel.AddProduct}, {Action: kernel.Store}, {Action: kernel.SetProduct}, {Action: kernel.AddSquare}}
	steps := stepKinds()
	a.loop(l, accumulators*a.lanes, func() {
		a.Load(a.Param("steps"), step)
		decode()
		a.Label("dispatch")
		dispatch(steps)
		a.JMP(operand.LabelRef("stop"))
		for _, s := range steps {
			a.Label(label(s))
			fetchX, rowY := func(int) operand.Op { return nil }, operand.Mem{}
			if s.Action.ReadsX() {
				fetchX = fetch(s.Source)
			}
			if s.Action.UsesY() {
				rowY = row(y, unsafe.Offsetof(layout.Y))
			}
			for i := range accumulators {
				offset = i * a.bytes()
				A, S, X, Y = a.register(i), a.register(accumulators+i), fetchX(offset), rowY.Offset(offset)
				actions[s.Action]()
			}
			a.ADDQ(operand.U8(unsafe.Sizeof(layout)), step)
			decode()
			dispatch(common)
			a.JMP(operand.LabelRef("dispatch"))
		}
		a.Label("stop")
	})
}

// tableVectors returns how many vectors a step works on: as many as leave room
// for A, S and two temporaries, and keep the rows in the first-level cache.
func (s isa) tableVectors() int { return min((s.registers-2)/2, 14) }

// stepKinds lists each action with each source that it can have.
func stepKinds() []kernel.Step {
	var steps []kernel.Step
	for action := range kernel.Stop {
		steps = append(steps, kernel.Step{Action: action})
		if action.ReadsX() {
			steps = append(steps, kernel.Step{Action: action, Source: kernel.FromRow})
		}
		if action == kernel.Load || action == kernel.SubFrom {
			steps = append(steps, kernel.Step{Action: action, Source: kernel.FromCell})
		}
	}
	return steps
}
