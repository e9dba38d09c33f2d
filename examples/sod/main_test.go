package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The exact solution must conserve: only the pressures at the two ends act on it.
func TestExactSolution(t *testing.T) {
	const points = 20000
	var total [3]float64
	for i := range points {
		for k, x := range exact((float64(i)+0.5)/points, endTime).conserved() {
			total[k] += x / points
		}
	}
	assert.InDeltaSlice(t, []float64{1.125 / 2, 0.9 * endTime, 1.1 / 2 / (gamma - 1)}, total[:], 3e-5)
}

func TestDensityError(t *testing.T) {
	q, err := solve(5)
	require.NoError(t, err)
	assert.Less(t, densityError(q), 3.5e-3)
}
