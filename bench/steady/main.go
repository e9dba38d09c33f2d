// Command steady times one call of package weno, for the race against the last
// release. It is built against both, so it uses only the released API.
//
//	steady              lists the cases
//	steady CASE TIME    prints the best time per value, and a check value
package main

import (
	"cmp"
	"fmt"
	"log"
	"math"
	"os"
	"time"

	"github.com/recon/recon/weno"
)

// A job prepares a call that sets some values.
type job struct {
	name    string
	prepare func() (values []float64, call func() error)
}

const cells = 1000

func must[T any](x T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return x
}

func data(n int) []float64 {
	u := make([]float64, n)
	for i := range u {
		u[i] = 0.25 + 0.25*math.Sin(0.01*float64(i)) + 0.5*float64(i/100%2)
	}
	return u
}

// line returns a job that makes a call on both faces of n values.
func line(name string, c weno.Config, n int, call func(s *weno.Scheme, lo, hi, u []float64) error) job {
	return job{name: name, prepare: func() ([]float64, func() error) {
		s, lo, hi, u := must(weno.New(c)), make([]float64, n), make([]float64, n), data(n+c.Order-1)
		return hi, func() error { return call(s, lo, hi, u) }
	}}
}

func onGrid(stride int) job {
	return job{name: fmt.Sprint("on a grid, stride ", stride), prepare: func() ([]float64, func() error) {
		edges := make([]float64, cells+5)
		for i := range edges {
			edges[i] = float64(i) + 5*math.Sin(0.1*float64(i))
		}
		s := must(must(weno.New(weno.Config{Order: 5})).On(edges, weno.Cartesian))
		lo, hi, u := make([]float64, cells*stride), make([]float64, cells*stride), data((cells+4)*stride)
		return hi, func() error { return s.FacesStrided(lo, hi, u, stride) }
	}}
}

func masked(wall int) job {
	fluid := make([]bool, cells+4)
	for i := range fluid {
		fluid[i] = (i+50)%100 >= wall
	}
	name := fmt.Sprintf("FacesMasked, %d%% land", wall)
	return line(name, weno.Config{Order: 5}, cells, func(s *weno.Scheme, lo, hi, u []float64) error {
		return s.FacesMasked(lo, hi, u, fluid, 1)
	})
}

func jobs() []job {
	z5, faces := weno.Config{Order: 5}, (*weno.Scheme).Faces
	var all []job
	for _, c := range []weno.Config{
		{Order: 3}, z5, {Order: 7}, {Order: 9}, {Order: 5, Weights: weno.JS}, {Order: 7, Weights: weno.JS, Power: 1},
		{Order: 9, Weights: weno.JS}, {Order: 9, Power: 1}, {Order: 5, Weights: weno.TENO}, {Order: 5, Weights: weno.Mapped},
		{Order: 7, Weights: weno.Linear}, {Order: 5, Weights: weno.Linear, Monotone: 4},
	} {
		all = append(all, line(fmt.Sprintf("order %d, %v, p = %d, α = %v", c.Order, c.Weights, c.Power, c.Monotone), c, 4096, faces))
	}
	minus := data(cells + 6)
	return append(all,
		line("one cell", z5, 1, faces),
		line("16 cells at order 11", weno.Config{Order: 11}, 16, faces),
		line("Derivative", z5, cells+2, func(s *weno.Scheme, _, df, plus []float64) error {
			return s.Derivative(df[:cells], plus, minus, 0.1)
		}),
		line("Faces, then Bound", z5, cells, func(s *weno.Scheme, lo, hi, u []float64) error {
			return cmp.Or(s.Faces(lo, hi, u), s.Bound(lo, hi, u[2:][:cells], 0, 1))
		}),
		onGrid(1), onGrid(3), onGrid(64), masked(0), masked(5),
	)
}

func main() {
	for _, j := range jobs() {
		if len(os.Args) != 3 {
			fmt.Println(j.name)
		} else if j.name == os.Args[1] {
			j.time(must(time.ParseDuration(os.Args[2])))
		}
	}
}

func (j job) time(patience time.Duration) {
	values, call := j.prepare()
	calls, best := 1+20_000/len(values), math.Inf(1)
	for begin := time.Now(); time.Since(begin) < patience; {
		start := time.Now()
		for range calls {
			must(0, call())
		}
		best = min(best, float64(time.Since(start))/float64(calls*len(values)))
	}
	fmt.Println("steady", len(values), best, values[len(values)/2])
}
