package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// Until a wave reaches an end, the totals change only by the fluxes of the two
// initial states. That holds only if every wave has the right speed and shape.
func TestExactSolutionsConserve(t *testing.T) {
	cells := 200
	if testing.Short() {
		cells = 9
	}
	for name, p := range standards {
		if p.exact == nil {
			continue
		}
		flux := func(s state) [3]float64 {
			return [3]float64{s.density * s.velocity, s.density*s.velocity*s.velocity + s.pressure, (p.energy(s) + s.pressure) * s.velocity}
		}
		in, out := flux(p.initial(p.from)), flux(p.initial(p.to))
		start, end := p.averages(p.initial, 6), p.averages(p.exact, cells)
		for c := range start {
			want := mean(start[c]) + (in[c]-out[c])*p.endTime/(p.to-p.from)
			assert.InDelta(t, want, mean(end[c]), 2e-3*mean(start[2])/float64(cells), "%s, component %d", name, c)
		}
	}
}

func TestStatesBesideTheContact(t *testing.T) {
	// Two equal rarefactions stop the gas, and keep u + 5c: so c falls by 2/5.
	c := air.sound(state{1, 2, 0.4})
	middle := standards["123"].exact(0.5)
	assert.InDelta(t, 0, middle.velocity, 1e-14)
	assert.InEpsilon(t, c-0.4, air.sound(middle), 1e-14)

	// A shock into cold gas compresses it by (γ+1)/(γ-1).
	assert.InEpsilon(t, 0.004, standards["leblanc"].exact(7.5).density, 1e-6)
}

func mean(values []float64) (m float64) {
	for _, x := range values {
		m += x / float64(len(values))
	}
	return m
}
