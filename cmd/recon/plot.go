package main

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/svg"
)

// maxCurves is the most that a legend can tell apart.
const maxCurves = 42

// A plot is a chart whose curves are yet to be sampled. Its Marks are poles. Its
// range Y is the most to show, and shrinks to fit the curves.
type plot struct {
	svg.Chart
	labels []string
	value  func(curve int, x *big.Rat) *big.Rat // nil at a pole
}

func polynomialPlot(title, variable, name string, over [2]float64, reach float64, labels []string, polys []recon.Poly) *plot {
	return &plot{
		svg.Chart{Title: title, XLabel: variable, YLabel: name + "(" + variable + ")", X: over, Y: [2]float64{-reach, reach}},
		labels, func(curve int, x *big.Rat) *big.Rat { return polys[curve].Eval(x) },
	}
}

// draw samples the curves exactly: in float64, wide stencils lose every digit.
func (p *plot) draw() ([]byte, error) {
	if err := fault.Range("the number of curves to plot", len(p.labels), 1, maxCurves); err != nil {
		return nil, err
	}
	xs := p.abscissae()
	if xs == nil {
		return nil, fault.Limit("cannot plot from %v to %v: float64 cannot resolve that range", p.X[0], p.X[1])
	}
	var heights []float64
	for i, label := range p.labels {
		curve := svg.Curve{Label: label, X: xs}
		for _, x := range xs {
			y := math.NaN()
			if !slices.Contains(p.Marks, x) {
				if exact := p.value(i, new(big.Rat).SetFloat64(x)); exact != nil {
					y, _ = exact.Float64()
					heights = append(heights, min(max(y, p.Y[0]), p.Y[1]))
				}
			}
			curve.Y = append(curve.Y, y)
		}
		p.Curves = append(p.Curves, curve)
	}
	p.Y = svg.Span(heights...)
	if size := p.Y[1] - p.Y[0]; !(size > 1e-300 && size < 1e300) {
		return nil, fault.Limit("cannot plot these curves: their values are past the range of float64")
	}
	p.Title = strings.ReplaceAll(p.Title, "$", "")
	return p.SVG(), nil
}

// abscissae returns where to sample: at the poles, and between them, crowding
// towards each. It returns nil if the range is too wide or narrow for float64.
func (p *plot) abscissae() []float64 {
	width := p.X[1] - p.X[0]
	if !(width < 1e300 && width > 1e-300 && width > 1e-9*math.Abs(p.X[0])) {
		return nil
	}
	// Short fractions keep the exact evaluation quick.
	unit := math.Ldexp(1, math.Ilogb(width)-22)
	var xs []float64
	ends := slices.Concat(p.X[:1], p.Marks, p.X[1:])
	for i, from := range ends[:len(ends)-1] {
		length := ends[i+1] - from
		n := 8 + int(400*length/width)
		xs = append(xs, from)
		for j := range n {
			t := (float64(j) + 0.5) / float64(n)
			if len(p.Marks) > 0 {
				t = (1 - math.Cos(math.Pi*t)) / 2
			}
			if x := math.Round((from+t*length)/unit) * unit; from < x && x < ends[i+1] {
				xs = append(xs, x)
			}
		}
	}
	return append(xs, p.X[1])
}
