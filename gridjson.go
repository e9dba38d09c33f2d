package recon

import (
	"bytes"
	"encoding/json"
	"math/big"

	"github.com/recon/recon/internal/fault"
)

// MarshalJSON writes Cartesian averages as a bare array of edges, and any other
// grid as one of
//
//	{"edges": […], "geometry": "spherical"}
//	{"edges": […], "data": "point"}
//	{"points": […]}
func (g Grid) MarshalJSON() ([]byte, error) {
	var stored struct {
		Edges    []*big.Rat `json:"edges,omitempty"`
		Points   []*big.Rat `json:"points,omitempty"`
		Geometry Geometry   `json:"geometry,omitempty"`
		Data     string     `json:"data,omitempty"`
	}
	switch {
	case g.data == atPoints:
		stored.Points = g.Points()
	case g.data == atMidpoints:
		stored.Edges, stored.Data = g.Edges(), "point"
	case g.geometry != Cartesian:
		stored.Edges, stored.Geometry = g.Edges(), g.geometry
	default:
		return json.Marshal(g.Edges())
	}
	return json.Marshal(stored)
}

type gridJSON struct {
	Edges, Points []string
	Geometry      Geometry
	Data          string
}

// UnmarshalJSON reads what MarshalJSON writes.
func (g *Grid) UnmarshalJSON(data []byte) error {
	var stored gridJSON
	var into any = &stored.Edges
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		into = &stored
	}
	if ok, err := decodeJSON(data, "a grid", into); !ok {
		return err
	}
	read, err := stored.grid()
	if err == nil {
		*g = read
	}
	return err
}

func (stored gridJSON) grid() (Grid, error) {
	xs, err := parseStored(append(stored.Edges, stored.Points...))
	switch {
	case err != nil:
		return Grid{}, err
	case (stored.Edges == nil) == (stored.Points == nil):
		return Grid{}, fault.Invalid("a grid in JSON needs either the key edges or the key points")
	case stored.Data != "" && stored.Data != "average" && stored.Data != "point":
		return Grid{}, fault.Invalid("the kind of data is %s; it must be average or point", fault.Quote(stored.Data))
	case stored.Points == nil && stored.Data != "point":
		return NewWeightedGrid(xs, stored.Geometry)
	case stored.Data == "average" || stored.Geometry != Cartesian:
		return Grid{}, fault.Invalid("a grid of point values in JSON has no averages, and so no geometry")
	case stored.Points == nil:
		return NewMidpointGrid(xs)
	}
	return NewPointGrid(xs)
}
