//go:build !amd64 || purego

package engine

// Fastest returns the only path that this build has.
func Fastest() Path { return Portable }

func (k *Kernel) dispatch(c *call) { k.runPortable(c) }

func (Path) projectVectors(*product, int) { panic("engine: this build has no vector path") }

func (Path) restoreVectors(_ *product, _, _, _, _ *float64) {
	panic("engine: this build has no vector path")
}
