package main

import (
	"bytes"
	"fmt"
	"io"

	"github.com/recon/recon"
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/export"
)

// raceExport times exported C in kernel.c's own harness, under the same flags.
func raceExport(w io.Writer, dir string) error {
	const choice = `kernel *volatile run = `
	harness := must(baselines.ReadFile("baselines/kernel.c"))
	harness = bytes.Replace(harness, []byte(choice), []byte(choice+`!strcmp(name, "exported") ? exported : `), 1)
	fmt.Fprintln(w, "exported C, order 5\tC ns/cell\texported ns/cell\ttime ratio\t")
	for _, weights := range []recon.Weighting{recon.Z, recon.JS} {
		source := must(export.Source(weno.Config{Order: 5, Weights: weights}, export.Options{Language: export.C, Name: "exported"}))
		for _, build := range []string{"512", "256"} {
			program, err := compile(dir, "exported", append(source, harness...), compilerFlags()[build]...)
			if err != nil {
				return err
			}
			r, err := contest(
				func() (result, error) { return measure(nil, program, weights.String(), "4096") },
				func() (result, error) { return measure(nil, program, "exported", "4096") })
			if err != nil {
				return err
			}
			name := fmt.Sprintf("%v, %s bits", weights, build)
			if err := agree(name, r[1], r[0], 1e-10); err != nil {
				return err
			}
			fmt.Fprintf(w, "%s\t%.2f\t%.2f\t%.2f\t\n", name, r[0].time, r[1].time, r[1].time/r[0].time)
		}
	}
	return nil
}
