package recon

import (
	"math/big"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/rules"
)

// NewTENOTable returns the constants of the [TENO] scheme on s at xi. s must
// have left = right = g ≥ 2, for the order 2g+1.
//
// The 2g-1 substencils are the cells -1 … 1, and -j … 0 and 0 … j for each j from
// 2 to g, listed left to right in the table's Stencils. The weights are the ones
// that give the polynomial of s. At a pole of theirs, the error is [ErrNoWeights].
func NewTENOTable(s Stencil, xi *big.Rat) (*Table, error) {
	if s.left != s.right {
		return nil, fault.Invalid("left is %d and right is %d; for TENO they must be equal", s.left, s.right)
	}
	n := s.nodes()
	spans, err := n.tenoSpans()
	if err := firstError(err, checkRat("xi", xi)); err != nil {
		return nil, err
	}
	t := &Table{Stencils: pairs(spans, s.left)}
	if t.Weights, err = n.weights(spans, xi); err != nil {
		return nil, err
	}
	for _, sub := range spans {
		alpha := n.window(sub.first, sub.cells()).basis()
		t.Coefficients, t.Smoothness = append(t.Coefficients, alpha.eval(0, xi)), append(t.Smoothness, smoothnessMatrix(alpha))
	}
	return t, nil
}

// NewGridTENOTable is [NewTENOTable] on a grid of an odd number of cells, at
// least 5. β is taken on the middle cell.
func NewGridTENOTable(g Grid, x *big.Rat) (*Table, error) {
	spans, err := g.nodes().tenoSpans()
	if err := firstError(g.checkOdd(), err, checkRat("x", x)); err != nil {
		return nil, err
	}
	t, err := g.table(spans, x)
	if err != nil {
		return nil, err
	}
	t.Stencils = pairs(spans, g.Cells()/2)
	return t, nil
}

// tenoSpans returns TENO's substencils of an odd number of cells.
func (n nodes) tenoSpans() ([]span, error) {
	if _, _, err := rules.CompleteTENO(n.cells(), 0, 0); err != nil {
		return nil, err
	}
	middle := n.cells() / 2
	var spans []span
	for _, reach := range rules.TENOSubstencils(middle) {
		spans = append(spans, span{middle - reach[0], middle + reach[1] + 1})
	}
	return spans, checkCells(n.cells(), MaxTableCells, "weights and tables")
}

// pairs returns how many cells each substencil has left and right of the middle.
func pairs(spans []span, middle int) [][2]int {
	all := make([][2]int, len(spans))
	for k, sub := range spans {
		all[k] = [2]int{middle - sub.first, sub.end - 1 - middle}
	}
	return all
}
