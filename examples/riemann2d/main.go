// Riemann2d solves a Riemann problem of gas dynamics in two dimensions, Lax and
// Liu's configuration 3, and draws the density. Any number of goroutines gives
// the same bits. The solver is in solver.go. The picture beside it is from
//
//	go run ./examples/riemann2d -cells 320
//
// With -problem vortex it carries a smooth vortex instead, and prints the error,
// which falls at the order of the scheme.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/recon/recon/examples/internal/demo"
)

const (
	maxCells = 2000
	maxTime  = 10
)

type options struct {
	problem        string
	scheme         demo.Scheme
	cells, workers int
	endTime        *float64 // nil for the problem's own
}

func main() {
	var o options
	flag.StringVar(&o.problem, "problem", "riemann", "riemann or vortex")
	o.scheme.AddFlags()
	flag.IntVar(&o.cells, "cells", 200, "the number of cells along each side")
	flag.IntVar(&o.workers, "workers", runtime.GOMAXPROCS(0), "the number of goroutines")
	flag.Func("time", "the end `time` (default 0.8, or 0.25 for the vortex)", func(text string) error {
		t, err := strconv.ParseFloat(text, 64)
		o.endTime = &t
		return err
	})
	demo.Main("riemann2d.png", func() (string, []byte, error) { return run(o, os.Stderr) })
}

// pose checks the options, and returns their problem.
func (o options) pose() (p problem, err error) {
	switch o.problem {
	case "riemann":
		p = quadrants()
	case "vortex":
		p = vortex(o.scheme.Order, o.cells)
	default:
		return problem{}, fmt.Errorf("-problem is %q; it must be riemann or vortex", o.problem)
	}
	if o.endTime != nil {
		p.endTime = *o.endTime
	}
	switch {
	case o.cells < 1 || o.cells > maxCells:
		return problem{}, fmt.Errorf("-cells is %d; it must be from 1 to %d", o.cells, maxCells)
	case o.workers < 1:
		return problem{}, fmt.Errorf("-workers is %d; it must be at least 1", o.workers)
	case !(p.endTime > 0 && p.endTime <= maxTime):
		return problem{}, fmt.Errorf("-time is %v; it must be above 0, and at most %d", p.endTime, maxTime)
	}
	return p, nil
}

func run(o options, progress io.Writer) (summary string, picture []byte, err error) {
	p, err := o.pose()
	if err != nil {
		return "", nil, err
	}
	config, err := o.scheme.Config()
	if err != nil {
		return "", nil, err
	}
	began, steps, shown := time.Now(), 0, 0
	q, err := solve(p, config, o.cells, o.workers, func(t float64) {
		steps++
		if tenths := int(t / p.endTime * 10); tenths > shown {
			shown = tenths
			fmt.Fprintf(progress, "%3d%%  t = %.3f  step %d\n", 10*tenths, t, steps)
		}
	})
	if err != nil {
		return "", nil, err
	}
	seconds, density := time.Since(began).Seconds(), q[0]
	summary = fmt.Sprintf("density from %.4g to %.4g\n", slices.Min(density), slices.Max(density))
	summary += fmt.Sprintf("%d steps of %d×%[2]d cells in %.1f s: %.2f million cell updates per second, of three stages each",
		steps, o.cells, seconds, float64(steps)*float64(len(density))/seconds/1e6)
	if o.problem == "vortex" {
		summary += fmt.Sprintf("\nmean density error %.2e", vortexError(density, o.cells, p.endTime))
	}
	picture, err = draw(density, o.cells)
	return summary, picture, err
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
