package weno

import (
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
)

func TestBadConfigs(t *testing.T) {
	for message, c := range map[string]Config{
		"order is 0":          {},
		"order is 6":          {Order: 6},
		"order is 1":          {Order: 1},
		"order is -5":         {Order: -5},
		"weights is 5":        {Order: 5, Weights: 5},
		"weights is -1":       {Order: 5, Weights: -1},
		"data is 2":           {Order: 5, Data: 2},
		"epsilon is -1":       {Order: 5, Epsilon: -1},
		"epsilon is NaN":      {Order: 5, Epsilon: math.NaN()},
		"epsilon is +Inf":     {Order: 5, Epsilon: math.Inf(1)},
		"the power p is -1; ": {Order: 5, Power: -1},
	} {
		_, err := New(c)
		assert.ErrorIs(t, err, recon.ErrInvalid)
		assert.ErrorContains(t, err, message)
	}
	for _, c := range []Config{{Order: MaxOrder + 2}, {Order: math.MaxInt}, {Order: 5, Power: MaxPower + 1}} {
		_, err := New(c)
		assert.ErrorIs(t, err, recon.ErrLimit)
	}
}

func TestLinearIgnoresThePower(t *testing.T) {
	_, err := New(Config{Order: 5, Weights: Linear, Power: MaxPower + 5, Epsilon: 3})
	assert.NoError(t, err)
}

func TestBoundaryText(t *testing.T) {
	var read []Boundary
	require.NoError(t, json.Unmarshal([]byte(`["periodic","constant","Even","odd"]`), &read))
	assert.Equal(t, []Boundary{Periodic, Constant, ReflectEven, ReflectOdd}, read)
}

func TestConfigJSON(t *testing.T) {
	c := Config{Order: 7, Weights: Mapped, Data: PointValues, Epsilon: 1e-6, Power: 3}
	text, err := json.Marshal(c)
	require.NoError(t, err)
	assert.JSONEq(t, `{"Order":7,"Weights":"mapped","Data":"point","Epsilon":0.000001,"Power":3}`, string(text))
	var read Config
	require.NoError(t, json.Unmarshal(text, &read))
	assert.Equal(t, c, read)
}

func TestBadCallsWriteNothing(t *testing.T) {
	memory := rough(100)
	before, a, b, u := slices.Clone(memory), memory[:10], memory[10:20], memory[20:34]
	wide := memory[40:56]
	points := onEveryPath(t, Config{Order: 5, Data: PointValues})[0]
	for _, s := range onEveryPath(t, Config{Order: 5}) {
		for _, bad := range []struct {
			message string
			err     error
		}{
			{"u has 13 values", s.Faces(a, b, u[:13])},
			{"u has 15 values", s.Faces(a, b, u[:15])},
			{"u has 14 values", s.Faces(nil, nil, u)},
			{"lo has 9 values", s.Faces(a[:9], b, u)},
			{"lo has 0 values", s.Faces(a[:0], b, u)},
			{"lo and hi overlap", s.Faces(a, memory[9:19], u)},
			{"overlaps u", s.Faces(a, memory[11:21], u)},
			{"overlaps u", s.Faces(memory[33:43], nil, u)},
			{"stride is 0", s.FacesStrided(a, b, u, 0)},
			{"overflow", s.FacesStrided(a, b, u, math.MaxInt/2+2)}, // 4·stride wraps round to 4
			{"empty", new(Scheme).Faces(a, b, u)},
			{"empty", (*Scheme)(nil).Faces(a, b, u)},
			{"empty", new(Point).Values(a, u)},
			{"second order", points.Derivative(a, wide, nil, 1)},
			{"plus has 14", s.Derivative(a, u, wide, 1)},
			{"minus has 14", s.Derivative(a, wide, u, 1)},
			{"both nil", s.Derivative(a, nil, nil, 1)},
			{"dx is 0", s.Derivative(a, wide, nil, 0)},
			{"dx is NaN", s.Derivative(a, wide, nil, math.NaN())},
			{"df overlaps", s.Derivative(wide[3:13], nil, wide, 1)},
			{"ghosts is -1", FillGhosts(a, -1, Constant, Constant)},
			{"needs more", FillGhosts(a, 5, Constant, Constant)},
			{"needs more", FillGhosts(a, math.MaxInt, Constant, Constant)},
			{"both must", FillGhosts(a, 2, Periodic, Constant)},
			{"boundary is 9", FillGhosts(a, 2, Constant, 9)},
			{"multiple of the stride", FillGhostsStrided(a, 1, Constant, Constant, 3)},
		} {
			assert.ErrorIs(t, bad.err, recon.ErrInvalid, bad.message)
			assert.ErrorContains(t, bad.err, bad.message)
		}
	}
	assert.Equal(t, before, memory)
	assert.Zero(t, (*Scheme)(nil).Ghosts())
}

func TestFillGhosts(t *testing.T) {
	for _, c := range []struct {
		left, right Boundary
		want        []float64
	}{
		{Periodic, Periodic, []float64{1, 2, 3, 1, 2, 3, 1, 2, 3}},
		{Constant, ReflectOdd, []float64{1, 1, 1, 1, 2, 3, -3, -2, -1}},
		{ReflectEven, Constant, []float64{3, 2, 1, 1, 2, 3, 3, 3, 3}},
		{Periodic, Periodic, []float64{2, 1, 2, 1, 2, 1, 2, 1}},
		{ReflectOdd, ReflectEven, []float64{-2, -2, -1, 1, 2, 2, 1, -1}},
	} {
		u, pairs := make([]float64, len(c.want)), make([]float64, 2*len(c.want))
		for i := 3; i < len(u)-3; i++ {
			u[i], pairs[2*i+1] = c.want[i], c.want[i]
		}
		require.NoError(t, FillGhosts(u, 3, c.left, c.right))
		assert.Equal(t, c.want, u)
		require.NoError(t, FillGhostsStrided(pairs, 3, c.left, c.right, 2))
		assert.Equal(t, c.want, column(pairs, 1, 2))
	}
}

func TestDerivativeIsTheDifferenceOfFluxes(t *testing.T) {
	const dx = 0.25
	for _, c := range someConfigs() {
		for _, s := range onEveryPath(t, c) {
			for _, shape := range [][2]int{{1, 0}, {1, 1}, {1, 1100}, {3, 700}, {600, 1300}, {600, 7}} {
				stride, n := shape[0], shape[1]
				plus := rough(n + (c.Order+1)*stride)
				minus, zero := reversed(plus), make([]float64, len(plus))
				for _, in := range [][4][]float64{{plus, minus, plus, minus}, {plus, nil, plus, zero}, {nil, minus, zero, minus}} {
					lo, hi := make([]float64, n+2*stride), make([]float64, n+2*stride)
					require.NoError(t, s.FacesStrided(nil, hi, in[2], stride))
					require.NoError(t, s.FacesStrided(lo, nil, in[3], stride))
					got, want := make([]float64, n), make([]float64, n)
					for i := range want {
						want[i] = ((hi[i+stride] + lo[i+2*stride]) - (hi[i] + lo[i+stride])) / dx
					}
					require.NoError(t, s.DerivativeStrided(got, in[0], in[1], dx, stride))
					require.Equal(t, want, got)
				}
			}
		}
	}
}

// The kernels' error at a critical point, and away from one, is the series of
// recon.Analyze.
func TestDerivativeFollowsTheAnalysis(t *testing.T) {
	const dx = 1.0 / 64
	for weights := range Linear + 1 {
		for power := 1; power <= 2; power++ {
			for slope := range int64(2) {
				derivatives := []*big.Rat{big.NewRat(slope, 1)}
				for range 7 {
					derivatives = append(derivatives, big.NewRat(1, 1))
				}
				a, err := recon.Analyze(recon.AnalysisConfig{Order: 5, Weights: weights, Power: power}, derivatives, 5)
				require.NoError(t, err)
				want := 0.0
				for _, term := range a.Error.Terms {
					c, _ := term.Coefficient.Float64()
					want += c * math.Pow(dx, float64(term.Power))
				}
				f := make([]float64, 7)
				for j := range f {
					x := float64(j-3) * dx
					for n := 8; n >= 2; n-- {
						f[j] = (f[j] + 1) * x / float64(n)
					}
					f[j] = (f[j] + float64(slope)) * x
				}
				for _, s := range onEveryPath(t, Config{Order: 5, Weights: weights, Power: power}) {
					df := []float64{0}
					require.NoError(t, s.Derivative(df, f, nil, dx))
					assert.InEpsilon(t, want, df[0]-float64(slope), 1e-4, "%v, p = %d, f′ = %d", weights, power, slope)
				}
			}
		}
	}
}
