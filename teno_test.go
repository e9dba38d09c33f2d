package recon_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/recon/recon"
)

func TestTENOWeights(t *testing.T) {
	for s, want := range map[recon.Stencil]string{
		reconstruction(2, 2):            "1/10 3/5 3/10",
		reconstruction(3, 3):            "1/35 3/35 18/35 9/35 4/35",
		must(recon.Interpolation(3, 3)): "1/64 7/128 35/64 35/128 7/64",
		reconstruction(4, 4):            "1/126 2/63 5/63 10/21 5/21 8/63 5/126",
	} {
		same(t, rats(want), must(recon.NewTENOTable(s, half())).Weights, s)
	}
	assert.Equal(t, [][2]int{{3, 0}, {2, 0}, {1, 1}, {0, 2}, {0, 3}}, must(recon.NewTENOTable(reconstruction(3, 3), half())).Stencils)

	// At a node every substencil is exact, and the weights are their limit.
	points := must(recon.Interpolation(2, 2))
	same(t, must(points.Weights(2, integer(0))), must(recon.NewTENOTable(points, integer(0))).Weights)
}

// tenoSum returns the coefficients that a TENO table's weights give the cells.
func tenoSum(table *recon.Table) []*big.Rat {
	g := table.Stencils[0][0]
	total := tabulate(2*g+1, func(int) *big.Rat { return new(big.Rat) })
	for k, pair := range table.Stencils {
		for j, c := range table.Coefficients[k] {
			cell := total[g-pair[0]+j]
			cell.Add(cell, mul(table.Weights[k], c))
		}
	}
	return total
}

func TestTENOTableMatchesItsSubstencils(t *testing.T) {
	random := seeded()
	for fold := range 3 {
		for _, g := range []int{2, 3, 4, 5, 8, 13} {
			s, xi := must(recon.MultipleReconstruction(g, g, fold)), add(randomRat(random), rat("1/101"))
			table := must(recon.NewTENOTable(s, xi))
			same(t, must(s.Coefficients(xi)), tenoSum(table), s)
			for k, pair := range table.Stencils {
				sub := must(recon.MultipleReconstruction(pair[0], pair[1], fold))
				same(t, must(sub.Coefficients(xi)), table.Coefficients[k], s, k)
				same(t, must(sub.Smoothness()), table.Smoothness[k], s, k)
			}
		}
	}
}
