package scheme

import (
	"math/big"

	"github.com/recon/recon"
)

// A form is an indicator as a sum of squares, in a substencil's differences.
type form struct {
	// classic is for up to three cells: Jiang and Shu's own squares, whose rows
	// are small integers.
	classic []recon.Square
	// rows is for more. Row i starts at difference i, which halves the work. For
	// the middle substencil they act on the sums of mirrored differences, and
	// odd acts on their differences.
	rows, odd [][]float64
}

// newForm returns the form of the matrix of β on the cells {left, right}.
func newForm(matrix [][]*big.Rat, cells [2]int, fold int) (form, error) {
	if len(matrix) <= 3 {
		return classicForm(cells, fold)
	}
	columns := make([][]*big.Rat, len(matrix)-1)
	for _, row := range matrix {
		for j, x := range onDifferences(row, cells[0]) {
			columns[j] = append(columns[j], x)
		}
	}
	for j := range columns {
		columns[j] = onDifferences(columns[j], cells[0])
	}
	if cells[0] == cells[1] {
		return form{rows: cholesky(parityPart(columns, 1)), odd: cholesky(parityPart(columns, -1))}, nil
	}
	return form{rows: cholesky(columns)}, nil
}

// classicForm scales each row to start with ±1 and end with a positive number.
func classicForm(cells [2]int, fold int) (form, error) {
	stencil, err := recon.MultipleReconstruction(cells[0], cells[1], fold)
	if err != nil {
		return form{}, err
	}
	squares, err := stencil.SmoothnessSquares()
	for i, square := range squares {
		row := onDifferences(square.Row, cells[0])
		unit := new(big.Rat).Abs(row[0])
		squares[i].Weight = new(big.Rat).Mul(square.Weight, new(big.Rat).Mul(unit, unit))
		if row[len(row)-1].Sign() < 0 {
			unit.Neg(unit)
		}
		squares[i].Row = times(row, unit.Inv(unit))
	}
	return form{classic: squares}, err
}

func times(v []*big.Rat, c *big.Rat) []*big.Rat {
	z := make([]*big.Rat, len(v))
	for i := range v {
		z[i] = new(big.Rat).Mul(v[i], c)
	}
	return z
}

// onDifferences rewrites Σ v_j u_j as (Σ v_j)·u_centre - Σ z_j d_j, and returns
// z. Each d_j is a difference of neighbours, the inner minus the outer.
func onDifferences(v []*big.Rat, centre int) []*big.Rat {
	z := make([]*big.Rat, len(v)-1)
	for j, outer := 0, new(big.Rat); j < centre; j++ {
		outer = new(big.Rat).Add(outer, v[j])
		z[j] = outer
	}
	for j, outer := len(z)-1, new(big.Rat); j >= centre; j-- {
		outer = new(big.Rat).Add(outer, v[j+1])
		z[j] = outer
	}
	return z
}

// parityPart returns the part of a mirror-symmetric matrix that acts on the
// sums (sign 1) or on the differences (sign -1) of mirrored variables.
func parityPart(matrix [][]*big.Rat, sign int64) [][]*big.Rat {
	part := make([][]*big.Rat, len(matrix)/2)
	for i := range part {
		for j := range part {
			x := new(big.Rat).Mul(big.NewRat(sign, 1), matrix[i][len(matrix)-1-j])
			part[i] = append(part[i], x.Mul(x.Add(x, matrix[i][j]), big.NewRat(1, 2)))
		}
	}
	return part
}

// cholesky writes a positive definite matrix as a sum of squares, in which row
// i starts at variable i.
func cholesky(matrix [][]*big.Rat) [][]float64 {
	const precision = 192 // far beyond what cancels on the way
	rows, rounded := make([][]*big.Float, len(matrix)), make([][]float64, len(matrix))
	var product big.Float
	for i := range rows {
		for j, x := range matrix[i][i:] {
			entry := new(big.Float).SetPrec(precision).SetRat(x)
			for k, above := range rows[:i] {
				entry.Sub(entry, product.Mul(above[i-k], above[i-k+j]))
			}
			if j == 0 {
				entry.Sqrt(entry)
			} else {
				entry.Quo(entry, rows[i][0])
			}
			value, _ := entry.Float64()
			rows[i], rounded[i] = append(rows[i], entry), append(rounded[i], value)
		}
	}
	return rounded
}
