package reference

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// A Sample is a line of data, and the error that a kernel may make on it.
type Sample struct {
	Name      string
	U         []float64
	Tolerance float64 // 1e-13·max|u|
}

// Samples returns seeded lines of n cells, of each kind that troubles a kernel,
// at magnitudes from 1e-100 to 1e100.
func Samples(seed uint64, n int) []Sample {
	random := rand.New(rand.NewPCG(seed, 0))
	var samples []Sample
	for _, magnitude := range []float64{1, 1e-100, 1e100, math.Pow(10, 200*random.Float64()-100)} {
		phase, at := 7*random.Float64(), float64(random.IntN(n-1))+0.5
		jump := func(x float64) float64 { return math.Copysign(0.5, x-at) }
		for _, kind := range []struct {
			name  string
			value func(x float64) float64
		}{
			{"smooth", func(x float64) float64 { return math.Sin(phase + 0.2*x) }},
			{"noise", func(float64) float64 { return 2*random.Float64() - 1 }},
			{"step", func(x float64) float64 { return 0.5 + jump(x) }},
			{"wave with a jump", func(x float64) float64 { return 0.3*math.Sin(phase+0.1*x) + jump(x) }},
			{"plateau", func(x float64) float64 { return 0.6 + 0.4*math.Copysign(1, math.Abs(x-float64(n/2))-at/2) }},
			{"kink", func(x float64) float64 { return math.Abs(x-at+0.1*phase) / float64(n) }},
			{"offset", func(float64) float64 { return 1 - 1e-9*random.Float64() }},
			{"constant", func(float64) float64 { return 1 - phase/70 }},
		} {
			s := Sample{Name: fmt.Sprintf("%s at %.0e", kind.name, magnitude)}
			for j := range n {
				s.U = append(s.U, magnitude*kind.value(float64(j)))
				s.Tolerance = max(s.Tolerance, 1e-13*math.Abs(s.U[j]))
			}
			samples = append(samples, s)
		}
	}
	return samples
}
