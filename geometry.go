package recon

import "github.com/recon/recon/internal/enum"

// A Geometry says how a cell's average is weighted along the coordinate r.
type Geometry int

// The geometries. The value of each is the power of r in its weight.
const (
	Cartesian   Geometry = iota // ∫ h dr / ∫ dr
	Cylindrical                 // ∫ h r dr / ∫ r dr
	Spherical                   // ∫ h r² dr / ∫ r² dr
)

func geometryNames() enum.Names[Geometry] {
	return enum.Names[Geometry]{What: "the geometry", Words: []string{"cartesian", "cylindrical", "spherical"}}
}

// String returns "cartesian", "cylindrical" or "spherical".
func (g Geometry) String() string { return geometryNames().String(g) }

// MarshalText writes g's String. It fails if g is not one of the constants.
func (g Geometry) MarshalText() ([]byte, error) { return geometryNames().Marshal(g) }

// UnmarshalText reads what MarshalText writes, in any letter case.
func (g *Geometry) UnmarshalText(text []byte) error { return geometryNames().Unmarshal(g, text) }
