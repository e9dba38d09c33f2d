package weno

import (
	"math"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno/internal/engine"
	"github.com/recon/recon/weno/internal/scheme"
)

// A Point is a scheme at one point of the cell. Get one from [Scheme.At].
type Point struct {
	pair Scheme // whose faces are the point and its mirror image
	left bool
}

// At returns the scheme for values at xi, from -1/2 at the left face to 1/2 at
// the right, such as a Gauss node. It costs about as much as [New].
//
// Negative linear weights are split as Shi, Hu and Shu do; rounding errors then
// grow with the sum of their magnitudes. Where they have a pole, or are so near
// one that this sum passes 1000, the error is [recon.ErrNoWeights]. For cell
// averages at orders 3, 7, 11 and 15, the centre is such a pole. [Linear] needs
// no weights, and works at every point. [TENO] needs them positive.
//
// A scheme with a limiter has only its faces, and one on a grid is refused.
func (s *Scheme) At(xi float64) (*Point, error) {
	if err := s.checkUniform("At", "its constants are derived for the faces only"); err != nil {
		return nil, err
	}
	if !(math.Abs(xi) <= 0.5) {
		return nil, fault.Invalid("xi is %v; it must be from -0.5 to 0.5", xi)
	}
	p := &Point{Scheme{spec: s.spec, path: s.path}, xi < 0}
	p.pair.spec.Xi = math.Abs(xi)
	described, err := scheme.New(p.pair.spec)
	if err == nil {
		p.pair.faces, err = engine.New(s.path, described.Passes(scheme.Values)...)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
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
