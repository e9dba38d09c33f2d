package main

import (
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/export"
)

func runExport(a *arguments) (*report, error) {
	a.require("order", "lang", "name")
	config := weno.Config{
		Order: a.integer("order", 0), Weights: a.weighting(), Data: weno.Data(1 - a.fold()),
		Epsilon: a.float("epsilon", 0), Power: a.positive("power", 0),
		Cutoff: a.float("cutoff", 0), Monotone: a.float("monotone", 0),
	}
	options := export.Options{Name: a.flags["name"], Package: a.flags["package"]}
	a.word("lang", &options.Language)
	a.word("form", &options.Form)
	a.word("type", &options.Type)
	// The library would take these for their defaults.
	if a.has("cutoff") && config.Cutoff == 0 {
		a.fail("--cutoff is 0; it must be positive")
	}
	if a.has("package") && options.Package == "" {
		a.fail("--package is empty; it must be an identifier")
	}
	if a.err != nil {
		return nil, a.err
	}
	source, err := export.Source(config, options)
	return &report{source: source}, err
}
