package main

import (
	"math"
	"math/big"
	"strings"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/export"
)

func runExport(a *arguments) (*report, error) {
	a.require("order", "lang", "name")
	exact := a.number("epsilon", new(big.Rat))
	epsilon, _ := exact.Float64()
	if math.IsInf(epsilon, 0) || epsilon == 0 && exact.Sign() != 0 {
		a.fail("--epsilon is %s, which is outside the range of float64", fault.Quote(a.flags["epsilon"]))
	}
	config := weno.Config{Order: a.integer("order", 0), Weights: a.weighting(), Data: weno.Data(1 - a.fold()), Epsilon: epsilon, Power: a.positive("power", 2)}
	if a.err != nil {
		return nil, a.err
	}
	source, err := export.Source(config, export.Options{Language: strings.TrimSpace(a.flags["lang"]), Name: a.flags["name"]})
	return &report{source: source}, err
}
