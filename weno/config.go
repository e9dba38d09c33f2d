package weno

import (
	"fmt"
	"strings"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/kernel"
)

// Limits on a [Config].
const (
	MaxOrder = kernel.MaxOrder
	MaxPower = kernel.MaxPower
)

// A Config names a scheme. Only Order must be set.
type Config struct {
	Order   int     // odd, from 3 to MaxOrder
	Weights Weights // Z (the zero value), JS, Mapped or Linear
	Data    Data    // CellAverages (the zero value) or PointValues
	Epsilon float64 // 0 is the limit ε → 0⁺, which has no units and so works at any scale
	Power   int     // p, from 1 to MaxPower; 0 means 2. Linear ignores ε and p.
}

// Weights is the rule for the nonlinear weights. [recon.Weighting] has the
// formulas.
type Weights = recon.Weighting

// The rules for weights.
const (
	Z      Weights = recon.Z      // Borges, Carmona, Costa and Don
	JS     Weights = recon.JS     // Jiang and Shu
	Mapped Weights = recon.Mapped // Henrick, Aslam and Powers
	Linear Weights = recon.Linear // no limiting: oscillates at a jump
)

// Data says what the input's numbers are.
type Data int

// The kinds of data.
const (
	CellAverages Data = iota // means over the cells; also right for [Scheme.Derivative]
	PointValues              // values at the centres, to be interpolated
)

// String returns "average" or "point".
func (d Data) String() string {
	switch d {
	case CellAverages:
		return "average"
	case PointValues:
		return "point"
	}
	return fmt.Sprintf("Data(%d)", int(d))
}

// MarshalText writes d's String. It fails if d is not one of the constants.
func (d Data) MarshalText() ([]byte, error) {
	if d != CellAverages && d != PointValues {
		return nil, fault.Invalid("the data are %d; they must be CellAverages or PointValues", int(d))
	}
	return []byte(d.String()), nil
}

// UnmarshalText reads "average" or "point", in any letter case.
func (d *Data) UnmarshalText(text []byte) error {
	for _, kind := range []Data{CellAverages, PointValues} {
		if strings.EqualFold(string(text), kind.String()) {
			*d = kind
			return nil
		}
	}
	return fault.Invalid("the data are %s; they must be average or point", fault.Quote(string(text)))
}

// describe returns the program for the values at ∓xi.
func (c Config) describe(xi float64) (*kernel.Program, error) {
	if _, err := c.Data.MarshalText(); err != nil {
		return nil, err
	}
	return kernel.Describe(kernel.Spec{Order: c.Order, Weights: c.Weights, Fold: 1 - int(c.Data), Epsilon: c.Epsilon, Power: c.Power, Xi: xi})
}
