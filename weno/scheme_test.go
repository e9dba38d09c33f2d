package weno

import (
	"encoding/json"
	"math"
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
		"weights is 9":        {Order: 5, Weights: 9},
		"weights is -1":       {Order: 5, Weights: -1},
		"data is 2":           {Order: 5, Data: 2},
		"epsilon is -1":       {Order: 5, Epsilon: -1},
		"epsilon is NaN":      {Order: 5, Epsilon: math.NaN()},
		"epsilon is +Inf":     {Order: 5, Epsilon: math.Inf(1)},
		"the power p is -1; ": {Order: 5, Power: -1},

		"teno needs order 5":    {Order: 3, Weights: TENO},
		"it must be 6":          {Order: 5, Weights: TENO, Power: 2},
		"cutoff is 0.02":        {Order: 5, Weights: TENO, Cutoff: 0.02},
		"cutoff is 1e-31":       {Order: 5, Weights: TENO, Cutoff: 1e-31},
		"cutoff is NaN":         {Order: 5, Weights: TENO, Cutoff: math.NaN()},
		"z weights take none":   {Order: 5, Cutoff: 1e-6},
		"linear weights take":   {Order: 5, Weights: Linear, Cutoff: 1e-6},
		"limiter needs order 5": {Order: 3, Monotone: 4},
		"monotone, is 0.5":      {Order: 5, Monotone: 0.5},
		"monotone, is 101":      {Order: 5, Monotone: 101},
		"monotone, is NaN":      {Order: 5, Monotone: math.NaN()},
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

func TestConfigJSON(t *testing.T) {
	c := Config{Order: 7, Weights: Mapped, Data: PointValues, Epsilon: 1e-6, Power: 3}
	text, err := json.Marshal(c)
	require.NoError(t, err)
	assert.JSONEq(t, `{"Order":7,"Weights":"mapped","Data":"point","Epsilon":0.000001,"Power":3}`, string(text))
	var read Config
	require.NoError(t, json.Unmarshal(text, &read))
	assert.Equal(t, c, read)

	read = Config{}
	require.NoError(t, json.Unmarshal([]byte(`{"Order":5,"Weights":"teno","Cutoff":1e-5,"Monotone":4}`), &read))
	assert.Equal(t, Config{Order: 5, Weights: TENO, Cutoff: 1e-5, Monotone: 4}, read)
}

func TestBadCallsWriteNothing(t *testing.T) {
	memory := rough(100)
	before, a, b, u := slices.Clone(memory), memory[:10], memory[10:20], memory[20:34]
	wide := memory[40:56]
	points := onEveryPath(t, Config{Order: 5, Data: PointValues})[0]
	one := func(row []float64) [][]float64 { return [][]float64{row} }
	cells, matrices, first := one(wide[:15]), one(memory[60:70]), func(x []float64) float64 { return x[0] }
	for _, s := range onEveryPath(t, Config{Order: 5}) {
		grid := on(t, s, []float64{0, 1, 2, 3, 4, 5, 6, 7}, Cartesian)
		_, atOnGrid := grid.At(0.5)
		_, emptyOn := new(Scheme).On(wide, Cartesian)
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
			{"dx is +Inf", s.Derivative(a, wide, nil, math.Inf(1))},
			{"dx is 1e-310", s.Derivative(a, wide, nil, 1e-310)},
			{"df overlaps", s.Derivative(wide[3:13], nil, wide, 1)},
			{"ghosts is -1", FillGhosts(a, -1, Constant, Constant)},
			{"needs more", FillGhosts(a, 5, Constant, Constant)},
			{"needs more", FillGhosts(a, math.MaxInt, Constant, Constant)},
			{"both must", FillGhosts(a, 2, Periodic, Constant)},
			{"boundary is 9", FillGhosts(a, 2, Constant, 9)},
			{"multiple of the stride", FillGhostsStrided(a, 1, Constant, Constant, 3)},
			{"even-node needs 2", FillGhosts(a[:5], 2, ReflectEvenNode, Constant)},
			{"extrapolate-6 needs 7", FillGhosts(a, 2, Constant, Extrapolate(6))},
			{"left has 0 rules", FillGhostsInterleaved(a, 1, nil, nil, 1)},
			{"right has 1", FillGhostsInterleaved(a, 1, []Boundary{Constant, Constant}, []Boundary{Constant}, 2)},
			{"multiple of the 2 components", FillGhostsInterleaved(a, 1, make([]Boundary, 2), make([]Boundary, 2), 1)},
			{"both must", FillGhostsInterleaved(a, 1, []Boundary{Constant, Periodic}, []Boundary{Constant, Constant}, 2)},
			{"must increase", FillGhostEdges(a, 1, Constant, Constant)},
			{"needs more", FillGhostEdges(nil, 0, Constant, Constant)},
			{"uniform line", FillGhostEdges(a, 1, Constant, Extrapolate(1))},

			{"windows has 16 values", s.States(a[:2], b[:2], wide)},
			{"left has 1 values", s.States(a[:1], b[:2], wide[:12])},
			{"overlaps windows", s.States(wide[:2], nil, wide[:12])},
			{"u has no rows", s.Characteristic(nil, nil, nil, nil, nil, 1)},
			{"left has 0 rows", s.Characteristic([][]float64{}, one(b), cells, matrices, matrices, 1)},
			{"right has 2 rows", s.Characteristic(one(a), [][]float64{b, b}, cells, matrices, matrices, 1)},
			{"right[0] has 9", s.Characteristic(one(a), one(b[:9]), cells, matrices, matrices, 1)},
			{"u[0] has 16", s.Characteristic(one(a), one(b), one(wide), matrices, matrices, 1)},
			{"u[1] has 16", s.Characteristic([][]float64{a, b}, nil, [][]float64{wide[:15], wide}, matrices, matrices, 1)},
			{"toWaves has 0 rows", s.Characteristic(one(a), one(b), cells, nil, matrices, 1)},
			{"fromWaves[0] has 14", s.Characteristic(one(a), one(b), cells, matrices, one(u), 1)},
			{"stride is 0", s.Characteristic(one(a), one(b), cells, matrices, matrices, 0)},
			{"outputs overlap", s.Characteristic(one(memory[9:19]), one(a), cells, matrices, matrices, 1)},
			{"overlaps an input", s.Characteristic(one(a), one(memory[69:79]), cells, matrices, matrices, 1)},
			{"overlaps an input", s.Characteristic(one(memory[31:41]), one(a), cells, matrices, matrices, 1)},
			{"empty", new(Scheme).Characteristic(one(a), one(b), cells, matrices, matrices, 1)},

			{"mean 14", s.Bound(a, b, u, 0, 1)},
			{"lo has 0 values", s.Bound(nil, b, u[:10], 0, 1)},
			{"bounds are 1 and 0", s.Bound(a, b, u[:10], 1, 0)},
			{"bounds are NaN", s.Bound(a, b, u[:10], math.NaN(), 0)},
			{"and NaN", s.Bound(a, b, u[:10], 0, math.NaN())},
			{"overlaps mean", s.Bound(a, b, b, 0, 1)},
			{"no mean", points.Bound(a, b, u[:10], 0, 1)},
			{"no mean", points.Admit(one(a), one(b), matrices, first)},
			{"margin is nil", s.Admit(one(a), one(b), matrices, nil)},
			{"mean has no rows", s.Admit(nil, nil, nil, first)},
			{"hi has 0 rows", s.Admit(one(a), nil, matrices, first)},
			{"lo[0] has 14", s.Admit(one(u), one(b), matrices, first)},
			{"outputs overlap", s.Admit(one(a), one(a), matrices, first)},
			{"overlaps an input", s.Admit(one(a), one(b), one(b), first)},

			{"fluid has 3 values", s.FacesMasked(a, b, u, make([]bool, 3), 1)},
			{"the grid's 7 cells", grid.Faces(a, b, u)},
			{"the grid's 7 cells", grid.FacesMasked(a, b, u, make([]bool, 14), 1)},
			{"the grid's 7 cells", grid.Characteristic(one(a), one(b), cells, matrices, matrices, 1)},
			{"Derivative does not work", grid.Derivative(a, wide, nil, 1)},
			{"States does not work", grid.States(a[:2], b[:2], wide[:12])},
			{"At does not work", atOnGrid},
			{"empty", emptyOn},
		} {
			assert.ErrorIs(t, bad.err, recon.ErrInvalid, bad.message)
			assert.ErrorContains(t, bad.err, bad.message)
		}
	}
	assert.Equal(t, before, memory)
	assert.Zero(t, (*Scheme)(nil).Ghosts())
	assert.Zero(t, (*Scheme)(nil).BoundCourant())
	assert.ErrorIs(t, points.Characteristic(nil, nil, matrix(MaxComponents+1, 5), nil, nil, 1), recon.ErrLimit)
}

func TestBadRowsWriteNothing(t *testing.T) {
	const n = 4
	memory := rough(200)
	before, u, lo, hi := slices.Clone(memory), memory[:n+4], memory[10:][:n], memory[20:][:n]
	rows := func(first, count int) (list [][]float64) {
		for j := range count {
			list = append(list, memory[first+10*j:][:n])
		}
		return list
	}
	ragged := func(list [][]float64) [][]float64 { return append(list[:len(list)-1:len(list)-1], memory[190:193]) }
	five, other, beta := rows(30, 5), rows(80, 5), rows(130, 4)
	linear := onEveryPath(t, Config{Order: 5, Weights: Linear})[0]
	s := onEveryPath(t, Config{Order: 5, Weights: AO})[0]
	grid := on(t, s, geometricEdges(7, 2), Cartesian)
	type refusal struct {
		message string
		err     error
	}
	refusals := []refusal{
		{"c has 4 rows; it needs 5", s.Polynomials(five[:4], u, 1)},
		{"c has 0 rows", s.Polynomials(nil, u, 1)},
		{"c[4] has 3 values", s.Polynomials(ragged(five), u, 1)},
		{"use ao or linear", onEveryPath(t, Config{Order: 5})[0].Polynomials(five, u, 1)},
		{"limiter", onEveryPath(t, Config{Order: 5, Weights: AO, Monotone: 4})[0].Polynomials(five, u, 1)},

		{"beta has 5 rows; it needs 4", s.Smoothness(five, u, 1)},
		{"beta has 0 rows", s.Smoothness(nil, u, 1)},
		{"beta[3] has 3 values", s.Smoothness(ragged(beta), u, 1)},
		{"Smoothness needs nonlinear weights", linear.Smoothness(nil, u, 1)},

		{"beta has 3 rows; it needs 4", s.FacesWith(lo, hi, u, beta[:3], 1)},
		{"beta has 0 rows", s.FacesWith(lo, hi, u, nil, 1)},
		{"beta[3] has 3 values", s.FacesWith(lo, hi, u, ragged(beta), 1)},
		{"beta[0] has 4 values", s.FacesWith(lo[:3], nil, u[:7], beta, 1)},
		{"lo has 3 values", s.FacesWith(lo[:3], hi, u, beta, 1)},
		{"FacesWith needs nonlinear weights", linear.FacesWith(lo, hi, u, nil, 1)},

		{"lo has 4 rows; it needs 5", s.Jacobian(five[:4], other, u, 1)},
		{"lo has 0 rows", s.Jacobian(five[:0], other, u, 1)},
		{"hi has 4 rows; it needs 5", s.Jacobian(nil, other[:4], u, 1)},
		{"lo[4] has 3 values", s.Jacobian(ragged(five), nil, u, 1)},
		{"hi[4] has 3 values", s.Jacobian(five, ragged(other), u, 1)},
		{"u has 8 values", s.Jacobian(nil, nil, u, 1)},
	}
	for _, k := range callsOf(s.Config()) {
		out := slices.Concat(five, other)[:k.rows(s)]
		refusals = append(refusals, []refusal{
			{"u has 7 values", k.run(s, out, u[:7], beta, 1)},
			{"u has 8 values", k.run(s, out, u, beta, 2)},
			{"stride is 0", k.run(s, out, u, beta, 0)},
			{"overflow", k.run(s, out, u, beta, math.MaxInt/2+2)},
			{"the grid's 7 cells", k.run(grid, out, u, beta, 1)},
			{"empty", k.run(new(Scheme), out, u, beta, 1)},
			{"empty", k.run(nil, out, u, beta, 1)},
		}...)
	}
	for _, bad := range refusals {
		assert.ErrorIs(t, bad.err, recon.ErrInvalid, bad.message)
		assert.ErrorContains(t, bad.err, bad.message)
	}
	assert.Equal(t, before, memory)
}

// In each call, every output is made to share one value with every other argument.
func TestEveryOverlapIsRefused(t *testing.T) {
	const n, room = 3, 30 // for each argument, so that another can move next to it
	s := onEveryPath(t, Config{Order: 3, Weights: AO})[0]
	centre := over(t, s, 0, 0)
	repeated := func(count, length int) (lengths []int) {
		for range count {
			lengths = append(lengths, length)
		}
		return lengths
	}
	for name, call := range map[string]struct {
		outputs int   // each of n values
		inputs  []int // their lengths
		run     func(out, in [][]float64) error
	}{
		"Faces":       {2, []int{n + 2}, func(out, in [][]float64) error { return s.Faces(out[0], out[1], in[0]) }},
		"FacesMasked": {2, []int{n + 2}, func(out, in [][]float64) error { return s.FacesMasked(out[0], out[1], in[0], make([]bool, n+2), 1) }},
		"States":      {2, []int{4 * n}, func(out, in [][]float64) error { return s.States(out[0], out[1], in[0]) }},
		"Values":      {1, []int{n + 2}, func(out, in [][]float64) error { return centre.Values(out[0], in[0]) }},
		"Derivative":  {1, []int{n + 4, n + 4}, func(out, in [][]float64) error { return s.Derivative(out[0], in[0], in[1], 1) }},
		"Bound":       {2, []int{n}, func(out, in [][]float64) error { return s.Bound(out[0], out[1], in[0], 0, 1) }},
		"Polynomials": {3, []int{n + 2}, func(out, in [][]float64) error { return s.Polynomials(out, in[0], 1) }},
		"Smoothness":  {3, []int{n + 2}, func(out, in [][]float64) error { return s.Smoothness(out, in[0], 1) }},
		"FacesWith":   {2, []int{n + 2, n, n, n}, func(out, in [][]float64) error { return s.FacesWith(out[0], out[1], in[0], in[1:], 1) }},
		"Jacobian":    {6, []int{n + 2}, func(out, in [][]float64) error { return s.Jacobian(out[:3], out[3:], in[0], 1) }},
		"Admit": {4, []int{n, n}, func(out, in [][]float64) error {
			return s.Admit(out[:2], out[2:], in, func(x []float64) float64 { return x[0] })
		}},
		"Characteristic": {4, append(repeated(2, n+3), repeated(8, n)...), func(out, in [][]float64) error {
			return s.Characteristic(out[:2], out[2:], in[:2], in[2:6], in[6:], 1)
		}},
	} {
		lengths := append(repeated(call.outputs, n), call.inputs...)
		memory := rough(room * (len(lengths) + 1))
		// run moves one output so that it starts at an index of the memory.
		run := func(output, start int) error {
			arguments := make([][]float64, len(lengths))
			for i, length := range lengths {
				arguments[i] = memory[room*(i+1):][:length]
			}
			arguments[output] = memory[start:][:n]
			return call.run(arguments[:call.outputs], arguments[call.outputs:])
		}
		for output := range call.outputs {
			for other, length := range lengths {
				if other == output {
					continue
				}
				first, before := room*(other+1), slices.Clone(memory)
				for _, start := range []int{first - n + 1, first + length - 1} {
					assert.ErrorContains(t, run(output, start), "overlap", "%s, arguments %d and %d", name, output, other)
				}
				require.True(t, sameBits(before, memory), "%s has written", name)
				for _, start := range []int{first - n, first + length} {
					assert.NoError(t, run(output, start), "%s, argument %d next to %d", name, output, other)
				}
			}
		}
	}
}
