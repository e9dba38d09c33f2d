// Package rules states the facts about the weightings that the exact tables and
// the float64 kernels share: their substencils, constants and settings.
//
// A scheme of order 2g+1 reaches g cells to each side of its centre. A substencil
// is a pair {left, right}: the cells that it reaches on each side of the centre.
package rules

import (
	"cmp"
	"math/big"

	"github.com/recon/recon/internal/fault"
)

// Substencils returns the usual g+1 substencils of g+1 cells, left to right.
func Substencils(g int) [][2]int {
	all := make([][2]int, g+1)
	for k := range all {
		all[k] = [2]int{g - k, k}
	}
	return all
}

// TENO's settings.
const (
	TENOLeastOrder = 5
	TENOPower      = 6

	LeastCutoff    = 1e-30
	DefaultCutoff  = 1e-6
	GreatestCutoff = 0.01
)

// TENOSubstencils returns TENO's 2g-1 substencils, left to right, for g ≥ 2. They
// are the three central cells, and the cells -j … 0 and 0 … j for j from 2 to g.
func TENOSubstencils(g int) [][2]int {
	var all [][2]int
	for j := g; j >= 2; j-- {
		all = append(all, [2]int{j, 0})
	}
	all = append(all, [2]int{1, 1})
	for j := 2; j <= g; j++ {
		all = append(all, [2]int{0, j})
	}
	return all
}

// CompleteTENO checks the settings of a TENO scheme. It returns the power and the
// cutoff, each with its default in place of 0.
func CompleteTENO(order, power int, cutoff float64) (int, float64, error) {
	power = cmp.Or(power, TENOPower)
	cutoff = cmp.Or(cutoff, DefaultCutoff)
	var err error
	switch {
	case order < TENOLeastOrder:
		err = OrderError(order, "teno", TENOLeastOrder)
	case power != TENOPower:
		err = fault.Invalid("the power p is %d; for teno it must be %d, which is its default", power, TENOPower)
	case !(LeastCutoff <= cutoff && cutoff <= GreatestCutoff):
		err = CutoffError(cutoff)
	}
	return power, cutoff, err
}

// OrderError returns the error for an order below the least that a weighting has.
func OrderError(order int, weighting any, least int) error {
	return fault.Invalid("order is %d; %v needs order %d or more", order, weighting, least)
}

// CutoffError returns the error for a cutoff that is out of range.
func CutoffError(cutoff any) error {
	return fault.Invalid("the cutoff is %v; it must be from %v to %v", cutoff, LeastCutoff, GreatestCutoff)
}

// AOSubstencils returns the usual substencils, and then the whole stencil.
func AOSubstencils(g int) [][2]int {
	return append(Substencils(g), [2]int{g, g})
}

// AOWeights returns the linear weights of [AOSubstencils], for g ≥ 1. The whole
// stencil has 17/20. Of the rest, the inner substencils share 17/20 equally, if
// there are any, and the two outer ones share what is left.
func AOWeights(g int) []*big.Rat {
	one, favoured := big.NewRat(1, 1), big.NewRat(17, 20)
	rest := new(big.Rat).Sub(one, favoured)
	weights := make([]*big.Rat, g+2)
	for k := range g + 1 {
		share := new(big.Rat)
		switch {
		case g == 1:
			share.SetFrac64(1, 2)
		case k == 0 || k == g:
			share.Quo(rest, big.NewRat(2, 1))
		default:
			share.Quo(favoured, big.NewRat(int64(g-1), 1))
		}
		weights[k] = share.Mul(share, rest)
	}
	weights[g+1] = favoured
	return weights
}
