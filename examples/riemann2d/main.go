// Riemann2d solves a Riemann problem of gas dynamics in two dimensions, Lax and
// Liu's configuration 3, and draws the density. Any number of goroutines gives
// the same bits. The solver is in solver.go. The picture beside it is from
//
//	go run ./examples/riemann2d -cells 320
package main

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/recon/recon/examples/internal/demo"
	"github.com/recon/recon/weno"
)

const maxCells = 2000

func main() {
	var scheme demo.Scheme
	scheme.AddFlags()
	cells := flag.Int("cells", 200, "the number of cells along each side")
	workers := flag.Int("workers", runtime.GOMAXPROCS(0), "the number of goroutines")
	endTime := flag.Float64("time", 0.8, "the end time")
	demo.Main("riemann2d.png", func() (string, []byte, error) {
		config, err := scheme.Config()
		if err != nil {
			return "", nil, err
		}
		return run(config, *cells, *workers, *endTime)
	})
}

func run(config weno.Config, n, workers int, endTime float64) (summary string, picture []byte, err error) {
	switch {
	case n < 1 || n > maxCells:
		return "", nil, fmt.Errorf("-cells is %d; it must be from 1 to %d", n, maxCells)
	case workers < 1:
		return "", nil, fmt.Errorf("-workers is %d; it must be at least 1", workers)
	case !(endTime > 0 && endTime <= 10):
		return "", nil, fmt.Errorf("-time is %v; it must be above 0, and at most 10", endTime)
	}
	began, steps, shown := time.Now(), 0, 0
	q, err := solve(config, n, workers, endTime, func(t float64) {
		steps++
		if tenths := int(t / endTime * 10); tenths > shown {
			shown = tenths
			fmt.Fprintf(os.Stderr, "%3d%%  t = %.3f  step %d\n", 10*tenths, t, steps)
		}
	})
	if err != nil {
		return "", nil, err
	}
	seconds := time.Since(began).Seconds()
	picture, err = draw(q[0], n)
	return fmt.Sprintf("density from %.4g to %.4g\n%d steps of %d×%[4]d cells in %.1f s: %.2f million cell updates per second, of three stages each",
		slices.Min(q[0]), slices.Max(q[0]), steps, n, seconds, float64(steps)*float64(n*n)/seconds/1e6), picture, err
}

// draw returns a PNG with y upward. The colour runs from dark blue at the least
// density to pale yellow at the greatest, and is shaded where the density is steep.
func draw(density []float64, n int) ([]byte, error) {
	ramp := [][3]float64{{20, 35, 90}, {35, 110, 170}, {110, 190, 190}, {240, 150, 70}, {255, 245, 190}}
	least, zoom := slices.Min(density), max(800/n, 1)
	span := max(slices.Max(density)-least, 1e-9)
	at := func(i, j int) float64 { return (density[min(max(j, 0), n-1)*n+min(max(i, 0), n-1)] - least) / span }
	picture := image.NewRGBA(image.Rect(0, 0, n*zoom, n*zoom))
	for y := range n * zoom {
		for x := range n * zoom {
			i, j := x/zoom, n-1-y/zoom
			level := at(i, j) * float64(len(ramp)-1)
			k := min(int(level), len(ramp)-2)
			light := 0.35 + 0.65*math.Exp(-8*math.Hypot(at(i+1, j)-at(i-1, j), at(i, j+1)-at(i, j-1)))
			mix := func(c int) uint8 { return uint8(light * (ramp[k][c] + (level-float64(k))*(ramp[k+1][c]-ramp[k][c]))) }
			picture.SetRGBA(x, y, color.RGBA{mix(0), mix(1), mix(2), 255})
		}
	}
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	return file.Bytes(), err
}
