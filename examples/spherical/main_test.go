package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOrders(t *testing.T) {
	cells := 128
	if testing.Short() {
		cells = 64
	}
	order := func(onGrid bool) float64 {
		coarse, err := misplaced(cells, onGrid)
		require.NoError(t, err)
		fine, err := misplaced(2*cells, onGrid)
		require.NoError(t, err)
		return math.Log2(coarse / fine)
	}
	assert.InDelta(t, 5.2, order(true), 0.3)
	assert.InDelta(t, 2, order(false), 0.05)
}

// The mass is ∫ r² exp(-100(r - 0.3)²) dr over the whole line. Only the
// pulse's far tail leaves the ball.
func TestMassIsKept(t *testing.T) {
	edges, density, err := solve(128, true)
	require.NoError(t, err)
	mass := 0.0
	for i, mean := range density {
		mass += mean * volume(edges[i], edges[i+1])
	}
	assert.InEpsilon(t, math.Sqrt(math.Pi)/10*(0.09+0.005), mass, 1e-8)
}
