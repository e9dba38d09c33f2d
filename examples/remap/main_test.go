package main

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestHeatIsKeptAndOrderPays(t *testing.T) {
	meanErrors := map[int]float64{}
	for _, order := range []int{3, 9} {
		means, err := solve(order)
		require.NoError(t, err)
		meanError, change := assess(means)
		meanErrors[order] = meanError
		assert.Less(t, math.Abs(change), 1e-13)
		assert.GreaterOrEqual(t, slices.Min(means), cold)
		assert.LessOrEqual(t, slices.Max(means), warm)
	}
	assert.Less(t, meanErrors[9], 0.02)
	assert.Greater(t, meanErrors[3], 10*meanErrors[9])
}

func TestLayersVanishAndReturn(t *testing.T) {
	var counts []int
	for step := range remaps {
		counts = append(counts, len(slices.Compact(interfaces(step)))-1)
	}
	assert.Equal(t, layers, slices.Max(counts))
	assert.Less(t, slices.Min(counts), layers-3)
}

// The profile is odd about the thermocline, and flat to 1e-7 °C at the surface.
func TestExactMeansHoldTheHeatOfAStep(t *testing.T) {
	edges := interfaces(0)
	assert.InDelta(t, warm*thermocline+cold*(depth-thermocline), heat(exactMeans(edges), edges), 1e-5)
}
