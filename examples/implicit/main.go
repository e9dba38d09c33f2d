// Implicit solves u_t + (u²/2)_x = 0 by finite volumes, at a Courant number of 20,
// where an explicit method stops near 1. Newton's method gets its matrix from the
// scheme's Jacobian. The solver is in solver.go.
package main

import (
	"fmt"
	"math"

	"github.com/recon/recon/examples/internal/demo"
	"github.com/recon/recon/internal/svg"
)

// exact finds by bisection the u that has come along a characteristic, from x - ut.
func exact(x, t float64) float64 {
	lo, hi := -1.0, 1.0
	for range 60 {
		if u := (lo + hi) / 2; u < math.Tanh((x-u*t)/width) {
			lo = u
		} else {
			hi = u
		}
	}
	return lo
}

func (s *solution) meanError(t float64) (mean float64) {
	for i, u := range s.u {
		mean += math.Abs(u-exact(s.x[i], t)) / float64(len(s.u))
	}
	return mean
}

const cells, courant, endTime = 800, 20, 0.5

func (s *solution) profileChart() *svg.Chart {
	const dotEvery = 16 // cells
	start, end := svg.Curve{Label: "t = 0", X: s.x}, svg.Curve{Label: "exact", X: s.x}
	computed := svg.Curve{Label: "WENO5-Z", Dots: true}
	for i, x := range s.x {
		start.Y, end.Y = append(start.Y, exact(x, 0)), append(end.Y, exact(x, endTime))
		if i%dotEvery == dotEvery/2 {
			computed.X, computed.Y = append(computed.X, x), append(computed.Y, s.u[i])
		}
	}
	return &svg.Chart{
		Title:  fmt.Sprintf("Burgers' equation at t = %v, on %d cells, at a Courant number of %d", endTime, cells, courant),
		XLabel: "x", YLabel: "u", X: [2]float64{-1, 1}, Y: svg.Span(-1, 1),
		Curves: []svg.Curve{end, computed, start},
	}
}

func (s *solution) newtonChart() *svg.Chart {
	curve := func(label string, residuals []float64) svg.Curve {
		c := svg.Curve{Label: label}
		for iteration, residual := range residuals {
			c.X, c.Y = append(c.X, float64(iteration)), append(c.Y, math.Log10(residual))
		}
		return c
	}
	first, last := curve("first step", s.residuals[1]), curve("last step", s.residuals[len(s.residuals)-1])
	return &svg.Chart{
		Title:  "Newton's method, in the second stage of a step",
		XLabel: "iteration", YLabel: "log₁₀ of the largest residual",
		X: [2]float64{0, float64(max(len(first.X), len(last.X)) - 1)}, Y: [2]float64{-16, 0},
		Curves: []svg.Curve{first, last},
	}
}

func main() {
	demo.Main("implicit.svg", func() (string, []byte, error) {
		s, err := solve(cells, courant, endTime)
		if err != nil {
			return "", nil, err
		}
		iterations := 0
		for _, residuals := range s.residuals {
			iterations += len(residuals) - 1
		}
		summary := fmt.Sprintf("mean error at t = %v: %.2e, after %d steps and %d Newton iterations",
			endTime, s.meanError(endTime), len(s.residuals)/2, iterations)
		return summary, svg.Stack(s.profileChart(), s.newtonChart()), nil
	})
}
