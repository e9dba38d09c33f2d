// Package demo holds what the example solvers have in common.
package demo

import (
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/recon/recon/internal/svg"
)

// Step advances du/dt = rate(u) by dt, with Shu and Osher's third-order
// Runge–Kutta method, which adds no oscillations of its own.
func Step(u []float64, dt float64, rate func(dudt, u []float64) error) error {
	start, dudt := append([]float64(nil), u...), make([]float64, len(u))
	for _, keep := range []float64{0, 3.0 / 4, 1.0 / 3} {
		if err := rate(dudt, u); err != nil {
			return err
		}
		for i := range u {
			u[i] = keep*start[i] + (1-keep)*(u[i]+dt*dudt[i])
		}
	}
	return nil
}

// Main runs an example, prints its summary and writes its plot.
func Main(name string, run func() (summary string, plot *svg.Chart, err error)) {
	path := flag.String("plot", name+".svg", "the `file` to draw in")
	flag.Parse()
	summary, plot, err := run()
	if err == nil {
		err = os.WriteFile(*path, plot.SVG(), 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\nwrote %s\n", summary, *path)
}
