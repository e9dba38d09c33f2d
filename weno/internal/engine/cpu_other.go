//go:build !(amd64 || arm64) || purego

package engine

// Paths returns the only path that this build has.
func Paths() []Path { return []Path{Portable} }

func enter(_ Path, c *call) { c.enterPortable() }
