package weno_test

import (
	"fmt"
	"log"
	"math"

	"github.com/recon/recon/weno"
)

// A jump between cells stays sharp, with no overshoot.
func ExampleScheme_Faces() {
	s, err := weno.New(weno.Config{Order: 5})
	if err != nil {
		log.Fatal(err)
	}
	g := s.Ghosts()
	u := make([]float64, 6+2*g)
	copy(u[g:], []float64{1, 1, 1, 4, 4, 4})
	if err := weno.FillGhosts(u, g, weno.Constant, weno.Constant); err != nil {
		log.Fatal(err)
	}
	lo, hi := make([]float64, 6), make([]float64, 6)
	if err := s.Faces(lo, hi, u); err != nil {
		log.Fatal(err)
	}
	fmt.Println(lo, hi)
	// Output: [1 1 1 4 4 4] [1 1 1 4 4 4]
}

func ExampleScheme_Derivative() {
	s, err := weno.New(weno.Config{Order: 7})
	if err != nil {
		log.Fatal(err)
	}
	const n, dx = 64, 2 * math.Pi / 64
	g := s.Ghosts() + 1
	f, df := make([]float64, n+2*g), make([]float64, n)
	for i := range f {
		f[i] = math.Sin(float64(i-g) * dx)
	}
	if err := s.Derivative(df, f, nil, dx); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.8f %.8f\n", df[8], math.Cos(8*dx))
	// Output: 0.70710678 0.70710678
}

// The averages of x² give its value at the centre, where the weights are
// negative.
func ExampleScheme_At() {
	s, err := weno.New(weno.Config{Order: 5})
	if err != nil {
		log.Fatal(err)
	}
	centre, err := s.At(0)
	if err != nil {
		log.Fatal(err)
	}
	u, v := make([]float64, 7), make([]float64, 3)
	for j := range u {
		u[j] = float64(j*j) + 1.0/12
	}
	if err := centre.Values(v, u); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", v)
	// Output: [4.000000 9.000000 16.000000]
}
