package scheme

import (
	"errors"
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
	Vectors          // not in Go, which few machines are left with
	Widest           // in AVX-512 alone
)

// usualSpecs lists the schemes whose faces have a routine.
func usualSpecs() []Spec {
	var specs []Spec
	add := func(weights recon.Weighting, power int, orders ...int) {
		for _, order := range orders {
			specs = append(specs, Spec{Order: order, Weights: weights, Fold: 1, Power: power})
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

// Usual returns the programs that get a routine. They are for cell averages, and
// serve point values too.
func Usual() ([]Routine, error) {
	var l routineList
	for _, spec := range usualSpecs() {
		if err := l.addFaces(spec); err != nil {
			return nil, err
		}
	}
	err := errors.Join(
		l.addDefault(),
		l.addCentral(recon.AO),
		l.addCentral(recon.Linear),
		l.addRemap(3, Everywhere), // the ends of a column need each lower order
		l.addRemap(5, Everywhere),
		l.addRemap(7, Vectors),
	)
	l.add("bound", "Zhang and Shu's scaling of both faces into a range", Everywhere, Bound().Steps...)
	l.add("sum", "the sum of two fluxes", Everywhere, Sum().Steps...)
	l.add("difference", "the difference of two fluxes, over the spacing", Everywhere, Difference().Steps...)
	return l, err
}

type routineList []Routine

// add adds some steps as the one program that the engine will look for.
func (l *routineList) add(name, purpose string, reach Reach, steps ...*program.Program) {
	p := steps[0]
	if len(steps) > 1 {
		p = program.Join(steps...)
	}
	*l = append(*l, Routine{Name: name, Purpose: purpose, Program: p, Reach: reach})
}

// addFor is add with the scheme in the name and in the purpose.
func (l *routineList) addFor(s *Scheme, name, purpose string, reach Reach, steps ...*program.Program) {
	name = fmt.Sprintf("%s_%v%d", name, s.spec.Weights, s.spec.Order)
	purpose = fmt.Sprintf("%s, at order %d with %v weights", purpose, s.spec.Order, s.spec.Weights)
	if s.spec.Power == 1 {
		name += "_p1"
		purpose += " and p = 1"
	}
	l.add(name, purpose, reach, steps...)
}

// addFaces adds a scheme's faces. Up to order 11, where the limiter is a good part of
// the work, it adds the faces with the limiter too.
func (l *routineList) addFaces(spec Spec) error {
	s, err := New(spec)
	if err != nil {
		return err
	}
	reach := Everywhere
	if spec.Order > 9 || spec.Order > 5 && (spec.Weights == recon.TENO || spec.Weights == recon.AO) {
		reach = Vectors
	}
	l.addFor(s, "faces", "both faces", reach, s.Faces().Steps...)
	if spec.Order < limiterOrder || spec.Order > 11 {
		return nil
	}

	// The limiter is otherwise a step of its own. But a processor with AVX-512 may have
	// pipes for min and max that idle during the weights. MP5 is common enough for all.
	reach = Widest
	if spec.Order == 5 && spec.Weights == recon.Linear {
		reach = Everywhere
	}
	spec.Monotone = 4
	s, err = New(spec)
	if err == nil {
		l.addFor(s, "limited", "both faces with the limiter", reach, s.Faces().Steps...)
	}
	return err
}

// addDefault adds the other programs of the default scheme, and the steps that any
// scheme shares with it.
func (l *routineList) addDefault() error {
	spec := Spec{Order: 5, Fold: 1}
	s, err := New(spec)
	if err != nil {
		return err
	}
	offsets := s.Offsets(s.Faces()).Steps
	l.addFor(s, "offsets", "both faces minus the centre value", Everywhere, offsets...)
	l.addFor(s, "smoothness", "the indicators", Everywhere, s.Smoothness().Steps...)
	l.addFor(s, "facesWith", "both faces from given indicators", Everywhere, s.FacesWith().Steps...)
	l.addFor(s, "jacobian", "the derivatives of one face", Everywhere, s.Jacobian().Steps[right])
	l.add("offsets", "given faces minus the centre value", Everywhere, offsets[len(offsets)-1])
	l.add("limiter", "Suresh and Huynh's limiter on given faces", Everywhere, s.describe().monotone())

	s, _, err = OnGrid(spec, recon.Cartesian)
	if err == nil {
		faces := s.Faces().Steps[0]
		l.addFor(s, "grid", "both faces on a grid", Everywhere, faces)
		l.addFor(s, "gridCell", "both faces in one cell of a grid with a long stride", Everywhere, program.Share(faces))
	}
	return err
}

// addCentral adds what a central scheme has beyond its faces, at order 5.
func (l *routineList) addCentral(weights recon.Weighting) error {
	s, err := Over(Spec{Order: 5, Weights: weights, Fold: 1}, 0, 0)
	if err == nil {
		l.addFor(s, "polynomial", "the cell's polynomial", Everywhere, s.Polynomial().Steps...)
		l.addFor(s, "centre", "the value at the centre or a mean about it", Everywhere, s.Centre().Steps...)
	}
	return err
}

// addRemap adds the polynomial of a Remap. Its Lengths are mostly divisions, and serve
// every line, so a routine would gain little there.
func (l *routineList) addRemap(order int, reach Reach) error {
	r, err := NewRemap(Spec{Order: order, Weights: recon.AO, Fold: 1}, order)
	if err == nil {
		l.addFor(r.scheme, "remap", "the cell's polynomial from the lengths in its stencil", reach, r.Polynomial().Steps...)
	}
	return err
}
