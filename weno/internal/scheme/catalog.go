package scheme

import (
	"fmt"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/program"
	"github.com/recon/recon/weno/internal/stretched"
)

// An Entry is a computation that the engine must be able to run.
type Entry struct {
	Name   string
	Passes []*program.Program
	OnGrid bool // its Params differ from cell to cell
	Fused  bool // it gets a routine of its own, instead of running piece by piece
	// Projects says that it is a program around a face, whose routine in assembly
	// also projects a system's steps onto a wave.
	Projects bool
}

// fused picks the commonest schemes, which are also so short that passing values
// between pieces would be a good part of their cost.
func (s Spec) fused(form Form, onGrid bool) bool {
	usual := s.Monotone == 0 && (s.Weights == recon.Z || s.Weights == recon.JS) && s.Power <= 2
	switch {
	case s.Xi != 0.5:
		return false
	case form == Steps || onGrid:
		return form == Values && s.isDefault()
	case s.Weights == recon.Linear:
		return s.Order == 5 || s.Order == 7 && s.Monotone == 0
	case s.Weights == recon.TENO || s.Weights == recon.Mapped && s.Power == 2:
		return s.Order == 5 && s.Monotone == 0
	}
	return usual && s.Order <= 9 && (s.Order > 3 || s.Power == 2)
}

func (s Spec) isDefault() bool {
	return s.Order == 5 && s.Weights == recon.Z && s.Power == 2 && s.Monotone == 0 && s.Xi == 0.5
}

// Catalog visits an Entry of every shape that a scheme can take.
func Catalog(visit func(Entry)) error {
	visit(Entry{Name: "bound", Passes: []*program.Program{Bound()}})
	visit(Entry{Name: "sum", Passes: []*program.Program{Sum()}})
	visit(Entry{Name: "difference", Passes: []*program.Program{Difference()}})
	for _, spec := range shapes() {
		s, err := New(spec)
		if err != nil {
			return err
		}
		s.visitForms(false, visit)
		if spec.Xi == 0.5 && spec.Fold == 1 {
			if s, err = OnGrid(spec, stretched.NewCell(spec.Substencils(), recon.Cartesian, spec.Fold)); err != nil {
				return err
			}
			s.visitForms(true, visit)
		}
	}
	return nil
}

// shapes lists a Spec for each setting that changes a piece.
func shapes() []Spec {
	var specs []Spec
	add := func(s Spec) {
		if s, err := s.Complete(); err == nil {
			specs = append(specs, s)
		}
	}
	for order := 3; order <= MaxOrder; order += 2 {
		for weights := range recon.Weighting(len(allRules())) {
			s := Spec{Order: order, Weights: weights, Fold: 1, Xi: 0.5}
			add(s)
			if order <= 9 { // beyond, the pieces for these repeat
				for _, power := range []int{1, 3, 4} {
					add(Spec{Order: order, Weights: weights, Fold: 1, Power: power, Xi: 0.5})
				}
				add(Spec{Order: order, Weights: weights, Fold: 1, Monotone: 4, Xi: 0.5})
			}
			if s.rule().splits && order == 5 {
				add(Spec{Order: order, Weights: weights, Fold: 1}) // at the centre, where they split
			}
			if order <= 5 { // these have squares of their own
				s.Fold = 0
				add(s)
			}
		}
	}
	return specs
}

func (s *Scheme) visitForms(onGrid bool, visit func(Entry)) {
	for _, form := range []Form{Values, Steps} {
		e := Entry{Name: fmt.Sprintf("%v%d", s.spec.Weights, s.spec.Order), Passes: s.Passes(form), OnGrid: onGrid, Fused: s.spec.fused(form, onGrid)}
		if visit(e); form == Steps && !onGrid && s.spec.isDefault() {
			visit(Entry{Name: e.Name + "Wave", Passes: e.Passes[0].AroundFace(), Fused: true, Projects: true})
		}
	}
}
