package svg

import (
	"encoding/xml"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestChart(t *testing.T) {
	const text = `</text><b>&"`
	chart := Chart{
		Title: text, X: [2]float64{0, 4}, Y: [2]float64{0, 1},
		Curves: []Curve{{Label: text, X: []float64{0, 1, 2, 3, 4}, Y: []float64{0, 1, math.NaN(), 0.5, math.Inf(1)}}},
	}
	var picture struct {
		Title string   `xml:"title"`
		Texts []string `xml:"text"`
		Path  struct {
			D string `xml:"d,attr"`
		} `xml:"g>path"`
	}
	require.NoError(t, xml.Unmarshal(chart.SVG(), &picture))
	assert.Equal(t, text, picture.Title)
	assert.Subset(t, picture.Texts, []string{text, "0", "0.2", "3.5", "4"})
	assert.Equal(t, "M84.0 384.0L224.0 44.0M504.0 214.0L644.0 -9816.0", picture.Path.D)
}
