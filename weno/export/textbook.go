package export

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/scheme"
)

// This file states a scheme as a paper would, for the comment that opens an
// exported file. Its constants come from package recon, not from the program, so
// a reader can check the statement against a paper, and the code against the
// statement. The tests evaluate these formulas as they are printed.

// maxListedOrder is the highest order whose constants are listed. Above it they
// would fill pages.
const maxListedOrder = 9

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
			title: "adaptive-order", authors: "Balsara, Garain and Shu", table: recon.NewAOTable, tau: meanDistance,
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

// A textbook gathers the statement of a scheme.
type textbook struct {
	comment
	spec  scheme.Spec
	whole recon.Stencil
}

// definitionOf returns the scheme in a textbook's form.
func definitionOf(spec scheme.Spec) (comment, error) {
	whole, err := recon.MultipleReconstruction(spec.Order/2, spec.Order/2, spec.Fold)
	if err != nil {
		return nil, err
	}
	b := &textbook{spec: spec, whole: whole}
	b.say("The code rearranges the scheme below, whose last formula gives hi from the stencil u0 to u%d. "+
		"On the stencil reversed, it gives lo.", spec.Order-1)
	if r := ruleOf(spec.Weights); r.table == nil {
		err = b.unsplit()
	} else {
		err = b.weighted(r)
	}
	if err != nil {
		return nil, err
	}
	if spec.Monotone != 0 {
		b.limiter()
	}
	return b.comment, nil
}

func rightFace() *big.Rat { return big.NewRat(1, 2) }

// unsplit states the value of the whole stencil's polynomial.
func (b *textbook) unsplit() error {
	b.say("The value of the stencil's polynomial at the right face:")
	if b.spec.Order > maxListedOrder {
		b.list("face = sum(c_j u_j)")
		b.say("This command prints the exact coefficients c_j:")
		b.list(fmt.Sprintf("recon stencil --left %d --right %[1]d%s", b.whole.Left(), b.dataFlag()))
		return nil
	}
	row, err := b.whole.Coefficients(rightFace())
	if err != nil {
		return err
	}
	b.list("face = " + combination(row, "u", 0))
	return nil
}

// weighted states the substencils, and how a rule combines them.
func (b *textbook) weighted(r rule) error {
	table, err := r.table(b.whole, rightFace())
	if err != nil {
		return err
	}
	if b.spec.Order > maxListedOrder {
		b.say("Substencil k has the value P_k at the right face, the linear weight C_k and the " +
			"smoothness indicator beta_k. This command prints their exact constants:")
		b.list(fmt.Sprintf("recon weno --order %d --weights %v%s", b.spec.Order, b.spec.Weights, b.dataFlag()))
	} else if err := b.substencils(table); err != nil {
		return err
	}

	limit := ""
	if b.spec.Epsilon == 0 {
		limit = ", in the limit as epsilon falls to 0"
	}
	caution := ""
	switch {
	case r.central && b.spec.Order > 5:
		caution = " The last is the whole stencil. At this order, their paper has other substencils beside it."
	case r.central:
		caution = " The last is the whole stencil."
	case r.tau != nil && b.spec.Order != 5:
		caution = " At this order, papers differ in their tau."
	}
	b.say("The weights of %s%s. Sums run over the substencils.%s", r.authors, limit, caution)
	if r.tau != nil {
		tau, err := r.tau(b.whole, len(table.Weights))
		if err != nil {
			return err
		}
		b.list("tau = " + tau)
	}
	b.list(r.formulas...)
	b.list("face = " + r.blend(len(table.Weights)))
	return nil
}

func (b *textbook) dataFlag() string {
	if b.spec.Fold == 0 {
		return " --data point"
	}
	return ""
}

// substencils lists the constants of a table.
func (b *textbook) substencils(table *recon.Table) error {
	var values, weights, indicators []string
	centre := b.whole.Left()
	for k, row := range table.Coefficients {
		left := centre - k
		if table.Stencils != nil {
			left = table.Stencils[k][0]
		}
		part, err := recon.MultipleReconstruction(left, len(row)-1-left, b.spec.Fold)
		if err != nil {
			return err
		}
		squares, err := part.SmoothnessSquares()
		if err != nil {
			return err
		}
		values = append(values, fmt.Sprintf("P%d = %s", k, combination(row, "u", centre-left)))
		weights = append(weights, fmt.Sprintf("C%d = %s", k, table.Weights[k].RatString()))
		indicators = append(indicators, fmt.Sprintf("beta%d = %s", k, sumOfSquares(squares, centre-left)))
	}
	b.say("The substencils' values at the right face, and their linear weights:")
	b.list(values...)
	b.list(strings.Join(weights, "; "))
	b.say("Jiang and Shu's smoothness indicators:")
	b.list(indicators...)
	return nil
}

// limiter states Suresh and Huynh's bounds, under their names.
func (b *textbook) limiter() {
	b.say("The limiter of Suresh and Huynh, without their test for skipping it. minmod is the " +
		"argument nearest to 0 if all have one sign, and otherwise 0.")
	centre := b.whole.Left()
	for j := centre - 1; j <= centre+1; j++ {
		b.list(fmt.Sprintf("D%d = u%d - 2 u%[1]d + u%[3]d", j, j-1, j+1))
	}
	index := strings.NewReplacer("[i-1]", fmt.Sprint(centre-1), "[i]", fmt.Sprint(centre), "[i+1]", fmt.Sprint(centre+1))
	for _, formula := range []string{
		"Mlo = minmod(4 D[i-1] - D[i], 4 D[i] - D[i-1], D[i-1], D[i])",
		"Mhi = minmod(4 D[i] - D[i+1], 4 D[i+1] - D[i], D[i], D[i+1])",
		"MD = (u[i] + u[i+1]) / 2 - Mhi / 2",
		"UL = u[i] + alpha (u[i] - u[i-1])",
		"LC = u[i] + (u[i] - u[i-1]) / 2 + 4/3 Mlo",
		"umin = max(min(u[i], u[i+1], MD), min(u[i], UL, LC))",
		"umax = min(max(u[i], u[i+1], MD), max(u[i], UL, LC))",
		"limited = min(max(face, umin), umax)",
	} {
		b.list(index.Replace(formula))
	}
}

// combination writes Σ c_j x_(first+j), as in "1/3 u0 - 7/6 u1".
func combination(c []*big.Rat, x string, first int) string {
	var text strings.Builder
	for j, factor := range c {
		switch {
		case factor.Sign() == 0:
			continue
		case factor.Sign() < 0 && text.Len() == 0:
			text.WriteString("-")
		case factor.Sign() < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		text.WriteString(times(new(big.Rat).Abs(factor), fmt.Sprint(x, first+j)))
	}
	return text.String()
}

func times(factor *big.Rat, x string) string {
	if factor.RatString() == "1" {
		return x
	}
	return factor.RatString() + " " + x
}

// sumOfSquares writes a β as papers do: the highest derivative first, and within
// each square, whole numbers with no common factor, of which the first is positive.
func sumOfSquares(squares []recon.Square, first int) string {
	terms := make([]string, len(squares))
	for m, square := range squares {
		unit := commonFactor(square.Row)
		row := make([]*big.Rat, len(square.Row))
		for j, x := range square.Row {
			row[j] = new(big.Rat).Quo(x, unit)
		}
		weight := new(big.Rat).Mul(unit, unit)
		weight.Mul(weight, square.Weight)
		terms[len(terms)-1-m] = times(weight, "("+combination(row, "u", first)+")^2")
	}
	return strings.Join(terms, " + ")
}

// commonFactor returns the largest number of which all of row are whole multiples,
// with the sign of the first that is not 0.
func commonFactor(row []*big.Rat) *big.Rat {
	factor, sign := new(big.Rat), 0
	for _, x := range row {
		// gcd(a/b, c/d) = gcd(ad, cb)/bd
		ad, cb := new(big.Int).Mul(factor.Num(), x.Denom()), new(big.Int).Mul(x.Num(), factor.Denom())
		factor.SetFrac(new(big.Int).GCD(nil, nil, ad, cb), new(big.Int).Mul(factor.Denom(), x.Denom()))
		if sign == 0 {
			sign = x.Sign()
		}
	}
	if sign < 0 {
		factor.Neg(factor)
	}
	return factor
}
