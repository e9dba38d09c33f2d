package main

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPlotUnderAnotherFormatsName(t *testing.T) {
	dir := t.TempDir()
	words := strings.Fields("stencil --left 1 --right 1 --plot")
	for name, noted := range map[string]bool{"a.png": true, "a.svg.pdf": true, "a.SVG": false, "a": false} {
		path, want := filepath.Join(dir, name), ""
		if noted {
			want = fmt.Sprintf("recon: note: %q holds SVG, despite its name; --plot writes no other format\n", path)
		}
		_, stderr, status := invoke(append(words, path)...)
		assert.Zero(t, status)
		assert.Equal(t, want, stderr)
		assert.FileExists(t, path)
	}
}

// A drawing is a plot read back, as a person reads it: by its axes.
type drawing struct {
	Texts []struct {
		X      float64 `xml:"x,attr"`
		Y      float64 `xml:"y,attr"`
		Anchor string  `xml:"text-anchor,attr"`
		Text   string  `xml:",chardata"`
	} `xml:"text"`
	Lines []struct {
		X1     float64 `xml:"x1,attr"`
		X2     float64 `xml:"x2,attr"`
		Y1     float64 `xml:"y1,attr"`
		Dashes string  `xml:"stroke-dasharray,attr"`
		Width  string  `xml:"stroke-width,attr"`
	} `xml:"line"`
	Paths []struct {
		D string `xml:"d,attr"`
	} `xml:"g>path"`
}

func draw(t *testing.T, line string) (d drawing) {
	path := filepath.Join(t.TempDir(), "plot.svg")
	succeed(t, line, "--plot", path)
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NotRegexp(t, "NaN|Inf", string(content))
	require.NoError(t, xml.Unmarshal(content, &d))
	return d
}

func (d drawing) texts() []string {
	return labels(len(d.Texts), func(i int) string { return d.Texts[i].Text })
}

// read converts pixels to values, by the first two numbers on each axis.
func (d drawing) read(px, py float64) (x, y float64) {
	var across, up [][2]float64
	for _, text := range d.Texts {
		if v, err := strconv.ParseFloat(text.Text, 64); err == nil && text.Anchor == "middle" {
			across = append(across, [2]float64{text.X, v})
		} else if err == nil {
			up = append(up, [2]float64{text.Y - 4, v})
		}
	}
	on := func(t [][2]float64, p float64) float64 {
		return t[0][1] + (p-t[0][0])*(t[1][1]-t[0][1])/(t[1][0]-t[0][0])
	}
	return on(across, px), on(up, py)
}

// marks returns the positions of the vertical lines that have a style.
func (d drawing) marks(dashes, width string) (xs []float64) {
	for _, line := range d.Lines {
		if line.X1 == line.X2 && line.Dashes == dashes && line.Width == width {
			x, _ := d.read(line.X1, line.Y1)
			xs = append(xs, x)
		}
	}
	return xs
}

// curve returns the points of a curve of the first chart.
func (d drawing) curve(t *testing.T, i int) (points [][2]float64) {
	for _, pair := range strings.FieldsFunc(d.Paths[i].D, func(r rune) bool { return r == 'M' || r == 'L' }) {
		var px, py float64
		_, err := fmt.Sscan(pair, &px, &py)
		require.NoError(t, err)
		x, y := d.read(px, py)
		points = append(points, [2]float64{x, y})
	}
	require.NotEmpty(t, points)
	return points
}

func TestPlotShowsTheDerivative(t *testing.T) {
	// The middle α of three cell averages is 13/12 - ξ².
	for k, want := range map[int]func(float64) float64{
		0: func(x float64) float64 { return 13.0/12 - x*x }, 1: func(x float64) float64 { return -2 * x },
		2: func(float64) float64 { return -2 }, 1e9: func(float64) float64 { return 0 },
	} {
		for _, point := range draw(t, fmt.Sprint("stencil --left 1 --right 1 --derivative ", k)).curve(t, 1) {
			require.InDelta(t, want(point[0]), point[1], 0.03, k)
		}
	}
	assert.Subset(t, draw(t, "stencil --left 1 --right 1 --derivative 1").texts(), []string{"α′(ξ)", "α′[i+1]"})

	d := draw(t, "stencil --edges 0,1e-200,2e-200,3e-200 --at 0 --derivative 2")
	assert.Contains(t, d.texts(), "α″(x) / 1e400")
	assert.InDelta(t, -2, d.curve(t, 1)[0][1], 0.03)
}

func TestPlotMarksTheEdgesAndThePoint(t *testing.T) {
	for _, c := range []struct {
		line, label string
		edges, at   []float64
	}{
		{"stencil --left 1 --right 0", "ξ = 1/2", []float64{-1.5, -0.5, 0.5}, []float64{0.5}},
		{"stencil --left 1 --right 0 --at 2", "ξ = 2", []float64{-1.5, -0.5, 0.5}, []float64{2}},
		{"stencil --left 1 --right 0 --at 1e300", "ξ (ξ ≈ 1e300 is out of view)", []float64{-1.5, -0.5, 0.5}, nil},
		{"stencil --edges 0,1,3,7 --at 5/2", "x = 5/2", []float64{0, 1, 3, 7}, []float64{2.5}},
		{"error --left 2 --right 2 --at -1/4", "ξ = -1/4", []float64{-0.5, 0.5}, []float64{-0.25}},
		{"weights --left 1 --right 1 --level 1 --at 1/3", "ξ = 1/3", []float64{-0.5, 0.5}, []float64{1.0 / 3}},
	} {
		d := draw(t, c.line)
		assert.Subset(t, d.texts(), []string{c.label, "cell edge"}, c.line)
		assert.InDeltaSlice(t, c.edges, d.marks("1 3", ""), 0.02, c.line)
		require.Len(t, d.marks("", "2.5"), len(c.at), c.line)
		assert.InDeltaSlice(t, c.at, d.marks("", "2.5"), 0.02, c.line)
	}
}
