package main

import (
	"math/big"

	"github.com/recon/recon/internal/export"
	"github.com/recon/recon/internal/kernel"
)

func runExport(a *arguments) (*report, error) {
	a.require("order", "lang", "name")
	exact := a.number("epsilon", new(big.Rat))
	if exact.Sign() < 0 { // it might round to -0
		a.fail("--epsilon is negative; it must be at least 0")
	}
	epsilon, _ := exact.Float64()
	spec := kernel.Spec{Order: a.integer("order", 0), Weights: a.weighting(), Fold: a.fold(), Epsilon: epsilon, Power: a.positive("power", 2), Xi: 0.5}
	if a.err != nil {
		return nil, a.err
	}
	source, err := export.Source(spec, a.flags["lang"], a.flags["name"])
	return &report{source: source}, err
}
