package main

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnyNumberOfWorkers(t *testing.T) {
	want, err := solve(1)
	require.NoError(t, err)
	assert.Less(t, meanError(want), 0.02)
	assert.InDelta(t, 0, slices.Min(want), 0.01)
	assert.InDelta(t, 1, slices.Max(want), 0.01)

	counts := []int{7, 2, ny + 3}
	if testing.Short() {
		counts = counts[:1]
	}
	for _, workers := range counts {
		got, err := solve(workers)
		require.NoError(t, err)
		assert.True(t, slices.Equal(want, got), "%d workers", workers)
	}
}
