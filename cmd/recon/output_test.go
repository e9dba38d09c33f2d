package main

import (
	"bytes"
	"encoding/json"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func TestOutputIsEncodingJSON(t *testing.T) {
	long := new(big.Rat).SetFrac(new(big.Int).MulRange(1, 900), big.NewInt(-1009))
	row := []*big.Rat{big.NewRat(-1, 3), new(big.Rat), nil, long}
	value := object{
		"<key>": "<&>", "nil": nil, "none": []*big.Rat(nil), "empty": [][]*big.Rat{}, "no object": object(nil),
		"polys": []recon.Poly{{}, recon.NewPoly(row[:2]...)}, "matrices": [][][]*big.Rat{{row, nil}, {}},
		"objects": []object{{}, {"b": 1, "a": long}}, "struct": recon.ErrorTerm{Coefficient: long},
		"several blocks": strings.Repeat("0123456789ξ", largestBlock/3),
	}
	want, err := json.Marshal(value)
	require.NoError(t, err)
	var o output
	require.NoError(t, o.json(value))
	require.True(t, bytes.Equal(want, bytes.Join(o.blocks, nil)), "%.3000s", o.blocks[0])
	require.Error(t, o.json(object{"a": []object{{"b": math.NaN()}}}))
}
