package main

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"sync"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/notation"
	"github.com/recon/recon/internal/svg"
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/spectrum"
)

// A comparison is what recon spectrum finds.
type comparison struct {
	title     string
	tolerance float64
	schemes   []measurement
	rk3, rk4  float64
	chosen    bool // whether the user chose the samples' wavenumbers
}

type measurement struct {
	Weights    weno.Weights `json:"weights"`
	Samples    []sample     `json:"samples"`
	Resolution float64      `json:"resolution"`
	Overshoot  float64      `json:"overshoot"`

	scheme    *spectrum.Scheme
	fourCells sample // at π/2
}

type sample struct {
	Phi  float64 `json:"phi"`
	Real float64 `json:"real"`
	Imag float64 `json:"imag"`
}

func runSpectrum(a *arguments) (*report, error) {
	configs, phis := a.configs(), a.wavenumbers()
	c := &comparison{tolerance: a.float("tolerance", 0.01), chosen: a.has("wavenumbers")}
	if a.err != nil {
		return nil, a.err
	}
	for _, config := range configs {
		scheme, err := spectrum.New(config)
		if err != nil {
			return nil, err
		}
		c.schemes = append(c.schemes, measurement{Weights: config.Weights, scheme: scheme})
	}
	if err := c.each(func(m *measurement) error { return m.measure(phis, c.tolerance) }); err != nil {
		return nil, err
	}
	if err := c.findCourant(configs[0].Order); err != nil {
		return nil, err
	}
	c.title = fmt.Sprint("Order ", configs[0].Order)
	for _, setting := range [][2]string{{"power", "$p = %v$"}, {"cutoff", "cutoff %v"}, {"monotone", "monotone with $α = %v$"}} {
		if value := a.float(setting[0], 0); value != 0 {
			c.title += ", " + fmt.Sprintf(setting[1], new(page).given(value))
		}
	}
	return &report{data: object{"schemes": c.schemes, "cfl": object{"rk3": c.rk3, "rk4": c.rk4}}, write: c.write, plot: c}, nil
}

// each works on all the schemes at once, and returns the first error in their order.
func (c *comparison) each(work func(*measurement) error) error {
	errs := make([]error, len(c.schemes))
	var group sync.WaitGroup
	for i := range c.schemes {
		group.Add(1)
		go func() {
			defer group.Done()
			errs[i] = work(&c.schemes[i])
		}()
	}
	group.Wait()
	return cmp.Or(errs...)
}

func (m *measurement) measure(phis []float64, tolerance float64) (err error) {
	if m.Resolution, err = m.scheme.Resolution(tolerance); err != nil {
		return err
	}
	if m.Overshoot, err = m.scheme.Overshoot(); err != nil {
		return err
	}
	samples, err := m.sample(append([]float64{math.Pi / 2}, phis...))
	if err == nil {
		m.fourCells, m.Samples = samples[0], samples[1:]
	}
	return err
}

func (m *measurement) sample(phis []float64) ([]sample, error) {
	samples := make([]sample, len(phis))
	for i, phi := range phis {
		z, err := m.scheme.ModifiedWavenumber(phi)
		if err != nil {
			return nil, err
		}
		samples[i] = sample{phi, real(z), imag(z)}
	}
	return samples, nil
}

func (c *comparison) findCourant(order int) error {
	stencil, err := recon.Reconstruction(order/2, order/2)
	if err != nil {
		return err
	}
	linear, err := stencil.ModifiedWavenumber()
	if err != nil {
		return err
	}
	if c.rk3, err = linear.Courant(3); err != nil {
		return err
	}
	c.rk4, err = linear.Courant(4)
	return err
}

func (c *comparison) write(p *page) {
	p.say("%s. The modified wavenumber $Φ(φ)$ is ideally $φ$, which is 1.571 at $π/2$.", c.title)
	var rows [][]string
	for _, m := range c.schemes {
		decimals := max(0, 2-int(math.Log10(m.Resolution)))
		rows = append(rows, []string{p.words(m.Weights.String()), p.measured(m.Resolution, decimals), p.measured(m.Overshoot, 4), p.complex(m.fourCells)})
	}
	p.table([]string{p.words("weights"), p.words("cells per wavelength"), p.words("overshoot"), p.Math("Φ(π/2)")}, rows...)
	p.say("With that many cells or more, $|Φ - φ| ≤ %s φ$. The overshoot is at a jump of 1.\n"+
		"The linear scheme is stable up to Courant number $%s$ with RK3, and $%s$ with RK4.",
		p.given(c.tolerance), p.measured(c.rk3, 5), p.measured(c.rk4, 5))
	if !c.chosen {
		return
	}
	p.say("$Φ$ at the wavenumbers given:")
	header := []string{p.Math("φ")}
	rows = make([][]string, len(c.schemes[0].Samples))
	for i, s := range c.schemes[0].Samples {
		rows[i] = []string{p.given(s.Phi)}
	}
	for _, m := range c.schemes {
		header = append(header, p.words(m.Weights.String()))
		for i, s := range m.Samples {
			rows[i] = append(rows[i], p.complex(s))
		}
	}
	p.table(header, rows...)
}

// given writes a number that the user chose.
func (p *page) given(x float64) string {
	text := strconv.FormatFloat(x, 'g', 6, 64)
	mantissa, _, _ := strings.Cut(text, "e")
	digits := len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "0"))
	return notation.Style{LaTeX: p.LaTeX, Digits: digits}.Number(new(big.Rat).SetFloat64(x))
}

// measured writes x to a number of decimals. --digits may ask for fewer, but no
// more are known.
func (p *page) measured(x float64, decimals int) string {
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	switch shown := len(strings.TrimLeft(strings.Replace(text, ".", "", 1), "-0")); {
	case shown == 0:
		return strings.TrimPrefix(text, "-")
	case p.Digits > 0 && p.Digits < shown:
		return p.Number(new(big.Rat).SetFloat64(x))
	}
	return text
}

func (p *page) complex(s sample) string {
	sign := " - "
	if s.Imag >= 0.0005 {
		sign = " + "
	}
	return p.measured(s.Real, 3) + sign + p.measured(math.Abs(s.Imag), 3) + "i"
}

// draw plots both parts of Φ, at enough wavenumbers to show TENO's corners.
func (c *comparison) draw() ([]byte, error) {
	title, over := strings.ReplaceAll(c.title, "$", ""), [2]float64{0, math.Pi}
	dispersion := svg.Chart{Title: title + ": dispersion", XLabel: "φ", YLabel: "Re Φ", X: over}
	dissipation := svg.Chart{Title: title + ": dissipation", XLabel: "φ", YLabel: "Im Φ", X: over}
	for _, m := range c.schemes {
		samples, err := m.sample(evenWavenumbers(256))
		if err != nil {
			return nil, err
		}
		phis, re, im := []float64{0}, []float64{0}, []float64{0}
		for _, s := range samples {
			phis, re, im = append(phis, s.Phi), append(re, s.Real), append(im, s.Imag)
		}
		dispersion.Curves = append(dispersion.Curves, svg.Curve{Label: m.Weights.String(), X: phis, Y: re})
		dissipation.Curves = append(dissipation.Curves, svg.Curve{Label: m.Weights.String(), X: phis, Y: im})
	}
	for chart, ideal := range map[*svg.Chart][]float64{&dispersion: over[:], &dissipation: {0, 0}} {
		chart.Curves = append(chart.Curves, svg.Curve{Label: "ideal", X: over[:], Y: ideal, Guide: true})
		var heights []float64
		for _, curve := range chart.Curves {
			heights = append(heights, curve.Y...)
		}
		chart.Y = svg.Span(heights...)
	}
	return svg.Stack(&dispersion, &dissipation), nil
}
