package export

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/internal/reference"
)

// configs returns a few schemes that between them take every branch of the
// description, and in a thorough test each order with each rule and kind of data.
func configs() []weno.Config {
	all := []weno.Config{
		{Order: 5},
		{Order: 3, Weights: weno.JS, Power: 4, Epsilon: 1e-40},
		{Order: 5, Weights: weno.Linear, Monotone: 4},
		{Order: 5, Weights: weno.Mapped, Power: 1, Epsilon: 1e-6, Data: weno.PointValues},
		{Order: 7, Weights: weno.TENO},
	}
	for order := 3; order <= weno.MaxOrder && thorough; order += 2 {
		for weights := range weno.TENO + 1 {
			for data := range weno.PointValues + 1 {
				c, i := weno.Config{Order: order, Weights: weights, Data: data}, order/2+int(weights)
				if i%2 != int(data) { // the other has the defaults
					c.Epsilon, c.Power = []float64{0, 1e-6, 1e-40, 1e-70, 3e38, 0, 1e-300}[i%7], []int{1, 3, 4}[i%3]
					if weights == weno.TENO {
						c.Power, c.Cutoff = 0, []float64{1e-30, 1e-4, 0.01}[i%3]
					}
					if order > 3 {
						c.Monotone = []float64{4, 0, 1, 100, 0}[len(all)/2%5]
					}
				}
				if order > 3 || weights != weno.TENO {
					all = append(all, c)
				}
			}
		}
	}
	return all
}

// A trial is a line of data, with the exact faces of each scheme on it.
type trial struct {
	typ     Type
	u       []float64
	schemes sync.Map // of func() expected, by Config
}

type expected struct {
	exact [2]*reference.Scheme
	faces [2][]float64 // at every step-th cell of the line's first half
	step  int
}

// newTrial joins troublesome samples of every magnitude in range, or else those of
// magnitudes up to the type's greatest, and then their mirror image.
func newTrial(typ Type, inRange bool) *trial {
	const length = 20
	tr := &trial{typ: typ}
	for i, sample := range reference.Samples(uint64(typ), length) {
		size := sample.Tolerance * 1e13
		wanted := [...]float64{size, math.Pow(size, 0.3)}[typ]
		if !inRange {
			wanted = [...][4]float64{{8e153, 2e154, 1e200, 1.7e308}, {1e36, 3e37, 1e38, 3.4e38}}[typ][i/8]
		}
		for _, x := range sample.U {
			tr.u = append(tr.u, tr.round(x/size*wanted))
		}
	}
	if typ == Float32 {
		// At orders 5 and 7, τ rounds to 0 beside a β of 0, although it is not 0.
		tr.u = append(tr.u, 0, 1, 1, 1, 0x1p-30, 1, 1, 1, 1, 1, 0, -1, 0, 0, 0, 1, 0x1p-30)
	}
	for _, x := range []float64{0, math.Copysign(0, -1)} {
		for range length {
			tr.u = append(tr.u, x)
		}
	}
	mirror := slices.Clone(tr.u)
	slices.Reverse(mirror)
	tr.u = append(tr.u, mirror...)
	return tr
}

func (tr *trial) round(x float64) float64 { return [...]float64{x, float64(float32(x))}[tr.typ] }
func (tr *trial) cells() int              { return len(tr.u) - 2*margin }

func (tr *trial) stencil(c weno.Config, i int) []float64 { return tr.u[margin+i-c.Order/2:][:c.Order] }

func (tr *trial) expect(t *testing.T, c weno.Config) expected {
	once, _ := tr.schemes.LoadOrStore(c, sync.OnceValues(func() (e expected, err error) {
		e.step = []int{1, 1, 1, 3, 3, 3, 7, 7, 7}[c.Order/2]
		e.exact, err = reference.NewFaces(reference.Config{
			Order: c.Order, Weights: c.Weights, Fold: 1 - int(c.Data), Epsilon: c.Epsilon, Power: c.Power, Cutoff: c.Cutoff, Monotone: c.Monotone,
		})
		for i := 0; i < tr.cells()/2 && err == nil; i += e.step {
			for side, exact := range e.exact {
				e.faces[side] = append(e.faces[side], exact.Value(tr.stencil(c, i)))
			}
		}
		return e, err
	}))
	e, err := once.(func() (expected, error))()
	require.NoError(t, err)
	return e
}

// sensitivity returns the summed effect of changing each cell by one ulp.
func (tr *trial) sensitivity(exact *reference.Scheme, u []float64) (sum float64) {
	value := exact.Value(u)
	for j, x := range u {
		changed, effect := slices.Clone(u), 0.0
		for _, towards := range []float64{math.Inf(-1), math.Inf(1)} {
			changed[j] = [...]float64{math.Nextafter(x, towards), float64(math.Nextafter32(float32(x), float32(towards)))}[tr.typ]
			effect = max(effect, math.Abs(exact.Value(changed)-value))
		}
		sum += effect
	}
	return sum
}

// checkAccuracy holds the faces to the bound that their header states.
func (tr *trial) checkAccuracy(t *testing.T, c weno.Config, faces [2][]float64, mayBeNaN bool) {
	e := tr.expect(t, c)
	for side := range faces {
		for k, want := range e.faces[side] {
			u, got := tr.stencil(c, k*e.step), faces[side][k*e.step]
			size := max(slices.Max(u), -slices.Min(u), [...]float64{1e-100, 1e-30}[tr.typ])
			tolerance := size * [...]float64{1e-13, 1e-5}[tr.typ]
			if tr.typ == Float32 && c.Weights == weno.Z && c.Order > 11 {
				tolerance = size * 1e-3
			}
			if math.Abs(got-want) <= tolerance || mayBeNaN && (math.IsNaN(got) || got == tr.round(want)) {
				continue
			}
			if tr.typ == Float32 || c.Weights == weno.Z || c.Weights == weno.TENO {
				tolerance += 4 * tr.sensitivity(e.exact[side], u)
			}
			require.InDelta(t, want, got, tolerance, "%+v, face %d of %v", c, side, u)
		}
	}
}

// checkBits checks that faces are finite and that constants are kept, and if
// strict, zeros' signs and mirror images too.
func (tr *trial) checkBits(t *testing.T, c weno.Config, faces [2][]float64, strict bool) {
	for side := range faces {
		for i, got := range faces[side] {
			u, mirror := tr.stencil(c, i), faces[1-side][tr.cells()-1-i]
			constant := !slices.ContainsFunc(u, func(x float64) bool { return math.Float64bits(x) != math.Float64bits(u[0]) })
			switch {
			case math.IsNaN(got - got):
				t.Fatalf("%+v gives %v on %v", c, got, u)
			case constant && (got != u[0] || strict && math.Signbit(got) != math.Signbit(u[0])):
				t.Fatalf("%+v takes the constant %v to %v", c, u[0], got)
			case strict && got != mirror:
				t.Fatalf("%+v gives %v on %v, but %v on its mirror image", c, got, u, mirror)
			}
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	mp5 := weno.Config{Order: 5, Weights: weno.Linear, Monotone: 4}
	teno5 := weno.Config{Order: 5, Weights: weno.TENO}
	smeared := []float64{1, 1, 1, 0.92, 0.037, 0, 0, 0, 0}
	cases := []struct {
		config weno.Config
		u      []float64
		hi     float64
	}{
		{teno5, []float64{0, 1, 2, 3, 7}, 47.0 / 20},
		{teno5, []float64{0, 1, 2, 3, 9}, 5.0 / 2},
		{weno.Config{Order: 7, Weights: weno.TENO}, []float64{0, 1, 2, 3, 4, 5, 60}, 7.0 / 2},
		{mp5, []float64{0, 1, 4, 9, 16}, 37.0 / 6},
		{mp5, []float64{0, 0, 1, 1, 1}, 1},
		{mp5, []float64{0, 0, 1, 20, 20}, 5},
		{weno.Config{Order: 9}, smeared, -0.141608179934},
		{weno.Config{Order: 9, Monotone: 4}, smeared, 0},
		{weno.Config{Order: 9, Weights: weno.TENO}, smeared, 37.0 / 3400},
	}
	f := newFolder(t)
	var chosen []weno.Config
	u := make([]float64, (len(cases)+1)*weno.MaxOrder)
	for i, c := range cases {
		chosen = append(chosen, c.config)
		copy(u[margin+i*weno.MaxOrder-len(c.u)/2:], c.u)
	}
	for typ, tolerance := range []float64{Float64: 1e-12, Float32: 1e-5} {
		for i, faces := range toolchains()[0].newDriver(f, Type(typ), chosen, Cell, len(u)-2*margin).faces(u, "") {
			require.InDelta(t, cases[i].hi, faces[1][i*weno.MaxOrder], tolerance, "%v", cases[i])
		}
	}
}

func TestExportedCodeMatchesExactArithmetic(t *testing.T) {
	for typ := range Float32 + 1 {
		inRange, beyond := newTrial(typ, true), newTrial(typ, false)
		for k, tc := range toolchains() {
			if !thorough && tc.every > 1 && (typ == Float64 || tc.name == "opencl") {
				continue
			}
			t.Run(typ.String()+" "+tc.name, func(t *testing.T) {
				var chosen []weno.Config
				for i, c := range configs() {
					if !thorough || i%tc.every == 0 {
						chosen = append(chosen, c)
					}
				}
				d := tc.newDriver(newFolder(t), typ, chosen, Form(k+int(typ))%2, inRange.cells())
				for i, faces := range d.faces(inRange.u, map[bool]string{true: " quiet"}[tc.quiet]) {
					inRange.checkBits(t, chosen[i], faces, tc.strict)
					inRange.checkAccuracy(t, chosen[i], faces, false)
				}
				if !tc.strict {
					return
				}
				for i, faces := range d.faces(beyond.u, "") {
					if chosen[i].Order <= 7 { // they differ from the rest in length alone
						beyond.checkAccuracy(t, chosen[i], faces, true)
					}
				}
			})
		}
	}
}

// A NaN anywhere in the stencil reaches both faces. At order 7 the limiter's bounds
// can be finite beside it, and a language's own min and max may then drop it.
func TestLimiterKeepsNaN(t *testing.T) {
	chosen := []weno.Config{{Order: 7, Weights: weno.Linear, Monotone: 4}, {Order: 7, Monotone: 4}}
	const cells, spoilt = 7, 3
	u := make([]float64, cells+2*margin)
	for j := range u {
		u[j] = float64(j * j)
	}
	u[margin+spoilt] = math.NaN()
	// What gfortran's min and max do with a NaN changes with the optimisation.
	for k, tc := range append(toolchains(), fortranToolchain("-O2", true, 1)) {
		if !tc.strict || !thorough && tc.language != Fortran {
			continue
		}
		t.Run(tc.name, func(t *testing.T) {
			d := tc.newDriver(newFolder(t), Type(k%2), chosen, Line, cells)
			for i, faces := range d.faces(u, "") {
				for _, face := range slices.Concat(faces[0], faces[1]) {
					require.True(t, math.IsNaN(face), "%+v gives %v", chosen[i], faces)
				}
			}
		})
	}
}
