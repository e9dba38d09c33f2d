package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

// The first term left out is Δx² smaller than the first one kept.
func TestPredictionImproves(t *testing.T) {
	s, err := recon.Reconstruction(2, 2)
	require.NoError(t, err)
	for dx := 0.5; dx > 0.02; dx /= 2 {
		measured, predicted, err := errors(s, dx)
		require.NoError(t, err)
		require.InEpsilon(t, measured, predicted, dx*dx/3)
	}
}
