package weno

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestKnownBounds(t *testing.T) {
	nan, inf, negativeZero := math.NaN(), math.Inf(1), math.Copysign(0, -1)
	for _, s := range onEveryPath(t, Config{Order: 5}) {
		assert.Equal(t, 1.0/12, s.BoundCourant())
		lo, hi := faces(t, s, []float64{1, 0.001, 0.001, 1, 1})
		assert.InDeltaSlice(t, []float64{-0.195090329958, 0.384638837123}, slices.Concat(lo, hi), 1e-12)
		for _, known := range []struct{ lo, hi, mean, wantLo, wantHi, tolerance float64 }{
			{lo[0], hi[0], 0.001, 0, 0.00295643934714, 1e-14},
			{-0.5, 2, 1, 0, 5.0 / 3, 4e-15},
			{7, 7, 1, 6, 6, 8e-15},
			{1, 2, -1, -1, -1, 0},
			{-1, 1, 0, 0, 0, 0},
			{nan, 2, 1, 1, 1, 0},
			{2, nan, 1, 1, 1, 0},
			{2, inf, 1, 1, 1, 0},
			{negativeZero, negativeZero, negativeZero, negativeZero, negativeZero, 0},
		} {
			for name, limit := range map[string]func(lo, hi, mean []float64) error{
				"Bound": func(lo, hi, mean []float64) error { return s.Bound(lo, hi, mean, 0, inf) },
				"Admit": func(lo, hi, mean []float64) error {
					return s.Admit([][]float64{lo}, [][]float64{hi}, [][]float64{mean}, func(x []float64) float64 { return x[0] })
				},
			} {
				got, want := []float64{known.lo, known.hi}, []float64{known.wantLo, known.wantHi}
				require.NoError(t, limit(got[:1], got[1:], []float64{known.mean}))
				assert.InDeltaSlice(t, want, got, known.tolerance, "%s on %v: %v", name, s.path, known)
				assert.True(t, known.tolerance > 0 || sameBits(want, got), "%s on %v: %v", name, s.path, known)
			}
		}
	}
}

// exactTheta is the largest θ ≤ 1 that brings the three points inside.
func exactTheta(lo, hi, mean, lower, upper float64, r int64) float64 {
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	inner := new(big.Rat).Add(exact(lo), exact(hi))
	inner.Sub(exact(mean), inner.Mul(inner, big.NewRat(1, r*(r+1))))
	inner.Quo(inner, big.NewRat(r*(r+1)-2, r*(r+1)))
	theta := 1.0
	for _, x := range []*big.Rat{exact(lo), exact(hi), inner} {
		for sign, bound := range map[int]float64{-1: lower, 1: upper} {
			if x.Cmp(exact(bound)) == sign {
				room := new(big.Rat).Sub(exact(bound), exact(mean))
				fit, _ := room.Quo(room, new(big.Rat).Sub(x, exact(mean))).Float64()
				theta = min(theta, fit)
			}
		}
	}
	return theta
}

func TestBoundOnRandomCells(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for _, order := range []int{3, 5, 17} {
		for _, size := range []float64{1, 1e-100, 1e100} {
			const n = 203
			lower, upper := -0.1*size, 0.7*size
			lo, hi, mean := make([]float64, n), make([]float64, n), make([]float64, n)
			for i := range mean {
				mean[i] = lower + (upper-lower)*math.Pow(random.Float64(), float64(1+i%3*20))
				lo[i], hi[i] = mean[i]+0.3*size*random.NormFloat64(), mean[i]+0.3*size*random.NormFloat64()
			}
			var vector []float64
			for _, s := range onEveryPath(t, Config{Order: order}) {
				gotLo, gotHi := slices.Clone(lo), slices.Clone(hi)
				require.NoError(t, s.Bound(gotLo, gotHi, mean, lower, upper))
				for i, m := range mean {
					theta := exactTheta(lo[i], hi[i], m, lower, upper, int64(order/2+1))
					require.True(t, lower <= min(gotLo[i], gotHi[i]) && max(gotLo[i], gotHi[i]) <= upper)
					require.InDelta(t, m+theta*(lo[i]-m), gotLo[i], 1e-14*size)
					require.InDelta(t, m+theta*(hi[i]-m), gotHi[i], 1e-14*size)
					require.True(t, theta < 1 || gotLo[i] == lo[i] && gotHi[i] == hi[i], "a cell that is inside has changed")

					mirror := []float64{hi[i], lo[i]}
					require.NoError(t, s.Bound(mirror[:1], mirror[1:], mean[i:i+1], lower, upper))
					require.True(t, sameBits(mirror, []float64{gotHi[i], gotLo[i]}), "a cell alone and mirrored has other bits")
				}
				require.True(t, s.path < 2 || sameBits(vector, gotHi), "AVX2 and AVX-512 differ")
				vector = gotHi
			}
		}
	}
}

func TestBoundedAdvectionStaysInside(t *testing.T) {
	const n = 60
	for _, c := range []Config{{Order: 5, Weights: Linear}, {Order: 5}, {Order: 9, Weights: TENO}, {Order: 7, Weights: AO}} {
		for _, s := range onEveryPath(t, c) {
			g := s.Ghosts()
			u, lo, hi := make([]float64, n+2*g), make([]float64, n), make([]float64, n)
			cells := u[g : g+n]
			copy(cells[10:], filled(20, 1))
			for range 400 {
				require.NoError(t, FillGhosts(u, g, Periodic, Periodic))
				require.NoError(t, s.Faces(lo, hi, u))
				require.NoError(t, s.Bound(lo, hi, cells, 0, 1))
				for i := range cells {
					cells[i] -= s.BoundCourant() * (hi[i] - hi[(i+n-1)%n])
				}
				require.True(t, slices.Min(cells) >= -1e-15 && slices.Max(cells) <= 1+1e-15, "%v on %v: %v", c, s.path, cells)
			}
			require.Less(t, cells[10], 0.01, "the wave has not moved")
		}
	}
}

func TestBoundKeepsTheOrder(t *testing.T) {
	for _, s := range onEveryPath(t, Config{Order: 5, Weights: Linear}) {
		worst := func(n int) (worst float64) {
			dx, u := 2*math.Pi/float64(n), make([]float64, n+4)
			for j := range u { // the averages of sin⁴(x/2) = (3 - 4 cos x + cos 2x)/8, which touches 0 and 1
				x := (float64(j) - 1.5) * dx
				u[j] = (3 - 4*math.Cos(x)*math.Sin(dx/2)/(dx/2) + math.Cos(2*x)*math.Sin(dx)/dx) / 8
			}
			lo, hi := faces(t, s, u)
			require.Less(t, slices.Min(hi), 0.0, "there is nothing to limit")
			require.NoError(t, s.Bound(lo, hi, u[2:n+2], 0, 1))
			for i, x := range hi {
				worst = max(worst, math.Abs(x-math.Pow(math.Sin(float64(i+1)*dx/2), 4)))
			}
			return worst
		}
		assert.Greater(t, math.Log2(worst(40)/worst(80)), 4.8)
	}
}
