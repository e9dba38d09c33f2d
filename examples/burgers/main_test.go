package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestThroughTheShock(t *testing.T) {
	x, u, err := solve(200, 0.1)
	require.NoError(t, err)
	assert.Less(t, meanError(x, u, 0.1), 1e-6, "while smooth")

	x, u, err = solve(200, 0.6)
	require.NoError(t, err)
	mean, highest := 0.0, 0.0
	for i := range u {
		mean, highest = mean+u[i]/200, max(highest, math.Abs(u[i]-drift))
		if math.Abs(x[i]-1.3) > 0.06 {
			assert.InDelta(t, exact(x[i], 0.6), u[i], 1e-3, "away from the shock")
		}
	}
	assert.InDelta(t, drift, mean, 1e-13, "conservation")
	assert.Less(t, highest, 1.0, "no overshoot")
	assert.Less(t, meanError(x, u, 0.6), 4e-3)
}
