package main

import (
	"fmt"
	"io"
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
	return nil
}
