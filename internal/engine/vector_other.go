//go:build !amd64 || purego

package engine

// Fastest returns the fastest path that this build has.
func Fastest() Path { return Portable }

func (e *Engine) runVector(_, _, _ []float64, _, _ int) {
	panic("engine: this build has no vector path") // Fastest does not offer one
}
