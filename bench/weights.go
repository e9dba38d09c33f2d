package main

import (
	"cmp"
	"io"

	"github.com/recon/recon/weno"
)

// raceWeights times the calls that give more than faces, against Faces with the same scheme.
func raceWeights(w io.Writer, dir string) error {
	z5, ao5, plain := weno.Config{Order: 5}, weno.Config{Order: 5, Weights: weno.AO}, (*weno.Scheme).Faces
	c, beta, loRows, hiRows := rows(5, solverCells), rows(3, solverCells), rows(5, solverCells), rows(5, solverCells)
	polynomials := func(s *weno.Scheme, _, _, u []float64) error { return s.Polynomials(c, u, 1) }
	split := func(s *weno.Scheme, lo, hi, u []float64) error {
		return cmp.Or(s.Smoothness(beta, u, 1), s.FacesWith(lo, hi, u, beta, 1))
	}
	jacobian := func(s *weno.Scheme, _, _, u []float64) error { return s.Jacobian(loRows, hiRows, u, 1) }
	return runRaces(w, dir, []race{
		{name: "Polynomials, against Faces with ao", ours: scalar(ao5, polynomials), baseline: scalar(ao5, plain)},
		{name: "Smoothness and FacesWith, against Faces", ours: scalar(z5, split), baseline: scalar(z5, plain), tolerance: 1e-9},
		{name: "Jacobian of both faces, against Faces", ours: scalar(z5, jacobian), baseline: scalar(z5, plain)},
	})
}
