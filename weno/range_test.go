package weno

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/reference"
)

// With ε = 0 a scheme commutes with scaling, so the right answer at any
// magnitude is known from that at 1.
func TestBeyondTheRangeIsRightOrNaN(t *testing.T) {
	var magnitudes []float64
	for h := 1e148; h < 1e156; h *= 1.11 {
		magnitudes = append(magnitudes, h)
	}
	for h := 1e300; h < math.MaxFloat64/1.3; h *= 1.3 {
		magnitudes = append(magnitudes, h)
	}
	magnitudes = append(magnitudes, 8e153, 1e200, math.MaxFloat64)
	n := len(magnitudes)
	for _, c := range everyConfig() {
		if c.Epsilon != 0 {
			continue
		}
		step, zigzag := make([]float64, c.Order), make([]float64, c.Order)
		for j := range step {
			step[j], zigzag[j] = float64(min(1, j/(c.Order/2+1))), math.Cos(2.8*float64(j)+1)
		}
		for _, s := range onEveryPath(t, c) {
			for _, shape := range [][]float64{step, zigzag} {
				var u []float64
				for _, x := range shape {
					for _, h := range magnitudes {
						u = append(u, x*h)
					}
				}
				lo, hi := make([]float64, n), make([]float64, n)
				require.NoError(t, s.FacesStrided(lo, hi, u, n))
				wantLo, wantHi := faces(t, s, shape)
				for i, h := range magnitudes {
					for side, got := range []float64{lo[i], hi[i]} {
						want := []float64{wantLo[0], wantHi[0]}[side]
						if !math.IsNaN(got) && got != want*h && !(math.Abs(got/h-want) < 1e-12) {
							t.Fatalf("%v on %v gives %v·h, not %v·h, on %v·h for h = %v", c, s.path, got/h, want, shape, h)
						}
					}
				}
			}
		}
	}
}

func TestExtremeEpsilons(t *testing.T) {
	for weights := range TENO + 1 {
		for _, epsilon := range []float64{5e-324, 1e-300, 1e300, math.MaxFloat64} {
			c := Config{Order: 7, Weights: weights, Epsilon: epsilon}
			exact, err := reference.NewFaces(c.reference())
			require.NoError(t, err)
			for _, s := range onEveryPath(t, c) {
				for _, h := range []float64{0, 1e-100, 1, 1e100, 1e149, 1e150, 1e152} {
					u := []float64{0, 0, 0, 0, h, h, h}
					if _, hi := faces(t, s, u); h <= 1e100 || !math.IsNaN(hi[0]) {
						require.InDelta(t, exact[1].Value(u), hi[0], 1e-13*h, "%v on %v, h = %v", c, s.path, h)
					}
				}
			}
		}
	}
}

func TestPointsKeepConstants(t *testing.T) {
	for _, c := range everyConfig() {
		if c.Power != 0 || c.Order > 9 && c.Weights != Linear {
			continue
		}
		for _, s := range onEveryPath(t, c) {
			for _, xi := range []float64{0, 0.05, -0.25} {
				p, err := s.At(xi)
				if err != nil {
					require.ErrorIs(t, err, recon.ErrNoWeights)
					continue
				}
				for _, x := range []float64{0, math.Copysign(0, -1), 0.1} {
					v := []float64{1}
					require.NoError(t, p.Values(v, filled(c.Order, x)))
					assert.True(t, sameBits(v, []float64{x}), "%v on %v at %v changes %v", c, s.path, xi, x)
				}
			}
		}
	}
}
