package recon

import (
	"math/big"

	"github.com/recon/recon/internal/series"
)

func jsRule() rule { return usualRule(face.js) }

// js takes t_k = (1+x)^p - 1, where 1+x = β_0/β_k.
func (f face) js(power, n int) []series.Series {
	t := f.overBetas(n, func(k int) series.Series { return f.betas[0].Sub(f.betas[k]) })
	for k := range t {
		t[k] = repeat(t[k], power, func(x, y series.Series) series.Series { return x.Mul(y, n).Add(x.Add(y)) })
	}
	return f.normalise(t, n)
}

func mappedRule() rule {
	r := usualRule(face.mapped)
	r.growth = func(c AnalysisConfig) int { return c.Power * ((c.Order+1)/2 + 2) }
	return r
}

// mapped writes the map as d + δ³/(d(1-d) + δ(1-2d)), where δ = ω - d for JS.
func (f face) mapped(power, n int) []series.Series {
	t := f.js(power, n)
	for k, delta := range t {
		d := f.linear[k]
		rest := new(big.Rat).Sub(big.NewRat(1, 1), d)
		divisor := series.Constant(new(big.Rat).Mul(d, rest)).Add(delta.Scale(rest.Sub(rest, d))).Scale(d)
		inverse, _ := divisor.Inverse(n) // it starts with a positive constant
		t[k] = delta.Mul(delta, n).Mul(delta, n).Mul(inverse, n)
	}
	return f.normalise(t, n)
}
