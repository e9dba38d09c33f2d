package main

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The coarse grid is the harder test. Its weights are far from the linear ones, and a
// matrix that left them out would gain only a few digits at each iteration.
func TestResidualFallsQuadratically(t *testing.T) {
	const constant, rounding = 1, 1e-14
	for cells, courant := range map[int]float64{cells: courant, 100: 10} {
		s, err := solve(cells, courant, endTime)
		require.NoError(t, err)
		require.NotEmpty(t, s.residuals)
		for _, residuals := range s.residuals {
			require.Greater(t, residuals[0], 1e-2)
			for k, next := range residuals[1:] {
				assert.Less(t, next, constant*residuals[k]*residuals[k]+rounding, "%d cells: %.1e", cells, residuals)
			}
		}
	}
}

func TestLongStepsAreOfSecondOrder(t *testing.T) {
	var errors []float64
	for _, courant := range []float64{40, 20} {
		s, err := solve(cells, courant, endTime)
		require.NoError(t, err)
		errors = append(errors, s.meanError(endTime))
		assert.Less(t, slices.Max(s.u), 1.0, "no overshoot")
	}
	assert.Less(t, errors[1], 1.5e-3)
	assert.InDelta(t, 2, math.Log2(errors[0]/errors[1]), 0.3)
}

// On a jump the weights change fast, and are a large part of the derivative.
func TestDerivativeMatchesDifferences(t *testing.T) {
	const n, step = 12, 1e-6
	s, err := newStage(n, 5)
	require.NoError(t, err)
	v, known := make([]float64, n), make([]float64, n)
	for i := range v {
		v[i] = 0.3*math.Sin(float64(i)) + 0.5*float64(i/7)
	}
	residual := func(j int, change float64) []float64 {
		moved := slices.Clone(v)
		moved[j] += change
		require.NoError(t, s.linearise(moved, known))
		return slices.Clone(s.residual)
	}
	for j := range v {
		above, below := residual(j, step), residual(j, -step)
		residual(j, 0)
		for i := range v {
			want := 0.0
			if max(i-j, j-i) <= s.derivative.reach {
				want = *s.derivative.at(i, j)
			}
			assert.InDelta(t, want, (above[i]-below[i])/(2*step), 1e-6, "row %d, column %d", i, j)
		}
	}
}
