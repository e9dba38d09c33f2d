// Sod solves Sod's shock tube for the Euler equations by finite volumes, and
// compares the result with the exact solution.
package main

import (
	"fmt"
	"math"

	"github.com/recon/recon/examples/internal/demo"
	"github.com/recon/recon/internal/svg"
	"github.com/recon/recon/weno"
)

const (
	cells   = 200
	dx      = 1.0 / cells
	endTime = 0.2
)

// solve returns each cell's density, momentum and energy, interleaved.
func solve(order int) ([]float64, error) {
	scheme, err := weno.New(weno.Config{Order: order})
	if err != nil {
		return nil, err
	}
	q := make([]float64, 3*cells)
	for i := range cells {
		*(*[3]float64)(q[3*i:]) = exact((float64(i)+0.5)*dx, 0).conserved()
	}

	// The fluxes at the ends need faces in one more cell on each side. A stride
	// of 3 reconstructs all three variables in one call.
	g := scheme.Ghosts() + 1
	w, lo, hi := make([]float64, 3*(cells+2*g)), make([]float64, 3*(cells+2)), make([]float64, 3*(cells+2))
	rate := func(dqdt, q []float64) error {
		for i := range cells {
			s := primitive([3]float64(q[3*i:]))
			copy(w[3*(g+i):], []float64{s.density, s.velocity, s.pressure})
		}
		if err := weno.FillGhostsStrided(w, g, weno.Constant, weno.Constant, 3); err != nil {
			return err
		}
		if err := scheme.FacesStrided(lo, hi, w, 3); err != nil {
			return err
		}
		var left [3]float64
		for face := range cells + 1 {
			l, r := hi[3*face:], lo[3*face+3:]
			right := hllc(state{l[0], l[1], l[2]}, state{r[0], r[1], r[2]})
			for k := 0; k < 3 && face > 0; k++ {
				dqdt[3*(face-1)+k] = (left[k] - right[k]) / dx
			}
			left = right
		}
		return nil
	}

	const steps = 200 // no wave is faster than 2.2, so the Courant number is below 0.45
	for range steps {
		if err := demo.Step(q, endTime/steps, rate); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// densityError returns the L1 distance from the exact density at the centres.
func densityError(q []float64) (sum float64) {
	for i := range cells {
		sum += math.Abs(q[3*i]-exact((float64(i)+0.5)*dx, endTime).density) * dx
	}
	return sum
}

func main() {
	demo.Main("sod", func() (string, *svg.Chart, error) {
		q, err := solve(5)
		if err != nil {
			return "", nil, err
		}
		truth, computed := svg.Curve{Label: "exact"}, svg.Curve{Label: "WENO5-Z", Dots: true}
		for i := range 1001 {
			truth.X, truth.Y = append(truth.X, float64(i)/1000), append(truth.Y, exact(float64(i)/1000, endTime).density)
		}
		for i := range cells {
			computed.X, computed.Y = append(computed.X, (float64(i)+0.5)*dx), append(computed.Y, q[3*i])
		}
		return fmt.Sprintf("L1 error in density: %.2e", densityError(q)), &svg.Chart{
			Title: "Sod's shock tube at t = 0.2, on 200 cells", XLabel: "x", YLabel: "density", X: [2]float64{0, 1}, Y: [2]float64{0, 1.1},
			Curves: []svg.Curve{truth, computed},
		}, nil
	})
}
