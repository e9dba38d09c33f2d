package scheme

import (
	"github.com/recon/recon/weno/internal/program"
	"github.com/recon/recon/weno/internal/stretched"
)

// grid has constants of its own for each cell, substencil and face.
type grid struct{ cell *stretched.Cell }

func (g grid) indicators(d *description, epsilon *node) []*node {
	beta := make([]*node, len(d.substencils))
	for k := range beta {
		d.Cut()
		beta[k] = epsilon
		for i, row := range g.cell.Squares[k] {
			x := d.Dot(params(d, right, row), d.window(right, k)[i:])
			beta[k] = d.MulAdd(x, x, beta[k])
		}
	}
	return beta
}

func (g grid) groups(d *description, s side) []group {
	var one group
	if d.rule.weight != nil {
		one.linear = params(d, s, g.cell.Weights[s])
	}
	for _, factors := range sees(s, g.cell.Factors[s]) {
		one.factors = append(one.factors, params(d, s, factors))
	}
	return []group{one}
}

// params returns nodes that read the numbers, as the side sees them.
func params(d *description, s side, numbers []float64) []*program.Node {
	nodes := make([]*node, len(numbers))
	for j := range nodes {
		nodes[j] = d.Param(&numbers[s.number(j, len(numbers))], nil)
	}
	return nodes
}
