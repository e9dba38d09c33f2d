package recon

import (
	"encoding/json"
	"math/big"

	"github.com/recon/recon/internal/fault"
)

// A Table holds the constants of a WENO scheme at one point.
type Table struct {
	Coefficients [][]*big.Rat   `json:"coefficients"` // [substencil][cell], at ξ
	Weights      []*big.Rat     `json:"weights"`      // linear weights at ξ
	Smoothness   [][][]*big.Rat `json:"smoothness"`   // symmetric B_k, with β_k = uᵀ B_k u

	// Stencils is set for TENO, whose substencils differ in width. A pair
	// {left, right} is the cells i-left … i+right, where i is the middle cell.
	// If it is nil, substencil k starts at the stencil's k-th cell.
	Stencils [][2]int `json:"stencils,omitempty"`
}

// UnmarshalJSON reads a table, and checks that its parts fit together. It also
// reads what the command "recon weno" prints for one point.
func (t *Table) UnmarshalJSON(data []byte) error {
	var stored struct {
		Coefficients [][]string
		Weights      []string
		Smoothness   [][][]string
		Stencils     [][]*int
	}
	if ok, err := decodeJSON(data, "a table", &stored); !ok {
		return err
	}
	count := len(stored.Weights)
	if len(stored.Coefficients) != count || len(stored.Smoothness) != count {
		return fault.Invalid("the table has %d weights, %d rows of coefficients and %d smoothness matrices; they must be as many",
			count, len(stored.Coefficients), len(stored.Smoothness))
	}
	if len(stored.Stencils) != 0 && len(stored.Stencils) != count {
		return fault.Invalid("the table has %d weights and %d stencils; they must be as many", count, len(stored.Stencils))
	}
	if count == 0 {
		var keys map[string]json.RawMessage
		if json.Unmarshal(data, &keys) != nil || keys["weights"] == nil {
			return fault.Invalid("a table in JSON needs the keys coefficients, weights and smoothness")
		}
		*t = Table{}
		return nil
	}
	var read Table
	var err error
	if read.Weights, err = parseStored(stored.Weights); err != nil {
		return err
	}
	if read.Stencils, err = readPairs(stored.Stencils); err != nil {
		return err
	}
	for k, matrix := range stored.Smoothness {
		width := len(stored.Coefficients[0])
		if read.Stencils != nil {
			width = read.Stencils[k][0] + read.Stencils[k][1] + 1
		}
		if len(matrix) != width {
			return fault.Invalid("substencil %d has a smoothness matrix of %d rows; it needs %d", k, len(matrix), width)
		}
		rows := make([][]*big.Rat, width+1)
		for i, texts := range append(matrix, stored.Coefficients[k]) {
			if len(texts) != width {
				return fault.Invalid("substencil %d has a row of %d numbers; it needs %d", k, len(texts), width)
			}
			if rows[i], err = parseStored(texts); err != nil {
				return err
			}
		}
		read.Smoothness, read.Coefficients = append(read.Smoothness, rows[:width:width]), append(read.Coefficients, rows[width])
	}
	*t = read
	return nil
}

func readPairs(stored [][]*int) ([][2]int, error) {
	var pairs [][2]int
	for k, pair := range stored {
		if len(pair) != 2 || pair[0] == nil || pair[1] == nil {
			return nil, fault.Invalid("stencils[%d] must be a pair of integers, [left, right]", k)
		}
		if _, err := Reconstruction(*pair[0], *pair[1]); err != nil {
			return nil, err
		}
		pairs = append(pairs, [2]int{*pair[0], *pair[1]})
	}
	return pairs, nil
}
