package weno_test

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOrderOfTheMeanFluxThroughAFace(t *testing.T) {
	for _, order := range []int{5, 7, 9} {
		r, err := newRecipe(order)
		require.NoError(t, err)
		coarseFull, coarseSingle, err := r.fluxErrors(32)
		require.NoError(t, err)
		fineFull, fineSingle, err := r.fluxErrors(64)
		require.NoError(t, err)
		assert.InDelta(t, order, math.Log2(coarseFull/fineFull), 0.2, "the recipe")
		assert.InDelta(t, 2, math.Log2(coarseSingle/fineSingle), 0.05, "one flux at order %d", order)
	}
}

// The rest of this file carries the isentropic vortex of strength 5 in a flow of
// (1, 1), by finite volumes, with the recipe of Example_twoDimensions and without it.

const gasGamma = 1.4

// A trip is a run of the vortex on a periodic square.
type trip struct {
	side, time float64
	steps      int // of the classical Runge–Kutta method: enough to add little to the error
}

// A gas is the density, the momenta along and across the axis in hand, and the energy.
type gas [4]float64

// vortexAt returns the gas at (x, y) from the vortex's centre.
func vortexAt(x, y float64) gas {
	swirl := 5 / (2 * math.Pi) * math.Exp((1-x*x-y*y)/2)
	temperature := 1 - (gasGamma-1)/(2*gasGamma)*swirl*swirl
	density := temperature * temperature * math.Sqrt(temperature) // to the power 1/(γ-1)
	u, v := 1-swirl*y, 1+swirl*x
	return gas{density, density * u, density * v, density * (temperature/(gasGamma-1) + (u*u+v*v)/2)}
}

// means returns the exact means over n×n cells at time t, by Gauss's rule of
// order 10. Cell (i, j) is at j·n+i.
func (v trip) means(n int, t float64) []gas {
	near, far := math.Sqrt(5-2*math.Sqrt(10.0/7))/6, math.Sqrt(5+2*math.Sqrt(10.0/7))/6
	nearWeight, farWeight := (322+13*math.Sqrt(70))/1800, (322-13*math.Sqrt(70))/1800
	nodes, weights := []float64{-far, -near, 0, near, far}, []float64{farWeight, nearWeight, 64.0 / 225, nearWeight, farWeight}
	place := func(i, node int) float64 { return (float64(i)+0.5+nodes[node])*v.side/float64(n) - v.side/2 - t }
	means := make([]gas, n*n)
	for k := range means {
		for a := range nodes {
			for b := range nodes {
				for c, x := range vortexAt(place(k%n, a), place(k/n, b)) {
					means[k][c] += weights[a] * weights[b] * x
				}
			}
		}
	}
	return means
}

// laxFriedrichs returns the flux between two states of the vortex.
func laxFriedrichs(left, right gas) (flux gas) {
	const fastest = 3 // of its waves
	euler := func(q gas) gas {
		u := q[1] / q[0]
		pressure := (gasGamma - 1) * (q[3] - (q[1]*q[1]+q[2]*q[2])/(2*q[0]))
		return gas{q[1], q[1]*u + pressure, q[2] * u, (q[3] + pressure) * u}
	}
	l, r := euler(left), euler(right)
	for c := range flux {
		flux[c] = (l[c] + r[c] - fastest*(right[c]-left[c])) / 2
	}
	return flux
}

// A plane is a periodic square of n×n cells.
type plane struct {
	recipe
	t       *testing.T
	n       int
	oneFlux bool // take the flux of each face's mean, instead of following the recipe
}

// wrapped returns u with ghost rows above and below.
func (p plane) wrapped(u []float64) []float64 {
	ghosts := p.faces.Ghosts() * p.n
	return slices.Concat(u[len(u)-ghosts:], u, u[:ghosts])
}

// across applies a point's scheme along the rows of u, in place.
func (p plane) across(values func(v, u []float64) error, u []float64) {
	if p.oneFlux {
		return
	}
	g := p.faces.Ghosts()
	for j := range p.n {
		row := u[j*p.n:][:p.n]
		require.NoError(p.t, values(row, slices.Concat(row[p.n-g:], row, row[:g])))
	}
}

// gain returns what enters each cell from the row before, less what leaves for the next.
func (p plane) gain(q []gas) []gas {
	size := len(q)
	var lo, hi, flux [4][]float64
	for c := range flux {
		u := make([]float64, size)
		for k := range u {
			u[k] = q[k][c]
		}
		lo[c], hi[c], flux[c] = make([]float64, size), make([]float64, size), u
		require.NoError(p.t, p.faces.FacesStrided(lo[c], hi[c], p.wrapped(u), p.n))
		p.across(p.centre.Values, lo[c])
		p.across(p.centre.Values, hi[c])
	}
	for k := range size {
		before := (k + size - p.n) % size
		f := laxFriedrichs(gas{hi[0][before], hi[1][before], hi[2][before], hi[3][before]}, gas{lo[0][k], lo[1][k], lo[2][k], lo[3][k]})
		flux[0][k], flux[1][k], flux[2][k], flux[3][k] = f[0], f[1], f[2], f[3]
	}
	gain := make([]gas, size)
	for c, f := range flux {
		p.across(p.mean.Values, f)
		for k := range gain {
			gain[k][c] = f[k] - f[(k+p.n)%size]
		}
	}
	return gain
}

// transposed exchanges the rows of q with its columns.
func (p plane) transposed(q []gas) []gas {
	out := make([]gas, len(q))
	for k, x := range q {
		out[k%p.n*p.n+k/p.n] = x
	}
	return out
}

// turned exchanges the momenta of q.
func turned(q []gas) []gas {
	out := make([]gas, len(q))
	for k, x := range q {
		out[k] = gas{x[0], x[2], x[1], x[3]}
	}
	return out
}

// plus returns a + factor·b.
func plus(a []gas, factor float64, b []gas) []gas {
	sum := slices.Clone(a)
	for k := range sum {
		for c := range sum[k] {
			sum[k][c] += factor * b[k][c]
		}
	}
	return sum
}

// densityError returns the mean error in the density on n×n cells.
func (v trip) densityError(t *testing.T, order, n int, oneFlux bool) (mean float64) {
	r, err := newRecipe(order)
	require.NoError(t, err)
	p := plane{recipe: r, t: t, n: n, oneFlux: oneFlux}
	gain := func(q []gas) []gas { return plus(p.transposed(p.gain(p.transposed(q))), 1, turned(p.gain(turned(q)))) }
	ratio := v.time / float64(v.steps) / (v.side / float64(n))
	q := v.means(n, 0)
	for range v.steps {
		k1 := gain(q)
		k2 := gain(plus(q, ratio/2, k1))
		k3 := gain(plus(q, ratio/2, k2))
		k4 := gain(plus(q, ratio, k3))
		q = plus(plus(q, ratio/6, plus(k1, 1, k4)), ratio/3, plus(k2, 1, k3))
	}
	for k, want := range v.means(n, v.time) {
		mean += math.Abs(q[k][0]-want[0]) / float64(len(q))
	}
	return mean
}

// Unless CI is set, the vortex takes one short step, in a square that just holds it.
// One flux shows its second order only once the scheme's own error is well below
// that, so it is tried at a high order.
func TestOrderOfFiniteVolumesInTwoDimensions(t *testing.T) {
	if testing.Short() {
		t.Skip("needs fine grids")
	}
	v := trip{side: 12, time: 0.005, steps: 1}
	if os.Getenv("CI") != "" {
		v.time, v.steps = 0.05, 8
	}
	rate := func(order, coarse, fine int, oneFlux bool) float64 {
		gain := v.densityError(t, order, coarse, oneFlux) / v.densityError(t, order, fine, oneFlux)
		rate := math.Log(gain) / math.Log(float64(fine)/float64(coarse))
		t.Logf("order %d, one flux %v: rate %.2f", order, oneFlux, rate)
		return rate
	}
	assert.Greater(t, rate(5, 96, 192, false), 4.5)
	assert.Greater(t, rate(7, 96, 192, false), 6.0, "on these grids Z at order 7 is not yet at its final rate")
	assert.InDelta(t, 2, rate(9, 120, 160, true), 0.1)
}
