package scheme

import (
	"fmt"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/program"
)

// A Routine is a program that gets machine code of its own. The code holds no
// constants, so it serves every program with the same operations. Any other program
// runs as general operations, with the same bits, in about twice the time.
type Routine struct {
	Name    string // an identifier
	Purpose string // completes the sentence "It computes …"
	Program *program.Program
	Reach   Reach
}

// A Reach says which paths get a routine. Generated code has a budget, so a routine
// is left out where it gains little.
type Reach int

// The reaches.
const (
	Everywhere Reach = iota
	Vectors          // not in Go, where long programs are nearly as quick as general operations
	Widest           // in AVX-512 alone
)

// usualSpecs lists the schemes whose faces have a routine, for both kinds of data.
func usualSpecs() []Spec {
	var specs []Spec
	add := func(weights recon.Weighting, power int, orders ...int) {
		for _, order := range orders {
			specs = append(specs, Spec{Order: order, Weights: weights, Power: power})
		}
	}
	add(recon.Z, 2, 3, 5, 7, 9, 11, 13)
	add(recon.Z, 1, 5, 7, 9)
	add(recon.JS, 2, 5, 7, 9)
	add(recon.JS, 1, 5, 7, 9)
	add(recon.TENO, 0, 5, 7, 9)
	add(recon.AO, 2, 5, 7, 9)
	add(recon.Linear, 0, 5, 7, 9)
	add(recon.Mapped, 2, 5)
	return specs
}

// joinsLimiter reports whether the scheme has a routine that includes the limiter.
// Beside longer weights, a limiter that is a step of its own costs little more.
func (s Spec) joinsLimiter() bool {
	return s.Order == limiterOrder || s.Order > limiterOrder && s.Order <= 9 && s.Weights != recon.TENO
}

// reach returns that of a scheme's routines.
func (s Spec) reach() Reach {
	switch {
	case s.Monotone != 0 && (s.Order > 5 || s.Weights != recon.Linear):
		// The limiter is otherwise a step of its own. But processors with AVX-512 may
		// have pipes for min and max that are idle during the weights.
		return Widest
	case s.Order > 9, s.Order > 5 && s.Indicators() > s.Order/2+1:
		return Vectors
	}
	return Everywhere
}

// remapOrder is the highest order at which a Remap has routines. The ends of a
// column need every lower one.
const remapOrder = 7

// Usual returns the programs that get a routine.
func Usual() ([]Routine, error) {
	var l routineList
	for _, spec := range usualSpecs() {
		for _, spec.Fold = range []int{1, 0} {
			s := l.must(New(spec))
			l.addFor(s, "faces", "both faces", (*Scheme).Faces)
		}
		if spec.joinsLimiter() {
			spec.Fold, spec.Monotone = 1, 4
			l.addFor(l.must(New(spec)), "limited", "both faces, with the limiter,", (*Scheme).Faces)
		}
	}

	limited := l.must(New(Spec{Order: 5, Fold: 1, Monotone: 4}))
	z5 := l.must(New(Spec{Order: 5, Fold: 1}))
	l.addFor(z5, "offsets", "both faces minus the centre value", func(s *Scheme) program.Sequence { return s.Offsets(s.Faces()) })
	l.addFor(z5, "smoothness", "the indicators", (*Scheme).Smoothness)
	l.addFor(z5, "facesWith", "both faces, from given indicators,", (*Scheme).FacesWith)

	for _, weights := range []recon.Weighting{recon.AO, recon.Linear} {
		spec := Spec{Order: 5, Weights: weights, Fold: 1}
		l.addFor(l.must(New(spec)), "polynomial", "the cell's polynomial", (*Scheme).Polynomial)
		l.addFor(l.must(Over(spec, 0, 0)), "centre", "the value at the centre, or a mean about it,", (*Scheme).Centre)
	}

	for order := 3; order <= remapOrder; order += 2 {
		l.addRemap(Spec{Order: order, Weights: recon.AO, Fold: 1})
	}

	grid, _, err := OnGrid(Spec{Order: 5, Fold: 1}, recon.Cartesian)
	l.must(grid, err)
	if l.err != nil {
		return nil, l.err
	}
	onGrid := grid.Faces().Steps[0]
	l.add("gridZ5", "both faces of the default scheme on a grid", onGrid)
	l.add("gridCellZ5", "the same, for the values of one cell of a grid with a long stride", program.Share(onGrid))
	l.add("jacobianZ5", "the derivatives of one face of the default scheme", z5.Jacobian().Steps[1])
	l.add("limiter", "Suresh and Huynh's limiter on both faces, at any order", limited.Faces().Steps[1])
	l.add("offsets", "both faces minus the centre value, at any order", z5.Offsets(z5.Faces()).Steps[1])
	l.add("bound", "Zhang and Shu's scaling of both faces into a range", Bound().Steps[0])
	l.add("sum", "the sum of two fluxes", Sum().Steps[0])
	l.add("difference", "the difference of two fluxes, over the spacing", Difference().Steps[0])
	return l.routines, nil
}

// A routineList collects routines, and the first error on the way.
type routineList struct {
	routines []Routine
	err      error
}

func (l *routineList) must(s *Scheme, err error) *Scheme {
	if l.err == nil {
		l.err = err
	}
	return s
}

func (l *routineList) add(name, purpose string, p *program.Program) {
	l.routines = append(l.routines, Routine{Name: name, Purpose: purpose, Program: p})
}

// addRemap adds the polynomial of a Remap. Its Lengths are mostly divisions, and serve
// every line, so a routine would gain little there.
func (l *routineList) addRemap(spec Spec) {
	r, err := NewRemap(spec, spec.Order)
	l.must(r.scheme, err)
	if l.err != nil {
		return
	}
	l.routines = append(l.routines, Routine{
		Name:    fmt.Sprint("remap", spec.Order),
		Purpose: fmt.Sprint("the cell's polynomial, from the lengths in its stencil, at order ", spec.Order),
		Program: r.Polynomial().Steps[0],
		Reach:   spec.reach(),
	})
}

// addFor adds one of a scheme's sequences, as one program.
func (l *routineList) addFor(s *Scheme, name, purpose string, sequence func(*Scheme) program.Sequence) {
	if l.err != nil {
		return
	}
	spec := s.spec
	name = fmt.Sprintf("%s_%v%d", name, spec.Weights, spec.Order)
	purpose = fmt.Sprintf("%s at order %d with %v weights", purpose, spec.Order, spec.Weights)
	if spec.Power == 1 {
		name += "_p1"
		purpose += " and p = 1"
	}
	if spec.Fold == 0 {
		name += "_points"
	}
	l.routines = append(l.routines, Routine{
		Name:    name,
		Purpose: purpose,
		Program: program.Join(sequence(s).Steps...),
		Reach:   spec.reach(),
	})
}
