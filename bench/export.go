package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/export"
)

// exportedProgram returns kernel.c with one more choice, "exported".
func exportedProgram(c weno.Config, o export.Options) []byte {
	const choice = `kernel *volatile run = `
	call := [...]string{
		export.Line: "exported(n, u, lo, hi);",
		export.Cell: "for (int i = 0; i < n; i++) exported(u[i], u[i + 1], u[i + 2], u[i + 3], u[i + 4], lo + i, hi + i);",
	}[o.Form]
	harness := "static void caller(int n, const double *u, double *lo, double *hi) { " + call + " }\n" +
		strings.Replace(string(must(baselines.ReadFile("baselines/kernel.c"))), choice, choice+`!strcmp(name, "exported") ? caller : `, 1)
	if o.Type == export.Float32 { // the arrays, but not the clock
		harness = strings.ReplaceAll(harness, "double *", "float *")
	}
	o.Name = "exported"
	return append(must(export.Source(c, o)), harness...)
}

// raceExport times exported C in kernel.c's own harness, under the same flags.
// The baseline is in float64 throughout.
func raceExport(w io.Writer, dir string) error {
	fmt.Fprintln(w, "exported C, order 5\tC ns/cell\texported ns/cell\ttime ratio\t")
	for _, weights := range []weno.Weights{weno.Z, weno.JS} {
		for _, o := range []export.Options{{}, {Form: export.Cell}, {Type: export.Float32}, {Form: export.Cell, Type: export.Float32}} {
			var entrants []func() (result, error)
			for _, build := range []string{"512", "256"} {
				for kernel, source := range [][]byte{must(baselines.ReadFile("baselines/kernel.c")), exportedProgram(weno.Config{Order: 5, Weights: weights}, o)} {
					name := [...]string{weights.String(), "exported"}[kernel]
					program, err := compile(dir, name+build, source, compilerFlags()[build]...)
					if err != nil {
						return err
					}
					entrants = append(entrants, func() (result, error) { return measure(nil, program, name, "4096") })
				}
			}
			name := fmt.Sprintf("%v, %v, %v", weights, o.Form, o.Type)
			r, err := contest(entrants...)
			if err == nil {
				err = agree(name, r[1], r[0], [...]float64{export.Float64: 1e-10, export.Float32: 1e-6}[o.Type])
			}
			if err != nil {
				return err
			}
			baseline, ours := min(r[0].time, r[2].time), min(r[1].time, r[3].time)
			fmt.Fprintf(w, "%s\t%.2f\t%.2f\t%.2f\t\n", name, baseline, ours, ours/baseline)
		}
	}
	return racePython(w)
}

// pythonRace times an exported line against the same code with one block.
const pythonRace = `
import re, sys, time, tracemalloc
import numpy as np

def load(source):
    names = {}
    exec(source, names)
    return names["exported"]

def nanoseconds(function, u):
    start = time.process_time()
    function(u)
    return 1e9 * (time.process_time() - start) / u.size

source = sys.stdin.read()
ours, whole = load(source), load(re.sub(r"buffersize=\d+", "buffersize=10**7", source))
plain = np.sin(0.01 * np.arange(10**7))
for name, u in ("plain", plain), ("masked", np.ma.masked_greater(plain, 0.9)):
    baseline, took = np.min([[nanoseconds(f, u) for f in (whole, ours)] for _ in range(3)], axis=0)
    tracemalloc.start()
    ours(u)
    peak = tracemalloc.get_traced_memory()[1] / u.nbytes
    tracemalloc.stop()
    print(f"{name}\t{baseline:.1f}\t{took:.1f}\t{took / baseline:.2f}\t{peak:.2f}\t")
`

func racePython(w io.Writer) error {
	python := "python3"
	if exec.Command(python, "-c", "import numpy").Run() != nil {
		python = "/usr/bin/python3" // where a distribution's NumPy is found
	}
	fmt.Fprintln(w, "\nexported Python, 1e7 cells\twhole arrays ns/cell\texported ns/cell\ttime ratio\tpeak memory/input\t")
	cmd := exec.Command(python, "-c", pythonRace)
	cmd.Stdin = bytes.NewReader(must(export.Source(weno.Config{Order: 5}, export.Options{Language: export.Python, Name: "exported"})))
	cmd.Stdout, cmd.Stderr = w, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s with NumPy: %w", python, err)
	}
	return nil
}
