package export

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/recon/recon"
)

// A rule is what a textbook says of one kind of weights.
type rule struct {
	title, authors string
	// table gives the substencils. It is nil if the stencil is not split.
	table func(whole recon.Stencil, xi *big.Rat) (*recon.Table, error)
	// tau gives the formula of τ for so many substencils. It may be nil.
	tau func(whole recon.Stencil, count int) (string, error)
	// formulas lead to omega_k from C_k, beta_k, tau and the parameters.
	formulas []string
	// central says that the last substencil is the whole stencil, and that the linear
	// weights are the same at every point.
	central bool
}

// ruleOf returns the zero rule for weights that have no entry.
func ruleOf(weights recon.Weighting) rule {
	const (
		jiangShu   = "a_k = C_k / (epsilon + beta_k)^p"
		normalised = "omega_k = a_k / sum(a_j)"
		borges     = "a_k = C_k (1 + (tau / (epsilon + beta_k))^p)"
	)
	return map[recon.Weighting]rule{
		recon.Linear: {title: "linear"},
		recon.JS: {
			title: "Jiang-Shu", authors: "Jiang and Shu", table: usualTable,
			formulas: []string{jiangShu, normalised},
		},
		recon.Mapped: {
			title: "mapped", authors: "Henrick, Aslam and Powers", table: usualTable,
			formulas: []string{
				jiangShu,
				"x_k = a_k / sum(a_j)",
				"g_k = x_k (C_k + C_k^2 - 3 C_k x_k + x_k^2) / (C_k^2 + x_k (1 - 2 C_k))",
				"omega_k = g_k / sum(g_j)",
			},
		},
		recon.Z: {
			title: "Z", authors: "Borges, Carmona, Costa and Don", table: usualTable, tau: zCombination,
			formulas: []string{borges, normalised},
		},
		recon.TENO: {
			title: "TENO", authors: "Fu, Hu and Adams", table: recon.NewTENOTable, tau: firstMinusLast,
			formulas: []string{
				"gamma_k = (1 + tau / (epsilon + beta_k))^6",
				"a_k = 0 if gamma_k / sum(gamma_j) < cutoff, else C_k",
				normalised,
			},
		},
		recon.AO: {
			title: "adaptive-order (AO)", authors: "Balsara, Garain and Shu", table: recon.NewAOTable, tau: meanDistance,
			formulas: []string{borges, normalised}, central: true,
		},
	}[weights]
}

func usualTable(whole recon.Stencil, xi *big.Rat) (*recon.Table, error) {
	return recon.NewTable(whole, whole.Left(), xi)
}

func zCombination(whole recon.Stencil, _ int) (string, error) {
	c, _, err := whole.ZCombination()
	return "abs(" + combination(c, "beta", 0) + ")", err
}

func firstMinusLast(_ recon.Stencil, count int) (string, error) {
	return fmt.Sprintf("abs(beta0 - beta%d)", count-1), nil
}

func meanDistance(_ recon.Stencil, count int) (string, error) {
	last := count - 1
	distances := numberedList(fmt.Sprintf("abs(beta%d - beta%%d)", last), last)
	return fmt.Sprintf("(%s) / %d", strings.Join(distances, " + "), last), nil
}

// blend returns the formula that combines so many substencils under their weights.
func (r rule) blend(count int) string {
	if !r.central {
		return "sum(omega_j P_j)"
	}
	last := count - 1
	linear := strings.Join(numberedList("C%d P%[1]d", last), " - ")
	nonlinear := strings.Join(numberedList("omega%d P%[1]d", last), " + ")
	return fmt.Sprintf("(omega%d / C%[1]d) (P%[1]d - %s) + %s", last, linear, nonlinear)
}

// numberedList fills in a format with each number below count.
func numberedList(format string, count int) []string {
	list := make([]string, count)
	for k := range list {
		list[k] = fmt.Sprintf(format, k)
	}
	return list
}
