package recon_test

import (
	"math/big"
	"testing"

	"github.com/recon/recon"
)

func TestUniformGridsMatchStencils(t *testing.T) {
	for _, s := range stencils(1) {
		// Cell i is centred on 5, and Δx is 2/3.
		position := func(xi *big.Rat) *big.Rat { return add(integer(5), mul(rat("2/3"), xi)) }
		edge := func(j int) *big.Rat { return sub(integer(j-s.Left()), half()) }
		unit := must(recon.NewGrid(tabulate(s.Cells()+1, edge)))
		moved := must(recon.NewGrid(tabulate(s.Cells()+1, func(j int) *big.Rat { return position(edge(j)) })))
		same(t, s.Alpha(), unit.Alpha())
		for _, xi := range rats("1/2 0 2/7") {
			same(t, must(s.Coefficients(xi)), must(moved.Coefficients(position(xi))))
			same(t, must(s.LeadingError(1, xi)), must(unit.LeadingError(1, xi)))
		}
		if s.Left() >= 0 && s.Right() >= 0 {
			same(t, must(s.Smoothness()), must(moved.Smoothness(s.Left())))
		}
		if s.Left() == s.Right() && s.Left() > 0 {
			same(t, must(recon.NewTable(s, s.Left(), half())), must(recon.NewGridTable(moved, s.Left(), position(half()))))
			same(t, must(s.WeightFunctions(1)), must(unit.WeightFunctions(1)))
		}
	}
}

func TestGridsByDefinition(t *testing.T) {
	random := seeded()
	for trial := range 24 {
		cells, edges := 1+trial%8, []*big.Rat{integer(-3)}
		for j := range cells {
			edges = append(edges, add(edges[j], big.NewRat(1+random.Int64N(12), 1+random.Int64N(9))))
		}
		g, x := must(recon.NewGrid(edges)), add(rat("1/101"), randomRat(random))
		averages := func(h recon.Poly) []*big.Rat {
			return tabulate(cells, func(j int) *big.Rat { return quo(integral(h, edges[j], edges[j+1]), sub(edges[j+1], edges[j])) })
		}
		same(t, edges, g.Edges())
		for j, alpha := range g.Alpha() {
			same(t, monomial(j), recon.NewPoly(averages(alpha)...), g)
		}
		for k := range 3 {
			coefficients := must(g.DerivativeCoefficients(k, x))
			same(t, firstMiss(k, x, cells+4, func(h recon.Poly) *big.Rat { return dot(coefficients, averages(h)) }), must(g.LeadingError(k, x)), g)
		}
		u, middle := averages(randomPoly(random, cells)), cells/2
		same(t, indicator(must(g.Polynomial(u)), cells, edges[middle], edges[middle+1]), quadratic(must(g.Smoothness(middle)), u), g)

		for level := 1; level <= cells-2; level++ {
			if trial < 8 {
				checkWeightsAlongTheLine(t, must(g.WeightFunctions(level)), func(x *big.Rat) ([]*big.Rat, error) { return g.Weights(level, x) })
			}
			if cells%2 == 0 {
				continue
			}
			table := must(recon.NewGridTable(g, level, x))
			requireCombines(t, table, must(g.Coefficients(x)))
			for k, b := range table.Smoothness {
				data := u[k:][:cells-level]
				p := must(must(recon.NewGrid(edges[k:][:len(data)+1])).Polynomial(data))
				same(t, indicator(p, cells, edges[middle], edges[middle+1]), quadratic(b, data), g)
			}
		}
	}
}
