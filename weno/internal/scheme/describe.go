package scheme

import (
	"math/big"
	"slices"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/program"
	"github.com/recon/recon/weno/internal/stretched"
)

// A Scheme is a Spec with its constants, ready to be written as programs.
type Scheme struct {
	spec        Spec
	rule        rule
	substencils [][2]int
	contrast    []*big.Rat
	unit        int64 // ε and the β are so many times their published values
	constants   constants
}

// constants adds to a description the numbers that depend on the stencil.
type constants interface {
	// indicators returns ε + β_k for each substencil.
	indicators(d *description, epsilon *node) []*node
	// groups returns one group for a face, or two if its weights are split.
	groups(d *description, s side) []group
}

// New returns the scheme on a uniform line.
func New(spec Spec) (*Scheme, error) {
	s, stencil, err := prepare(spec)
	if err != nil {
		return nil, err
	}
	if spec.Order == 5 && !spec.Readable {
		s.unit = 4 // saves a product in each β
	}
	s.constants, err = newUniform(s, stencil)
	return s, err
}

// OnGrid returns the scheme whose Params are read from cell, which the caller
// fills for one cell of the grid after another.
func OnGrid(spec Spec, cell *stretched.Cell) (*Scheme, error) {
	s, _, err := prepare(spec)
	if err != nil {
		return nil, err
	}
	s.constants = grid{cell}
	return s, nil
}

func prepare(spec Spec) (*Scheme, recon.Stencil, error) {
	spec, err := spec.Complete()
	if err != nil {
		return nil, recon.Stencil{}, err
	}
	s := &Scheme{spec: spec, rule: spec.rule(), substencils: spec.Substencils(), unit: 1}
	stencil, err := recon.MultipleReconstruction(spec.Order/2, spec.Order/2, spec.Fold)
	if err == nil && s.rule.contrast != nil {
		s.contrast, err = s.rule.contrast(stencil)
	}
	return s, stencil, err
}

// A Form says what a program's lines hold.
type Form int

// The forms.
const (
	// Values reads the cells of the stencil, and writes the faces.
	Values Form = iota
	// Steps reads each cell's successor minus the cell, and writes the faces
	// minus the centre value.
	Steps
)

// Passes returns the programs that, run in turn, compute both faces.
func (s *Scheme) Passes(form Form) []*program.Program {
	passes := []*program.Program{s.describe(form).faces()}
	if s.spec.Monotone != 0 {
		passes = append(passes, s.describe(form).monotone())
	}
	return passes
}

// A description is a program being written.
type description struct {
	program.Builder
	*Scheme
	form   Form
	g      int
	centre *node
	d      []*node // the differences, left to right
	shared []group // by both faces of a uniform line
	powers map[*node]*node
}

func (s *Scheme) describe(form Form) *description {
	return &description{Scheme: s, form: form, g: s.spec.Order / 2, powers: map[*node]*node{}}
}

// cutUnlessSmall cuts the program, unless it has so few substencils that one
// piece can take them all.
func (d *description) cutUnlessSmall() {
	if !d.small() {
		d.Cut()
	}
}

func (d *description) small() bool { return len(d.substencils) <= 3 }

// A side is a face. The left one sees every list reversed, and is then like the
// right one.
type side program.Line

const left, right = side(program.Lo), side(program.Hi)

func (s side) String() string { return [...]string{"lo", "hi"}[s] }

func sees[T any](s side, list []T) []T {
	if s == left {
		list = slices.Clone(list)
		slices.Reverse(list)
	}
	return list
}

// number returns the true number of what the side sees as k, out of count.
func (s side) number(k, count int) int {
	if s == left {
		return count - 1 - k
	}
	return k
}

// window returns the differences of what the side sees as substencil k.
func (d *description) window(s side, k int) []*node {
	return sees(s, d.d)[d.g-d.substencils[k][0] : d.g+d.substencils[k][1]]
}

// differences sets d.centre, and d.d to the differences within reach of it.
func (d *description) differences(reach int, cut func()) {
	d.centre = d.Number(0, 1)
	rows := make([]*node, 2*reach+1)
	for j := range rows {
		row := d.g - reach + j
		rows[j] = program.Named(d.Load(program.Input+program.Line(row)), "u%d", row)
	}
	d.Comment("Differences of neighbours, the inner minus the outer.")
	for j := range 2 * reach {
		if j%reach%4 == 0 && (j == 0 || reach > 2) {
			cut()
		}
		var x *node
		switch {
		case d.form == Steps && j < reach:
			x = d.Op(program.Add, d.centre, rows[j])
		case d.form == Steps:
			x = d.Op(program.Sub, d.centre, rows[j])
		case j < reach:
			x = d.Op(program.Sub, rows[j+1], rows[j])
		default:
			x = d.Op(program.Sub, rows[j], rows[j+1])
		}
		d.d = append(d.d, program.Named(x, "d%d", d.g-reach+j))
	}
	if d.form == Values {
		d.centre = rows[reach]
	}
}

func (d *description) faces() *program.Program {
	d.differences(d.g, d.Cut)
	var w []*node
	if d.rule.weight != nil {
		w = d.weights(d.indicators())
	}
	var totals, means [2][]*node
	for _, s := range []side{left, right} {
		for _, g := range d.constants.groups(d, s) {
			totals[s], means[s] = append(totals[s], g.total), append(means[s], d.mean(s, sees(s, w), g))
		}
	}
	d.Cut()
	if w != nil {
		d.Comment("Each face is the centre value minus the weighted mean of those.")
	}
	for _, s := range []side{left, right} {
		offset := d.Dot(totals[s], means[s])
		if w == nil || d.spec.Single {
			// Weights in float64 would have turned an overflow into NaN, and -0 into 0.
			offset = d.Op(program.Add, offset, d.Op(program.Sub, program.Named(offset, "%s_offset", s), offset))
		}
		d.Store(program.Line(s), program.Named(d.Op(program.Sub, d.centre, offset), "%s_face", s))
	}
	return d.Finish()
}

// nanUnlessFinite returns x, bit for bit, if probe is finite, and otherwise NaN.
// It carries an overflow past a comparison, which would hide it.
func (d *description) nanUnlessFinite(x, probe *node) *node {
	return d.Op(program.Sub, x, d.Op(program.Sub, probe, probe))
}
