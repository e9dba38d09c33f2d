package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno"
)

// BenchmarkSolve is for profiles of a whole solver.
func BenchmarkSolve(b *testing.B) {
	for _, name := range []string{"shu-osher", "blast"} {
		b.Run(name, func(b *testing.B) {
			for range b.N {
				_, err := solve(standards[name].problem, weno.Config{Order: 5}, 1600)
				require.NoError(b, err)
			}
		})
	}
}
