// Spherical carries a pulse outward on a stretched spherical grid, by finite
// volumes. With weno.Scheme.On the error falls at fifth order, and with the
// constants of a uniform line at second. The solver is in solver.go.
package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/recon/recon/examples/internal/demo"
	"github.com/recon/recon/internal/svg"
)

// misplaced returns the mass that is in the wrong shells, as a share of all.
func misplaced(cells int, onGrid bool) (float64, error) {
	edges, density, err := solve(cells, onGrid)
	if err != nil {
		return 0, err
	}
	wrong, mass := 0.0, 0.0
	for i, want := range averages(edges, endTime) {
		v := volume(edges[i], edges[i+1])
		wrong, mass = wrong+math.Abs(density[i]-want)*v, mass+want*v
	}
	return wrong / mass, nil
}

// convergence returns a table of the errors and orders, and their chart.
func convergence() (table string, chart *svg.Chart, err error) {
	curves := []svg.Curve{{Label: "On"}, {Label: "uniform"}}
	table = fmt.Sprintf("%5s %10s %6s %10s %6s", "cells", "On", "order", "uniform", "order")
	for cells := 32; cells <= 512; cells *= 2 {
		table += fmt.Sprintf("\n%5d", cells)
		for k, onGrid := range []bool{true, false} {
			e, err := misplaced(cells, onGrid)
			if err != nil {
				return "", nil, err
			}
			c, order := &curves[k], "-"
			if n := len(c.Y); n > 0 {
				order = fmt.Sprintf("%.2f", (c.Y[n-1]-math.Log10(e))/math.Log10(2))
			}
			c.X, c.Y = append(c.X, math.Log10(float64(cells))), append(c.Y, math.Log10(e))
			table += fmt.Sprintf(" %10.2e %6s", e, order)
		}
	}
	return table, &svg.Chart{
		Title: "Fifth order on the grid, and second with uniform constants", XLabel: "log₁₀ cells", YLabel: "log₁₀ error",
		X: svg.Span(curves[0].X...), Y: svg.Span(slices.Concat(curves[0].Y, curves[1].Y)...), Curves: curves,
	}, nil
}

// profile charts the pulse, as mass per radius so that it stays in view as it thins.
func profile() (*svg.Chart, error) {
	edges, density, err := solve(64, true)
	computed, start, end := svg.Curve{Label: "On, 64 cells", Dots: true}, svg.Curve{Label: "t = 0", Guide: true}, svg.Curve{Label: "exact, t = 1"}
	for i, mean := range density {
		a, b := edges[i], edges[i+1]
		computed.X, computed.Y = append(computed.X, (a+b)/2), append(computed.Y, mean*volume(a, b)/(b-a))
	}
	for i := range 401 {
		r := radius * float64(i) / 400
		start.X, start.Y = append(start.X, r), append(start.Y, r*r*exact(r, 0))
		end.X, end.Y = append(end.X, r), append(end.Y, r*r*exact(r, endTime))
	}
	return &svg.Chart{
		Title: "A pulse carried outward on a stretched spherical grid", XLabel: "r", YLabel: "r² × density",
		X: [2]float64{0, radius}, Y: svg.Span(start.Y...), Curves: []svg.Curve{computed, end, start},
	}, err
}

func main() {
	demo.Main("spherical.svg", func() (string, []byte, error) {
		pulse, err := profile()
		if err != nil {
			return "", nil, err
		}
		table, orders, err := convergence()
		if err != nil {
			return "", nil, err
		}
		return table, svg.Stack(pulse, orders), nil
	})
}
