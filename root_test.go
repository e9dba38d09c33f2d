package recon_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func powerOfTwo(n int) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(n))) }

func TestPolyRoots(t *testing.T) {
	linear := func(root string) recon.Poly { return monomial(1).Sub(constant(rat(root))) }
	p := linear("1/3").Mul(linear("1/3")).Mul(linear("0")).Mul(linear("-1e30")).Mul(recon.NewPoly(rats("-2 0 1")...)).Mul(recon.NewPoly(rats("1 1 1")...))
	same(t, []any{rat("-1e30").RatString(), -math.Sqrt2, 0, "1/3", math.Sqrt2}, must(p.Scale(rat("-5/7")).Roots()))
	assert.Empty(t, must(constant(half()).Roots()))
	assert.Empty(t, must(monomial(2).Add(monomial(0)).Roots()))

	// The order is higher exactly at the roots of the first λ.
	s := reconstruction(1, 1)
	same(t, []any{-math.Sqrt(1.25), 0, math.Sqrt(1.25)}, must(must(s.Lambda(3)).Roots()))
	assert.Equal(t, 4, must(s.LeadingError(0, integer(0))).Order)

	// WENO5's weights stop being positive at zeros of the first and last.
	w := must(reconstruction(2, 2).WeightFunctions(2))
	zeros := fmt.Sprint(must(w.Functions[0].Num.Mul(w.Functions[1].Num).Mul(w.Functions[2].Num).Roots()))
	for _, v := range w.Convex {
		assert.Contains(t, zeros, v.From.String())
		assert.Contains(t, zeros, v.To.String())
	}

	// The first λ is the derivative of the node polynomial: one root to a cell.
	found := must(must(reconstruction(40, 40).Lambda(81)).Roots())
	require.Len(t, found, 81)
	for j, root := range found {
		assert.InDelta(t, j-40, root.Float64(), 0.5)
	}
	roundTrip(t, must(json.Marshal(found[7])), found[7])
}

// Mignotte's x^n - 2(ax-1)² has two roots at about (1 ± a^(-n/2)/√2)/a.
func TestCloseRoots(t *testing.T) {
	line := recon.NewPoly(rats("-1 1e10")...)
	found := must(monomial(20).Sub(line.Mul(line).Scale(integer(2))).Roots())
	require.Len(t, found, 4)
	gap, _ := sub(must(found[2].Round(130)), must(found[1].Round(130))).Float64()
	assert.InEpsilon(t, math.Sqrt2*1e-110, gap, 1e-15)
	roundTrip(t, must(json.Marshal(found)), found)
}

func TestPolySmoothness(t *testing.T) {
	same(t, "13/3", must(monomial(2).Smoothness(rat("-1/2"), half())))
	same(t, "0/1", must(recon.Poly{}.Smoothness(integer(0), half())))
	random := seeded()
	for degree := range 16 {
		p, from := randomPoly(random, degree), randomRat(random)
		to := add(from, big.NewRat(1+random.Int64N(40), 1+random.Int64N(9)))
		same(t, indicator(p, degree, from, to), must(p.Smoothness(from, to)), p)
	}
	s, u := reconstruction(2, 1), rats("3 -1 4 1")
	same(t, quadratic(must(s.Smoothness()), u), must(must(s.Polynomial(u)).Smoothness(rat("-1/2"), half())))
}

func TestPolyLimits(t *testing.T) {
	long := monomial(2).Sub(constant(powerOfTwo(recon.MaxPolyBits)))
	high := monomial(recon.MaxDegree).Sub(constant(integer(2)))
	read := func(p any, from, to string) error {
		return json.Unmarshal(must(json.Marshal(map[string]any{"polynomial": p, "interval": []string{from, to}})), new(recon.Root))
	}
	nines := func(n int) string { return strings.Repeat("9", n) + "/1" + strings.Repeat("0", n) }
	require.NoError(t, read(high, nines(30), "2"))
	for class, cases := range map[error]map[string]error{
		recon.ErrInvalid: {
			"the polynomial is zero": failure(recon.Poly{}.Roots()),
			"from is nil":            failure(high.Smoothness(nil, half())),
			"from 1/2 to 1/2":        failure(high.Smoothness(half(), half())),
		},
		recon.ErrLimit: {
			"degree is 321":                   failure(monomial(321).Roots()),
			"degree is 322":                   failure(monomial(322).Smoothness(integer(0), half())),
			"degree is 323":                   read(monomial(323), "-1", "1"),
			"coefficients take more than 262": failure(long.Roots()),
			"coefficients take more than 104": failure(high.Scale(powerOfTwo(110_000)).Smoothness(integer(0), half())),
			"each, the limit at degree 2":     read(long, "0", "1"),
			"ends take more than 327":         read(high, nines(5000), "2"),
			"the limit at degree 320":         failure(high.Smoothness(rat("1e-100"), half())),
			"are too long":                    read([]string{"-1", "1"}, nines(200_000), "2"),
			"the limit on work":               failure(high.Add(monomial(319).Scale(powerOfTwo(50_000))).Roots()),
		},
	} {
		for message, err := range cases {
			assert.ErrorIs(t, err, class, message)
			assert.ErrorContains(t, err, message)
		}
	}
}

// √10 is 3.16227766016837933…
func TestRootStringOutsideFloat64(t *testing.T) {
	for square, want := range map[string]string{
		"1e1001":  "3.1622776601683793e500",
		"1e-1001": "3.1622776601683793e-501",
		"1e-641":  "3.1622776601683793e-321", // a subnormal number has lost digits
		"1e615":   fmt.Sprint(3.16227766016837933199e307),
		"2":       "1.4142135623730951",
	} {
		found := must(monomial(2).Sub(constant(rat(square))).Roots())
		same(t, "[-"+want+" "+want+"]", found)
		same(t, "("+want+", ∞)", recon.Interval{From: &found[1]})
	}
}
