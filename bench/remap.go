package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"

	"github.com/recon/recon/weno"
)

const (
	raceCells = 75
	raceTrips = 500
	// raceError is the most L1 error that order 7 may have after those trips.
	raceError = 1.3e-5
)

// A column is two sets of layers, and some lines of means on each.
type column struct {
	scheme   *weno.Scheme
	x, y     []float64
	onX, onY []float64
}

// newColumn has in line k the exact means of (k+1)·exp(-100 (x - 1/2)²).
func newColumn(order, cells, lines int) column {
	c := column{
		scheme: must(weno.New(weno.Config{Order: order, Weights: weno.AO})),
		x:      make([]float64, cells+1),
		y:      make([]float64, cells+1),
		onX:    make([]float64, cells*lines),
		onY:    make([]float64, cells*lines),
	}
	for i := range c.x {
		s := float64(i) / float64(cells)
		sway := math.Sin(math.Pi*s) / float64(cells)
		c.x[i] = s + 0.3*sway*math.Cos(float64(2*i+2))
		c.y[i] = s + 0.4*sway*math.Sin(float64(i+1))
	}
	for i := range cells {
		// The pulse is even, and in its tails erfc keeps the digits that erf would lose.
		a, b := 10*(c.x[i]-0.5), 10*(c.x[i+1]-0.5)
		if b < 0 {
			a, b = -b, -a
		}
		mean := math.SqrtPi / 2 * (math.Erfc(a) - math.Erfc(b)) / (b - a)
		for k := range lines {
			c.onX[i*lines+k] = float64(k+1) * mean
		}
	}
	return c
}

// trip remaps the means on x to y, and those back into result.
func (c column) trip(result []float64) error {
	there := c.scheme.Remap(c.onY, c.y, c.onX, c.x, 0, math.Inf(1))
	return cmp.Or(there, c.scheme.Remap(result, c.x, c.onY, c.y, 0, math.Inf(1)))
}

// work returns a trip, whose cells are the values of both its remaps.
func (c column) work() work {
	back := make([]float64, len(c.onX))
	return work{cells: 2 * len(back), call: func() error { return c.trip(back) }, check: func() float64 { return back[len(back)/2] }}
}

// errorAfterTrips returns the L1 error of the race.
func errorAfterTrips(order int) (float64, error) {
	c := newColumn(order, raceCells, 1)
	exact := slices.Clone(c.onX)
	for range raceTrips {
		if err := c.trip(c.onX); err != nil {
			return 0, err
		}
	}
	sum := 0.0
	for i, want := range exact {
		sum += math.Abs(c.onX[i]-want) * (c.x[i+1] - c.x[i])
	}
	return sum, nil
}

// raceRemap shows the error of many remaps of a column, and the time of one. That is
// partly scalar work, so its unit is kernel.c under plain gcc -O2.
func raceRemap(w io.Writer, dir string) error {
	fmt.Fprintf(w, "Remap\tL1 error after %d trips\t\n", raceTrips)
	for order := 3; order <= weno.MaxOrder; order += 2 {
		l1, err := errorAfterTrips(order)
		if err != nil {
			return err
		}
		if order == 7 && !(l1 < raceError) {
			return fmt.Errorf("the error of Remap at order 7 is %.2e; it must be under %.1e", l1, raceError)
		}
		fmt.Fprintf(w, "order %d\t%.2e\t\n", order, l1)
	}
	fmt.Fprintln(w)

	unit := kernelC("z", 4096)
	unit.builds = []string{"O2"}
	var races []race
	for _, order := range []int{5, 7, 9, weno.MaxOrder} {
		for _, lines := range []int{1, 8} {
			races = append(races, race{
				name:     fmt.Sprintf("Remap, order %d, lines: %d", order, lines),
				ours:     side{prepare: func() work { return newColumn(order, raceCells, lines).work() }},
				baseline: unit,
			})
		}
	}
	return runRaces(w, dir, races)
}

// showColumns shows how the time and the memory of Remap grow with the cells.
func showColumns(w io.Writer, _ string) error {
	fmt.Fprintln(w, "Remap at order 7, cells\tns per cell\tbytes borrowed\tper cell\t")
	for _, cells := range []int{raceCells, 1_000_000, 10_000_000} {
		trip := newColumn(7, cells, 1).work()
		timed, err := trip.time()
		if err != nil {
			return err
		}
		var before, after runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pool
		runtime.ReadMemStats(&before)
		if err := trip.call(); err != nil {
			return err
		}
		runtime.ReadMemStats(&after)
		bytes := after.TotalAlloc - before.TotalAlloc
		fmt.Fprintf(w, "%d\t%.1f\t%d\t%.3g\t\n", cells, timed.time, bytes, float64(bytes)/float64(cells))
	}
	return nil
}
