// Advection2d carries a square and a hill once across a periodic box, by finite
// volumes. Goroutines share the rows, and any number of them gives the same bits.
package main

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"

	"github.com/recon/recon/examples/internal/demo"
	"github.com/recon/recon/internal/svg"
	"github.com/recon/recon/weno"
)

// Cell (i, j) is u[j*nx+i], and has width 1. The wind takes each point back to
// its place at t = 1.
const (
	nx, ny       = 132, 80
	windX, windY = nx, ny
	steps        = 400
)

func initial() []float64 {
	u := make([]float64, nx*ny)
	for k := range u {
		x, y := float64(k%nx)+0.5, float64(k/nx)+0.5
		if u[k] = math.Exp(-math.Pow(math.Hypot(x-92, y-40)/12, 2)); max(math.Abs(x-36), math.Abs(y-40)) < 16 {
			u[k]++
		}
	}
	return u
}

func solve(workers int) ([]float64, error) {
	scheme, err := weno.New(weno.Config{Order: 5})
	if err != nil {
		return nil, err
	}
	g := scheme.Ghosts() + 1 // one more, for the cell upwind of the first
	padded := make([]float64, (ny+2*g)*nx)

	// band sets du/dt in the rows from first to last-1.
	band := func(dudt []float64, first, last int) error {
		// Along y, one strided call gives the top faces of all these rows, and
		// of the row below.
		top := make([]float64, (last-first+1)*nx)
		if err := scheme.FacesStrided(nil, top, padded[first*nx:(last+2*g-1)*nx], nx); err != nil {
			return err
		}
		row, right := make([]float64, nx+2*g), make([]float64, nx+1)
		for j := first; j < last; j++ {
			copy(row[g:], padded[(j+g)*nx:][:nx])
			if err := errors.Join(weno.FillGhosts(row, g, weno.Periodic, weno.Periodic), scheme.Faces(nil, right, row[:len(row)-1])); err != nil {
				return err
			}
			below := top[(j-first)*nx:]
			for i := range nx {
				dudt[j*nx+i] = windX*(right[i]-right[i+1]) + windY*(below[i]-below[nx+i])
			}
		}
		return nil
	}
	rate := func(dudt, u []float64) error {
		copy(padded[g*nx:], u)
		errs := make([]error, workers+1)
		errs[workers] = weno.FillGhostsStrided(padded, g, weno.Periodic, weno.Periodic, nx)
		var group sync.WaitGroup
		for w := range workers {
			group.Add(1)
			go func() {
				defer group.Done()
				errs[w] = band(dudt, w*ny/workers, (w+1)*ny/workers)
			}()
		}
		group.Wait()
		return errors.Join(errs...)
	}

	u := initial()
	for range steps {
		if err := demo.Step(u, 1.0/steps, rate); err != nil {
			return nil, err
		}
	}
	return u, nil
}

func meanError(u []float64) (mean float64) {
	for k, x := range initial() {
		mean += math.Abs(u[k]-x) / (nx * ny)
	}
	return mean
}

// contour marks where u crosses a level between neighbouring centres.
func contour(u []float64, level float64) svg.Curve {
	c := svg.Curve{Label: fmt.Sprint("u = ", level), Dots: true}
	for k := range len(u) - nx {
		for _, step := range [][2]int{{1, 0}, {0, 1}} {
			if t := (level - u[k]) / (u[k+step[0]+step[1]*nx] - u[k]); t >= 0 && t < 1 {
				c.X, c.Y = append(c.X, float64(k%nx)+0.5+t*float64(step[0])), append(c.Y, float64(k/nx)+0.5+t*float64(step[1]))
			}
		}
	}
	return c
}

func main() {
	demo.Main("advection2d", func() (string, *svg.Chart, error) {
		u, err := solve(runtime.GOMAXPROCS(0))
		if err != nil {
			return "", nil, err
		}
		return fmt.Sprintf("mean error after one crossing: %.2e", meanError(u)), &svg.Chart{
			Title: "A square and a hill, after one diagonal crossing", XLabel: "x", YLabel: "y", X: [2]float64{0, nx}, Y: [2]float64{0, ny},
			Curves: []svg.Curve{contour(u, 0.1), contour(u, 0.5), contour(u, 0.9)},
		}, nil
	})
}
