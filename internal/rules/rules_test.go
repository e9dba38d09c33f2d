package rules

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon/internal/fault"
)

func TestSubstencils(t *testing.T) {
	assert.Equal(t, [][2]int{{2, 0}, {1, 1}, {0, 2}}, Substencils(2))
	assert.Equal(t, Substencils(2), TENOSubstencils(2))
	assert.Equal(t, [][2]int{{3, 0}, {2, 0}, {1, 1}, {0, 2}, {0, 3}}, TENOSubstencils(3))
	assert.Equal(t, [][2]int{{1, 0}, {0, 1}, {1, 1}}, AOSubstencils(1))
	assert.Equal(t, [][2]int{{3, 0}, {2, 1}, {1, 2}, {0, 3}, {3, 3}}, AOSubstencils(3))
}

func TestAOWeights(t *testing.T) {
	assert.Equal(t, "[3/40 3/40 17/20]", fmt.Sprint(AOWeights(1)))
	// Balsara, Garain and Shu's WENO-AO(5,3), with γ_Hi = γ_Lo = 0.85.
	assert.Equal(t, "[9/800 51/400 9/800 17/20]", fmt.Sprint(AOWeights(2)))
	assert.Equal(t, "[9/800 51/800 51/800 9/800 17/20]", fmt.Sprint(AOWeights(3)))
	for g := 1; g <= 20; g++ {
		weights, sum := AOWeights(g), new(big.Rat)
		require.Len(t, weights, len(AOSubstencils(g)))
		for _, d := range weights {
			assert.Positive(t, d.Sign())
			sum.Add(sum, d)
		}
		assert.Equal(t, "1", sum.RatString(), "g = %d", g)
	}
}

func TestCompleteTENO(t *testing.T) {
	power, cutoff, err := CompleteTENO(5, 0, 0)
	require.NoError(t, err)
	assert.Equal(t, 6, power)
	assert.Equal(t, 1e-6, cutoff)
	for _, given := range []float64{1e-30, 0.01} {
		_, cutoff, err = CompleteTENO(7, 6, given)
		require.NoError(t, err)
		assert.Equal(t, given, cutoff)
	}
	for _, given := range []float64{9e-31, 0.011, -1, math.NaN()} {
		_, _, err = CompleteTENO(5, 0, given)
		assert.ErrorIs(t, err, fault.ErrInvalid, "%v", given)
	}
	_, _, err = CompleteTENO(3, 0, 0)
	assert.ErrorContains(t, err, "order 5 or more")
	_, _, err = CompleteTENO(5, 2, 0)
	assert.ErrorContains(t, err, "must be 6")
}
