package main

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/recon/recon/internal/engine"
	"github.com/recon/recon/internal/kernel"
	"github.com/recon/recon/weno"
)

// A kernelCase is one row of the race. Its baseline is always of order 5.
type kernelCase struct {
	name   string
	config weno.Config
	cells  int
	stride int
	steps  bool         // piecewise constant data
	path   *engine.Path // nil for what weno.New picks
	unit   baseline
}

// A baseline is a way to build and run kernel.c.
type baseline struct {
	builds  []string // the fastest counts
	weights string
	cells   int
}

func compilerFlags() map[string][]string {
	native := func(width string) []string {
		return []string{"-O3", "-march=native", "-ffast-math", "-mprefer-vector-width=" + width, "-lm"}
	}
	return map[string][]string{"512": native("512"), "256": native("256"), "O2": {"-O2", "-lm"}}
}

func kernelCases() []kernelCase {
	best := []string{"512", "256"}
	unit, z5 := baseline{best, "z", 4096}, weno.Config{Order: 5}
	portable, avx2 := engine.Portable, engine.AVX2
	cases := []kernelCase{
		{"order 5", z5, 4096, 1, false, nil, unit},
		{"order 5, JS against JS", weno.Config{Order: 5, Weights: weno.JS}, 4096, 1, false, nil, baseline{best, "js", 4096}},
		{"order 5, piecewise constant", z5, 4096, 1, true, nil, unit},
		{"order 5, stride 520", z5, 4096, 520, false, nil, unit},
		{"order 5, mapped", weno.Config{Order: 5, Weights: weno.Mapped}, 4096, 1, false, nil, unit},
	}
	for _, order := range []int{3, 7, 9, 11, 17} {
		cases = append(cases, kernelCase{fmt.Sprint("order ", order), weno.Config{Order: order}, 4096, 1, false, nil, unit})
	}
	cases = append(cases,
		kernelCase{"order 5, 8 million cells against the same", z5, 8_000_000, 1, false, nil, baseline{best, "z", 8_000_000}},
		kernelCase{"order 5, 32 cells against the same", z5, 32, 1, false, nil, baseline{best, "z", 32}},
		kernelCase{"order 17, 32 cells", weno.Config{Order: 17}, 32, 1, false, nil, unit},
		kernelCase{"order 5, portable against gcc -O2", z5, 4096, 1, false, &portable, baseline{[]string{"O2"}, "z", 4096}})
	if engine.Fastest() > avx2 {
		for _, order := range []int{5, 9, 17} {
			cases = append(cases, kernelCase{fmt.Sprintf("order %d, AVX2 against 256-bit C", order), weno.Config{Order: order}, 4096, 1, false, &avx2, baseline{[]string{"256"}, "z", 4096}})
		}
	}
	return cases
}

// run times the Go side as kernel.c times itself, on the same data.
func (c kernelCase) run() (result, error) {
	scheme, err := weno.New(c.config)
	if err != nil {
		return result{}, err
	}
	u, lo, hi := make([]float64, c.cells+2*scheme.Ghosts()*c.stride), make([]float64, c.cells), make([]float64, c.cells)
	for i := range u {
		x := i/c.stride + i%c.stride + 2 - scheme.Ghosts() // cell 0 is kernel.c's, at any order
		if u[i] = float64(x / 500 % 2); !c.steps {
			u[i] += math.Sin(0.01 * float64(x))
		}
	}
	faces := func() { err = scheme.FacesStrided(lo, hi, u, c.stride) }
	if c.path != nil {
		e := engine.New(must(kernel.Describe(kernel.Spec{Order: c.config.Order, Fold: 1, Xi: 0.5})), *c.path)
		faces = func() { e.Run(lo, hi, u, c.stride) }
	}
	faces()
	calls := 1 + 400000/c.cells
	best, _ := repeat(func() {
		for range calls {
			faces()
		}
	})
	return result{time: 1e9 * best / float64(calls*c.cells), check: fmt.Sprint(hi[c.cells/2] + lo[c.cells/3])}, err
}

// agree compares two check values, which are taken where the data are smooth.
func agree(name string, got, want result, tolerance float64) error {
	if !(math.Abs(must(strconv.ParseFloat(got.check, 64))-must(strconv.ParseFloat(want.check, 64))) <= tolerance) {
		return fmt.Errorf("%s: the baseline has %s, recon has %s", name, want.check, got.check)
	}
	return nil
}

func raceKernel(w io.Writer, dir string) error {
	programs := map[string]string{}
	for name, flags := range compilerFlags() {
		var err error
		if programs[name], err = compile(dir, "kernel"+name, must(baselines.ReadFile("baselines/kernel.c")), flags...); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "kernel, on %v\tC ns/cell\trecon ns/cell\ttime ratio\t\n", engine.Fastest())
	for _, c := range kernelCases() {
		entrants := []func() (result, error){c.run}
		for _, build := range c.unit.builds {
			entrants = append(entrants, func() (result, error) {
				return measure(nil, programs[build], c.unit.weights, strconv.Itoa(c.unit.cells))
			})
		}
		r, err := contest(entrants...)
		if err != nil {
			return err
		}
		if c.stride == 1 && !c.steps && c.cells == c.unit.cells {
			if err := agree(c.name, r[0], r[1], 100*math.Pow(0.01, float64(min(c.config.Order, 5)))); err != nil {
				return err
			}
		}
		unit := min(r[1].time, r[len(r)-1].time)
		fmt.Fprintf(w, "%s\t%.2f\t%.2f\t%.2f\t\n", c.name, unit, r[0].time, r[0].time/unit)
	}
	return nil
}
