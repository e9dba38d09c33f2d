package weno

import (
	"math"

	"github.com/recon/recon/internal/engine"
	"github.com/recon/recon/internal/fault"
)

// A Scheme is a [Config] made ready to run. Get one from [New].
type Scheme struct {
	config Config
	path   engine.Path
	engine *engine.Engine
}

// New derives the scheme's constants, which takes up to a few milliseconds.
func New(c Config) (*Scheme, error) { return newScheme(c, engine.Fastest(), 0.5) }

// newScheme returns a scheme whose faces are the points ∓xi.
func newScheme(c Config, path engine.Path, xi float64) (*Scheme, error) {
	program, err := c.describe(xi)
	if err != nil {
		return nil, err
	}
	return &Scheme{c, path, engine.New(program, path)}, nil
}

func (s *Scheme) check() error {
	if s == nil || s.engine == nil {
		return fault.Invalid("the Scheme or Point is empty; get one from weno.New or Scheme.At")
	}
	return nil
}

// Ghosts returns the number of cells that the scheme reads on each side: r-1 at
// order 2r-1.
func (s *Scheme) Ghosts() int {
	if s == nil {
		return 0
	}
	return s.config.Order / 2
}

// Faces sets lo[i] and hi[i] to the values at the left and right face of cell
// u[i+Ghosts()], seen from inside it. So len(u) = len(lo) + 2·Ghosts(). Either
// lo or hi may be nil, which saves its work. No two slices may overlap.
func (s *Scheme) Faces(lo, hi, u []float64) error { return s.FacesStrided(lo, hi, u, 1) }

// FacesStrided is [Scheme.Faces] with neighbours stride apart, so that
// len(u) = len(lo) + 2·Ghosts()·stride.
func (s *Scheme) FacesStrided(lo, hi, u []float64, stride int) error {
	if err := s.check(); err != nil {
		return err
	}
	if lo != nil && hi != nil && len(lo) != len(hi) {
		return fault.Invalid("lo has %d values and hi has %d; they must be as long, or one of them nil", len(lo), len(hi))
	}
	if err := checkLength("u", u, max(len(lo), len(hi)), s.Ghosts(), stride); err != nil {
		return err
	}
	if overlap(lo, hi) {
		return fault.Invalid("lo and hi overlap; each needs its own memory")
	}
	if overlap(lo, u) || overlap(hi, u) {
		return fault.Invalid("an output overlaps u; it needs its own memory")
	}
	s.engine.Run(lo, hi, u, stride)
	return nil
}

// A Point is a scheme at one point of the cell. Get one from [Scheme.At].
type Point struct {
	pair Scheme // whose faces are the point and its mirror image
	left bool
}

// At returns the scheme for values at xi, from -1/2 at the left face to 1/2 at
// the right, such as a Gauss node. It costs as much as [New].
//
// Negative linear weights are split as Shi, Hu and Shu do; rounding errors then
// grow with the sum of their magnitudes. Where they have a pole, or are so near
// one that this sum passes 1000, the error is [recon.ErrNoWeights]. For cell
// averages at orders 3, 7, 11 and 15, the centre is such a pole. [Linear] needs
// no weights, and works at every point.
func (s *Scheme) At(xi float64) (*Point, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	if !(math.Abs(xi) <= 0.5) {
		return nil, fault.Invalid("xi is %v; it must be from -0.5 to 0.5", xi)
	}
	pair, err := newScheme(s.config, s.path, math.Abs(xi))
	if err != nil {
		return nil, err
	}
	return &Point{*pair, xi < 0}, nil
}

// Values sets v[i] to the value at the point of cell u[i+g], where g is the
// [Scheme.Ghosts] of the scheme that p came from, and len(v) + 2g = len(u).
func (p *Point) Values(v, u []float64) error { return p.ValuesStrided(v, u, 1) }

// ValuesStrided is [Point.Values] with the layout of [Scheme.FacesStrided].
func (p *Point) ValuesStrided(v, u []float64, stride int) error {
	switch {
	case p == nil:
		return new(Scheme).check()
	case p.left:
		return p.pair.FacesStrided(v, nil, u, stride)
	}
	return p.pair.FacesStrided(nil, v, u, stride)
}
