//go:build !purego

package engine

import (
	"os"
	"sync"
)

// Paths returns the paths that may be used here, slowest first.
var Paths = sync.OnceValue(func() []Path { return arm64Paths(os.Getenv("GODEBUG")) })
