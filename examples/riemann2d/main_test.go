package main

import (
	"bytes"
	"image/png"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno"
)

func solved(t *testing.T, config weno.Config, n, workers int, endTime float64) field {
	t.Helper()
	q, err := solve(config, n, workers, endTime, func(float64) {})
	require.NoError(t, err)
	return q
}

func TestSymmetryAndWorkers(t *testing.T) {
	n, endTime := 21, 0.8
	configs := []weno.Config{{Order: 5}, {Order: 7, Weights: weno.TENO}}
	if testing.Short() {
		n, endTime, configs = 10, 0.2, configs[:1]
	}
	for _, config := range configs {
		want := solved(t, config, n, 1, endTime)
		for c, mirror := range []int{0, 2, 1, 3} {
			for k, x := range want[c] {
				require.Equal(t, math.Float64bits(x), math.Float64bits(want[mirror][k%n*n+k/n]), "component %d of cell %d", c, k)
			}
		}
		for _, workers := range []int{3, n + 3} {
			assert.Equal(t, want, solved(t, config, n, workers, endTime), "%d workers", workers)
		}
	}
}

// Far from the corner, each shock is plane, and moves at the speed that carries
// the jump in mass flux: [ρu]/[ρ].
func TestShockPositions(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a fine grid")
	}
	const n, endTime = 60, 0.25
	density := solved(t, weno.Config{Order: 5}, n, 2, endTime)[0]
	for _, row := range []int{0, n - 1} {
		y := (float64(row) + 0.5) / n
		l, r := initial(0, y), initial(1, y)
		want := corner + endTime*(r.density*r.u-l.density*l.u)/(r.density-l.density)
		cells := density[row*n:][:n]
		half := (l.density + r.density) / 2
		i := slices.IndexFunc(cells, func(x float64) bool { return x > half })
		got := (float64(i) + 0.5 - (cells[i]-half)/(cells[i]-cells[i-1])) / n
		assert.InDelta(t, want, got, 0.3/n, "row %d", row)
		assert.InEpsilon(t, r.density, cells[i+4], 0.03, "row %d", row)
	}
}

// The eigenvectors are inverses, and the flux changes along each at its wave's speed.
func TestWaves(t *testing.T) {
	s := state{0.7, 0.4, -1.3, 2}
	to, from := rows(16, 1), rows(16, 1)
	setWaves(to, from, 0, s)
	for k, speed := range []float64{s.u - s.sound(), s.u, s.u, s.u + s.sound()} {
		const h = 1e-6
		var flux [2][4]float64
		for side, d := range []float64{-h, h} {
			q := field{{s.density + d*from[k][0]}, {s.density*s.u + d*from[4+k][0]}, {s.density*s.v + d*from[8+k][0]}, {s.energy() + d*from[12+k][0]}}
			flux[side][0], flux[side][1], flux[side][2], flux[side][3] = hllc(q.at(0), q.at(0))
		}
		for j := range 4 {
			product := 0.0
			for c := range 4 {
				product += to[4*j+c][0] * from[4*c+k][0]
			}
			if j == k {
				product--
			}
			assert.InDelta(t, 0, product, 1e-14)
			assert.InDelta(t, speed*from[4*j+k][0], (flux[1][j]-flux[0][j])/(2*h), 1e-7)
		}
	}
}

func TestPictureHasYUpward(t *testing.T) {
	if testing.Short() {
		t.Skip("draws many pixels")
	}
	file, err := draw([]float64{1, 1, 1, 2}, 2)
	require.NoError(t, err)
	picture, err := png.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	top, _, _, _ := picture.At(799, 0).RGBA()
	bottom, _, _, _ := picture.At(799, 799).RGBA()
	assert.Greater(t, top, 4*bottom)
}

func TestRefusals(t *testing.T) {
	refusal := func(config weno.Config, n, workers int, endTime float64) error {
		_, _, err := run(config, n, workers, endTime)
		return err
	}
	z := weno.Config{Order: 5}
	assert.ErrorContains(t, refusal(z, 0, 1, 1), "-cells")
	assert.ErrorContains(t, refusal(z, 10, 0, 1), "-workers")
	assert.ErrorContains(t, refusal(z, 10, 1, math.NaN()), "-time")
	assert.ErrorContains(t, refusal(weno.Config{Order: 4}, 10, 1, 1), "order")
	assert.ErrorContains(t, refusal(weno.Config{Order: 5, Weights: weno.Linear}, 10, 1, 1), "negative")
}
