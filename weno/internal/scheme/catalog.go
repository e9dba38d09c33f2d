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
}

// A variant is one use of a scheme.
type variant struct {
	Spec
	form   Form
	onGrid bool
	faces  int // how many are wanted
}

// fused picks the commonest uses, which are also so short that passing values
// between pieces would be a good part of their cost.
func (v variant) fused() bool {
	plain := v.Monotone == 0 && v.Xi == 0.5
	z2 := plain && v.Weights == recon.Z && v.Power == 2
	switch {
	case v.onGrid:
		return z2 && v.Order == 5 && v.faces == 2
	case v.Fold == 0:
		return false
	case v.faces == 1:
		return z2 && v.Order == 5
	case v.Weights == recon.Linear:
		return v.Order == 5 && !plain
	}
	return z2 && v.Order <= 7 || plain && v.Order == 5 && v.Weights != recon.Mapped && v.Power != 3 && v.Power != 4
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
		for weights := range recon.Weighting(len(rules())) {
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
			s.Fold = 0
			add(s)
		}
	}
	return specs
}

func (s *Scheme) visitForms(onGrid bool, visit func(Entry)) {
	for _, form := range []Form{Values, Steps} {
		passes := s.Passes(form)
		for _, lines := range [][]program.Line{{program.Lo, program.Hi}, {program.Hi}, {program.Lo}} {
			if form == Steps && len(lines) == 2 {
				continue
			}
			e := Entry{Name: fmt.Sprintf("%v%d", s.spec.Weights, s.spec.Order), OnGrid: onGrid, Fused: variant{s.spec, form, onGrid, len(lines)}.fused()}
			for _, pass := range passes {
				e.Passes = append(e.Passes, pass.Only(lines...))
			}
			visit(e)
		}
	}
}
