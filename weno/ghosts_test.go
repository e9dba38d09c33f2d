package weno

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func TestFillGhosts(t *testing.T) {
	for _, c := range []struct {
		left, right Boundary
		want        []float64
	}{
		{Periodic, Periodic, []float64{1, 2, 3, 1, 2, 3, 1, 2, 3}},
		{Constant, ReflectOdd, []float64{1, 1, 1, 1, 2, 3, -3, -2, -1}},
		{ReflectEven, Constant, []float64{3, 2, 1, 1, 2, 3, 3, 3, 3}},
		{Periodic, Periodic, []float64{2, 1, 2, 1, 2, 1, 2, 1}},
		{ReflectOdd, ReflectEven, []float64{-2, -2, -1, 1, 2, 2, 1, -1}},
		{Untouched, Constant, []float64{0, 0, 0, 1, 2, 2, 2, 2}},
		{ReflectEvenNode, ReflectOddNode, []float64{4, 3, 2, 1, 2, 3, 4, 0, -4, -3, -2}},
		{ReflectEvenNode, ReflectEvenNode, []float64{2, 1, 2, 1, 2, 1, 2, 1}},
		{Extrapolate(2), Extrapolate(1), []float64{4, 1, 0, 1, 4, 9, 14, 19, 24}},
		{Extrapolate(0), Untouched, []float64{5, 5, 5, 5, 0, 0, 0}},
	} {
		u, pairs := make([]float64, len(c.want)), make([]float64, 2*len(c.want))
		for i := 3; i < len(u)-3; i++ {
			u[i], pairs[2*i+1] = c.want[i], c.want[i]
		}
		require.NoError(t, FillGhosts(u, 3, c.left, c.right))
		assert.Equal(t, c.want, u)
		require.NoError(t, FillGhostsStrided(pairs, 3, c.left, c.right, 2))
		assert.Equal(t, c.want, column(pairs, 1, 2))
	}
}

func TestExtrapolationContinuesPolynomials(t *testing.T) {
	for degree := range MaxOrder {
		want := make([]float64, degree+5)
		for j := range want {
			want[j] = 1
			for root := range degree { // a binomial coefficient, so every value is a small integer
				want[j] = want[j] * float64(j-2-root) / float64(root+1)
			}
		}
		u := slices.Concat([]float64{0, 0}, want[2:degree+3], []float64{0, 0})
		require.NoError(t, FillGhosts(u, 2, Extrapolate(degree), Extrapolate(degree)))
		assert.Equal(t, want, u)
		for _, x := range []float64{0.1, math.Copysign(0, -1)} {
			u = filled(len(want), x)
			require.NoError(t, FillGhosts(u, 2, Extrapolate(degree), Extrapolate(degree)))
			assert.True(t, sameBits(u, filled(len(u), x)))
		}
	}
}

func TestEachComponentHasItsRule(t *testing.T) {
	left, right := []Boundary{ReflectEven, ReflectOdd, Periodic}, []Boundary{Extrapolate(2), Untouched, Periodic}
	for _, stride := range []int{3, 12} {
		u := rough(9 * stride)
		before := slices.Clone(u)
		require.NoError(t, FillGhostsInterleaved(u, 2, left, right, stride))
		for i := range stride {
			want := column(before, i, stride)
			require.NoError(t, FillGhosts(want, 2, left[i%3], right[i%3]))
			assert.Equal(t, want, column(u, i, stride))
		}
	}
}

func TestFillGhostEdges(t *testing.T) {
	for _, c := range []struct {
		left, right Boundary
		want        []float64
	}{
		{Periodic, Periodic, []float64{-7, -6, -4, 0, 1, 3, 7, 8, 10, 14}},
		{ReflectOdd, Constant, []float64{-0.7, -0.3, -0.1, 0, 0.1, 0.3, 0.7, 1.2, 1.7, 2.2, 2.7}},
		{Extrapolate(0), ReflectEvenNode, []float64{-3, -2, -1, 0, 1, 3, 7, 15, 19, 21, 22}},
		{Untouched, ReflectEven, []float64{0, 0, 0, 1, 2, 4, 8, 12, 14, 15}},
		{Periodic, Periodic, []float64{-5, -3, -2, 0, 1, 3, 4, 6, 7}},
		{ReflectEven, ReflectEven, []float64{-5, -3, -1, 0, 1, 3, 5, 6, 7}},
		{ReflectEvenNode, Constant, []float64{-6, -4, -2, 0, 1, 3, 5, 7, 9}},
		{Periodic, Periodic, []float64{-3, -2, -1, 0, 1, 2, 3, 4}},
	} {
		edges := make([]float64, len(c.want))
		copy(edges[3:len(edges)-3], c.want[3:])
		require.NoError(t, FillGhostEdges(edges, 3, c.left, c.right))
		assert.Equal(t, c.want[:4], edges[:4])
		assert.InDeltaSlice(t, c.want, edges, 1e-15)
	}
}

func TestBoundaryText(t *testing.T) {
	all := []Boundary{Periodic, Constant, ReflectEven, ReflectOdd, Untouched, ReflectEvenNode, ReflectOddNode, Extrapolate(3)}
	var read []Boundary
	require.NoError(t, json.Unmarshal([]byte(`["periodic","constant","Even","odd","untouched","even-node","odd-node","Extrapolate-3"]`), &read))
	assert.Equal(t, all, read)
	text, err := json.Marshal(all)
	require.NoError(t, err)
	assert.Equal(t, `["periodic","constant","even","odd","untouched","even-node","odd-node","extrapolate-3"]`, string(text))

	assert.ErrorIs(t, new(Boundary).UnmarshalText([]byte("extrapolate-x")), recon.ErrInvalid)
	assert.ErrorIs(t, new(Boundary).UnmarshalText([]byte("extrapolate-17")), recon.ErrLimit)
	for _, degree := range []int{-1, math.MinInt, MaxOrder, math.MaxInt} {
		assert.ErrorContains(t, FillGhosts(make([]float64, 50), 1, Constant, Extrapolate(degree)), "degree of extrapolation")
	}
}
