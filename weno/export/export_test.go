package export

import (
	"encoding/json"
	"go/format"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
	"github.com/recon/recon/weno"
)

func TestBadInput(t *testing.T) {
	good := weno.Config{Order: 5}
	for _, o := range []Options{{Language: -1}, {Language: Go + 1}, {Form: 2}, {Type: 2}, {Package: "p"}, {Language: Python, Package: "p"}, {Language: Fortran, Package: "F"}} {
		o.Name = "f"
		refused(t, good, o)
	}
	for _, c := range []weno.Config{
		{}, {Order: 4}, {Order: 5, Data: 2}, {Order: 5, Weights: 9}, {Order: 3, Weights: weno.TENO}, {Order: 3, Monotone: 4},
		{Order: 5, Cutoff: 1e-5}, {Order: 5, Epsilon: math.NaN()}, {Order: 5, Epsilon: 3.5e38},
	} {
		refused(t, c, Options{Name: "f", Type: Float32})
	}
	_, err := Source(weno.Config{Order: 19}, Options{Name: "f"})
	assert.ErrorIs(t, err, recon.ErrLimit)
}

func TestOptionsAsText(t *testing.T) {
	text, err := json.Marshal(Options{Language: CPP, Form: Cell, Type: Float32, Name: "f"})
	require.NoError(t, err)
	assert.JSONEq(t, `{"Language": "c++", "Form": "cell", "Type": "float32", "Name": "f", "Package": ""}`, string(text))
	for word, language := range map[string]Language{"C": C, "c++": CPP, "cpp": CPP, "F90": Fortran, "fortran": Fortran, "py": Python, "go": Go} {
		var o Options
		require.NoError(t, json.Unmarshal([]byte(`{"Language": "`+word+`", "Form": "Cell", "Type": "float32"}`), &o))
		assert.Equal(t, Options{Language: language, Form: Cell, Type: Float32}, o)
	}
}

func TestLayout(t *testing.T) {
	long := strings.Repeat("x", 63)
	for i, c := range spread() {
		c.Epsilon = 1.2345678901234567e-20
		o := Options{Form: Form(i % 2), Type: Type(i / 2 % 2), Name: long, Package: "p" + long[1:]}
		o.Language = Go
		text := source(t, c, o)
		formatted, err := format.Source([]byte(text))
		require.NoError(t, err)
		assert.Equal(t, string(formatted), text)

		o.Language = Fortran
		for _, line := range strings.Split(source(t, c, o), "\n") {
			assert.LessOrEqual(t, len(line), 132, line)
		}
	}
}

func TestOrderFiveIsReadable(t *testing.T) {
	for language := range Go + 1 {
		for weights := range weno.TENO + 1 {
			for typ := range Float32 + 1 {
				text := source(t, weno.Config{Order: 5, Weights: weights, Monotone: 4}, Options{Language: language, Type: typ, Name: "f"})
				assert.NotRegexp(t, `\bt\d+\b`, text, "a name that means nothing")
				assert.NotRegexp(t, `[ (-]1\.0(f|_wp)? ?\*|[ (]0\.0(f|_wp)? ?\+`, text, "a needless operation")
				assert.NotRegexp(t, `\.\d{3}`, text, "a long decimal")
			}
		}
	}
}
