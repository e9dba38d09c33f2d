package main

import (
	"fmt"

	"github.com/recon/recon/weno/internal/engine/plan"
	"github.com/recon/recon/weno/internal/program"
)

// A productWriter writes a product with a matrix that differs from face to face.
// The engine's waves.go says what the two compute, and has them in Go.
type productWriter struct {
	*assembler
	product string // the register with the *product
	taken   role
}

// newProductWriter keeps the roles up to end, of which cell is the index of a face.
func (a *assembler) newProductWriter() *productWriter {
	w := &productWriter{assembler: a, taken: end}
	w.product = w.take()
	w.emit(w.move, at("call_product", w.r(theCall)), w.product)
	return w
}

// take returns a scalar register that is not yet in use.
func (w *productWriter) take() string {
	w.taken++
	return w.r(w.taken)
}

// get loads a field of the product into a register, and returns that.
func (w *productWriter) get(field, register string) string {
	w.emit(w.move, at("product_"+field, w.product), register)
	return register
}

// loadElement loads a vector at an index of the slice whose header is at an address.
func (w *productWriter) loadElement(header, index string, register int) {
	w.emit(w.move, at(0, header), w.r(temporary))
	w.emit(w.load, w.element(w.r(temporary), index), register)
}

// cellIndices sets two registers to the indices of the two cells that go with the face.
func (w *productWriter) cellIndices(indices [2]string) {
	w.emit(w.add, w.r(cell), w.get("cellOffset", indices[0]))
	w.emit(w.add, indices[0], w.get("stride", indices[1]))
}

// project loads each cell once for all the waves, and each factor once for both cells.
func (a *assembler) project(waves int) {
	a.entry(plan.ProjectEntry(waves), fmt.Sprint("project", waves),
		fmt.Sprintf("project%d projects two cells of the stencil at each face onto %d of a system's waves.", waves, waves))
	w := a.newProductWriter()
	work, rowSize := w.get("work", w.take()), w.get("rowSize", w.take())
	column, component, lastComponent, walker := w.take(), w.take(), w.take(), w.take()
	indices := [plan.ProjectedRows]string{w.take(), w.take()}
	sum := func(wave, row int) int { return wave*plan.ProjectedRows + row }
	cellVector := func(row int) int { return sum(waves, row) }
	factor := cellVector(plan.ProjectedRows)

	w.emit(w.add, rowSize, w.get("cells", lastComponent))
	w.printf("faces:")
	w.cellIndices(indices)
	w.get("factors", column)
	w.get("cells", component)
	for register := range sum(waves, 0) {
		w.emit(w.clearVector, register)
	}

	w.printf("components:")
	w.comment("sum[wave][row] += factor[wave][component] * cell[component][row]")
	for row, index := range indices {
		w.loadElement(component, index, cellVector(row))
	}
	w.emit(w.move, column, walker)
	for wave := range waves {
		if wave > 0 {
			w.emit(w.add, rowSize, walker)
		}
		w.loadElement(walker, w.r(cell), factor)
		for row := range indices {
			w.compute(program.MulAdd, sum(wave, row), factor, cellVector(row), sum(wave, row))
		}
	}
	w.addNumber("const_sliceSize", column)
	w.addNumber("const_sliceSize", component)
	w.emit(w.jumpIfLess, component, lastComponent, "components")

	w.comment("Store the sums.")
	pitch, rowPitch := w.get("pitch", indices[0]), w.get("rowPitch", indices[1])
	w.emit(w.move, work, walker)
	for wave := range waves {
		if wave > 0 {
			w.emit(w.addScaled, walker, pitch, walker)
		}
		w.emit(w.store, at(0, walker), sum(wave, 0))
		w.emit(w.store, w.element(walker, rowPitch), sum(wave, 1))
	}
	w.addNumber(w.vectorBytes(), work)
	w.nextCells(w.lanes(), "faces")
	w.emit("RET")
}

// restore closes in on the middle wave from both ends.
func (a *assembler) restore() {
	a.entry(plan.RestoreEntry, "restore", "restore sums a system's waves into one component, on both sides of each face.")
	w := a.newProductWriter()
	work, pitch, rowPitch := w.get("work", w.take()), w.get("pitch", w.take()), w.get("rowPitch", w.take())
	factors := [2]string{w.take(), w.take()} // of the low wave, and of the high one
	waves := [2]string{w.take(), w.take()}
	back := w.take() // -pitch
	const leftSum, term, otherTerm, firstFactor = 0, 2, 3, 4
	product := func(wave, side, to int) {
		memory := at(0, waves[wave])
		if side == 1 {
			memory = w.element(waves[wave], rowPitch)
		}
		w.emit(w.load, memory, to)
		w.compute(program.Mul, to, firstFactor+wave, to)
	}

	w.emit(w.move, "$0", back)
	w.emit(w.subtract, pitch, back)
	w.printf("faces:")
	w.emit(w.add, w.get("factors", factors[0]), w.get("rowSize", factors[1]))
	w.emit(w.move, work, waves[0])
	w.emit(w.addScaled, work, rowPitch, waves[1])
	for side := range 2 {
		w.emit(w.clearVector, leftSum+side)
	}
	w.printf("pairs:")
	w.comment("Step the high wave down. If it has passed the low one, all are done; if they meet, one is left.")
	w.emit(w.subtract, "$const_sliceSize", factors[1])
	w.emit(w.jumpIfLess, factors[1], factors[0], "write")
	w.emit(w.addScaled, waves[1], back, waves[1])
	w.loadElement(factors[0], w.r(cell), firstFactor)
	w.emit(w.jumpIfLess, factors[0], factors[1], "pair")
	w.comment("sum -= factor[middle] * wave[middle]")
	for side := range 2 {
		product(0, side, term)
		w.compute(program.Sub, leftSum+side, leftSum+side, term)
	}
	w.emit("JMP write")
	w.printf("pair:")
	w.comment("sum -= factor[low] * wave[low] + factor[high] * wave[high]")
	w.loadElement(factors[1], w.r(cell), firstFactor+1)
	for side := range 2 {
		product(0, side, term)
		product(1, side, otherTerm)
		w.compute(program.Add, term, term, otherTerm)
		w.compute(program.Sub, leftSum+side, leftSum+side, term)
	}
	w.addNumber("const_sliceSize", factors[0])
	w.emit(w.addScaled, waves[0], pitch, waves[0])
	w.emit("JMP pairs")

	w.printf("write:")
	w.comment("state = cell - sum, on each side that is wanted")
	indices, cells, state := waves, w.get("cells", factors[0]), factors[1]
	w.cellIndices(indices)
	for side, name := range []string{"left", "right"} {
		w.emit(w.jumpIfZero, w.get(name, state), name+"Done")
		w.loadElement(cells, indices[side], term)
		w.compute(program.Sub, term, term, leftSum+side)
		w.emit(w.store, w.element(state, w.r(cell)), term)
		w.printf("%sDone:", name)
	}
	w.addNumber(w.vectorBytes(), work)
	w.nextCells(w.lanes(), "faces")
	w.emit("RET")
}
