package weno

import (
	"errors"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno/internal/engine"
	"github.com/recon/recon/weno/internal/scheme"
)

// A Scheme is a [Config] made ready to run. Get one from [New].
type Scheme struct {
	spec scheme.Spec
	path engine.Path

	faces                  *engine.Kernel
	waves                  *engine.Waves
	bound, sum, difference *engine.Kernel
	lower                  *Scheme // two orders down, with faces only; nil at order 3

	grid  *engine.Grid // nil on a uniform line
	cells int          // of the grid, with its ghost cells
}

// New derives the scheme's constants, which takes up to some milliseconds.
func New(c Config) (*Scheme, error) { return newScheme(c, engine.Fastest()) }

func newScheme(c Config, path engine.Path) (*Scheme, error) {
	spec, err := c.spec()
	if err != nil {
		return nil, err
	}
	s := &Scheme{spec: spec, path: path}
	var errs [4]error
	s.bound, errs[0] = engine.New(path, scheme.Bound())
	s.sum, errs[1] = engine.New(path, scheme.Sum())
	s.difference, errs[2] = engine.New(path, scheme.Difference())
	errs[3] = s.prepare(func(level *Scheme) (*scheme.Scheme, error) { return scheme.New(level.spec) })
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	return s, nil
}

// prepare makes the kernels of s and of each lower order, from their descriptions.
func (s *Scheme) prepare(describe func(*Scheme) (*scheme.Scheme, error)) error {
	for level := s; level != nil; level = level.lower {
		described, err := describe(level)
		if err == nil {
			level.faces, err = engine.New(s.path, described.Passes(scheme.Values)...)
		}
		if err == nil && level == s {
			s.waves, err = engine.NewWaves(s.path, s.spec.Order, described.Passes(scheme.Steps)...)
		}
		if err != nil {
			return err
		}
		if level.lower = nil; level.spec.Order > 3 {
			level.lower = &Scheme{spec: level.spec.Lower(level.spec.Order - 2), path: s.path}
		}
	}
	return nil
}

func (s *Scheme) check() error {
	if s == nil || s.faces == nil {
		return fault.Invalid("the Scheme or Point is empty; get one from weno.New or Scheme.At")
	}
	return nil
}

// checkUniform is check for a method that does not work on a grid.
func (s *Scheme) checkUniform(method, why string) error {
	if s != nil && s.grid != nil {
		return fault.Invalid("%s does not work on a scheme from On: %s", method, why)
	}
	return s.check()
}

// Ghosts returns the number of cells that the scheme reads on each side: r-1 at
// order 2r-1.
func (s *Scheme) Ghosts() int {
	if s == nil {
		return 0
	}
	return s.spec.Order / 2
}
