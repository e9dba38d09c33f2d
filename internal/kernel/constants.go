package kernel

import (
	"math/big"
)

// Constants are derived from the exact ones at this precision, which is far
// beyond what cancels on the way, and are then rounded to float64.
const precision = 192

type vector []*big.Float

func number(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func sum(a, b *big.Float) *big.Float      { return new(big.Float).Add(a, b) }
func product(a, b *big.Float) *big.Float  { return new(big.Float).Mul(a, b) }
func quotient(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }

func newVector(xs []*big.Rat) vector {
	v := make(vector, len(xs))
	for i, x := range xs {
		v[i] = number(0).SetRat(x)
	}
	return v
}

func (v vector) times(c *big.Float) vector {
	z := make(vector, len(v))
	for i := range v {
		z[i] = product(v[i], c)
	}
	return z
}

// onDifferences rewrites Σ v_j u_j as (Σ v_j)·u_centre - Σ z_j d_j, and returns
// z. Each d_j is a difference of neighbours, the inner minus the outer.
func (v vector) onDifferences(centre int) vector {
	z := make(vector, len(v)-1)
	for j, outer := 0, number(0); j < centre; j++ {
		outer = sum(outer, v[j])
		z[j] = outer
	}
	for j, outer := len(z)-1, number(0); j >= centre; j-- {
		outer = sum(outer, v[j+1])
		z[j] = outer
	}
	return z
}

// formOnDifferences does the same for a symmetric matrix that ignores constants.
func formOnDifferences(matrix [][]*big.Rat, centre int) []vector {
	columns := make([]vector, len(matrix)-1)
	for _, row := range matrix {
		for j, x := range newVector(row).onDifferences(centre) {
			columns[j] = append(columns[j], x)
		}
	}
	for j := range columns {
		columns[j] = columns[j].onDifferences(centre)
	}
	return columns
}

// parityPart returns the part of a mirror-symmetric form that acts on the sums
// (sign 1) or on the differences (sign -1) of mirrored variables.
func parityPart(form []vector, sign float64) []vector {
	part := make([]vector, len(form)/2)
	for i := range part {
		for j := range part {
			both := sum(form[i][j], product(number(sign), form[i][len(form)-1-j]))
			part[i] = append(part[i], product(both, number(0.5)))
		}
	}
	return part
}

// cholesky writes a positive definite form, over unit, as a sum of squares.
// Row i starts at variable i, which halves the work of evaluating them.
func cholesky(form []vector, unit *big.Float) []vector {
	rows := make([]vector, len(form))
	for i := range rows {
		row := form[i][i:].times(quotient(number(1), unit))
		for k, above := range rows[:i] {
			for j := range row {
				row[j].Sub(row[j], product(above[i-k], above[i-k+j]))
			}
		}
		rows[i] = row.times(quotient(number(1), new(big.Float).Sqrt(row[0])))
	}
	return rows
}

func (b *builder) rounded(x *big.Float) *Node {
	f, _ := x.Float64()
	return b.constant(f)
}

func (b *builder) constants(v vector) []*Node {
	nodes := make([]*Node, len(v))
	for i, x := range v {
		nodes[i] = b.rounded(x)
	}
	return nodes
}
