// Package scheme describes each WENO scheme once, as a program.
//
// A scheme works on differences taken towards the centre, and subtracts its
// result from the centre value, so constant data come back unchanged. Reversing
// the data only reverses the list of differences. Mirrored substencils run
// through the same operations, so the two faces then trade places bit for bit.
package scheme

import (
	"cmp"
	"math"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
)

// Limits on a Spec.
const (
	MaxOrder = 17
	MaxPower = 4 // keeps (1/tiny)^p times the data within float64

	greatestMonotone = 100
)

// A Spec names a scheme, and the points ∓Xi whose values are its outputs. Its
// other fields are those of weno.Config.
type Spec struct {
	Order    int
	Weights  recon.Weighting
	Fold     int // 1 for cell averages, 0 for point values
	Epsilon  float64
	Power    int
	Cutoff   float64
	Monotone float64
	Xi       float64
	Single   bool // the program is to run in float32
	Readable bool // people will read it, so β keeps its published unit
}

// Complete checks s, and returns it with its defaults filled in.
func (s Spec) Complete() (Spec, error) {
	if err := fault.Order(s.Order, MaxOrder); err != nil {
		return s, err
	}
	if _, err := s.Weights.MarshalText(); err != nil {
		return s, err
	}
	switch {
	case s.Weights == recon.AO:
		return s, fault.Invalid("there are no float64 kernels for ao weights")
	case !(s.Epsilon >= 0) || math.IsInf(s.Epsilon, 1):
		return s, fault.Invalid("epsilon is %v; it must be finite and at least 0", s.Epsilon)
	case s.Single && math.IsInf(float64(float32(s.Epsilon)), 1):
		return s, fault.Invalid("epsilon is %v, which overflows float32; it must be at most 3.4e38", s.Epsilon)
	case s.Monotone == 0:
	case !(1 <= s.Monotone && s.Monotone <= greatestMonotone):
		return s, fault.Invalid("the limiter's α, monotone, is %v; it must be from 1 to %d, or 0 for no limiter", s.Monotone, greatestMonotone)
	case s.Order < 5:
		return s, fault.Invalid("order is %d; the monotone limiter needs order 5 or more", s.Order)
	case s.Xi != 0.5:
		return s, fault.Invalid("the monotone limiter is defined only at the faces, ±0.5; for the point ±%v, use a scheme without it", s.Xi)
	}
	return s.rule().complete(s)
}

// completePower completes a Spec whose weights take a power and no cutoff.
func completePower(s Spec) (Spec, error) {
	if s.Cutoff != 0 {
		return s, fault.Invalid("cutoff is %v, but %v weights take none; it is for teno", s.Cutoff, s.Weights)
	}
	s.Power = cmp.Or(s.Power, 2)
	return s, fault.Range("the power p", s.Power, 1, MaxPower)
}

// Lower returns the scheme that stands in for s at a lower order, beside a wall.
func (s Spec) Lower(order int) Spec {
	if order == 3 && (s.Weights == recon.TENO || s.Monotone != 0) {
		return Spec{Order: order, Weights: recon.Z, Fold: s.Fold, Epsilon: s.Epsilon, Power: 2, Xi: s.Xi}
	}
	s.Order = order
	return s
}
