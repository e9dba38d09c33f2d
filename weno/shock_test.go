package weno

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func TestKnownRightFaces(t *testing.T) {
	smeared, mp5 := []float64{1, 1, 1, 0.92, 0.037, 0, 0, 0, 0}, Config{Weights: Linear, Monotone: 4}
	for _, known := range []struct {
		config          Config
		u               []float64
		want, tolerance float64
	}{
		{Config{}, smeared, -0.141608179934, 1e-12},
		{Config{Monotone: 4}, smeared, 0, 0},
		{Config{Weights: TENO}, smeared, 37.0 / 3400, 1e-15},
		{Config{Weights: TENO}, []float64{0, 1, 2, 3, 7}, 47.0 / 20, 1e-15},
		{Config{Weights: TENO}, []float64{0, 1, 2, 3, 9}, 5.0 / 2, 1e-15},
		{Config{Weights: TENO}, []float64{0, 1, 2, 3, 4, 5, 60}, 7.0 / 2, 1e-15},
		{Config{Weights: AO}, smeared, 0.00736756926135, 1e-14},
		{Config{Weights: AO}, []float64{0.2, 0.5, 0.5, 0.5, 0.8}, 0.5, 0},
		{mp5, []float64{0, 1, 4, 9, 16}, 37.0 / 6, 2e-15},
		{mp5, []float64{0, 0, 1, 1, 1}, 1, 0},
		{mp5, []float64{0, 0, 1, 20, 20}, 5, 0},
	} {
		known.config.Order = len(known.u)
		for _, s := range onEveryPath(t, known.config) {
			_, hi := faces(t, s, known.u)
			assert.InDelta(t, known.want, hi[0], known.tolerance, "%v on %v: %v", known.config, s.path, known.u)
		}
	}
}

func TestMonotoneDataStayWithinTheirNeighbours(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	u := make([]float64, 2000)
	for j := 1; j < len(u); j++ {
		u[j] = u[j-1] + float64(random.IntN(2))*math.Pow(random.Float64(), 8)
	}
	for _, c := range everyConfig() {
		if c.Monotone == 0 {
			continue
		}
		for _, s := range onEveryPath(t, c) {
			lo, hi := faces(t, s, u)
			for i := range lo {
				near := u[i+s.Ghosts()-1:]
				if slack := 4e-16 * near[2]; !(near[0]-slack <= lo[i] && lo[i] <= near[1]+slack && near[1]-slack <= hi[i] && hi[i] <= near[2]+slack) {
					t.Fatalf("%v on %v gives %v and %v on %v", c, s.path, lo[i], hi[i], u[i:i+c.Order])
				}
			}
		}
	}
}

// The limiter leaves the linear face alone at an extremum, so it keeps its order.
func TestMonotoneSparesSmoothExtrema(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for order := 5; order <= MaxOrder; order += 2 {
		free := onEveryPath(t, Config{Order: order, Weights: Linear})
		for path, s := range onEveryPath(t, Config{Order: order, Weights: Linear, Monotone: 4}) {
			for _, dx := range []float64{0.1, 0.03, 0.01, 0.001} {
				u, peak := make([]float64, 40), 20+random.Float64()
				for j := range u {
					x := (float64(j) - peak) * dx
					u[j] = math.Cos(x/2) + 0.01*x*x*x
				}
				lo, hi := faces(t, s, u)
				wantLo, wantHi := faces(t, free[path], u)
				require.InDeltaSlice(t, slices.Concat(wantLo, wantHi), slices.Concat(lo, hi), 4e-16, "order %d, Δx = %v", order, dx)
			}
		}
	}
}

func TestTENOAtOtherPoints(t *testing.T) {
	s := onEveryPath(t, Config{Order: 5, Weights: TENO})[0]
	_, err := s.At(0)
	assert.ErrorIs(t, err, recon.ErrNoWeights)
	assert.ErrorContains(t, err, "positive")
	_, err = s.At(0.5 / math.Sqrt(3))
	assert.NoError(t, err)
}
