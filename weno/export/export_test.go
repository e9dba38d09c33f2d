package export

import (
	"bytes"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/internal/reference"
)

// specs covers each order with each weighting, and the other settings in turn.
func specs() []weno.Config {
	all := []weno.Config{{Order: 5}}
	for order := 3; order <= weno.MaxOrder; order += 2 {
		for weights := range recon.Linear + 1 {
			i := len(all) + order/2
			all = append(all, weno.Config{Order: order, Weights: weights, Data: weno.Data(1 - i/2%2), Epsilon: []float64{0, 1e-6, 0}[i%3], Power: 1 + i%4})
		}
	}
	return all
}

// cells is how many cells each call computes: enough to enter a vector loop.
const cells = 9

// A harness builds a program that, for each scheme in turn, reads the number of
// lines and then the lines, and prints lo and hi for each.
type harness struct {
	language         string
	probe            []string // succeeds if the tools are there
	extension        string
	head, call, tail string   // of the driver; call takes the name and len(u)
	build            []string // the files follow
	run              []string
}

func harnesses() map[string]harness {
	c := harness{
		"c", []string{"gcc", "--version"}, ".c",
		"#include <stdio.h>\n#include <stddef.h>\nint main(void) { double u[25], lo[9], hi[9]; int lines;\n",
		`void %[1]s(ptrdiff_t, const double *, double *, double *);
		if (scanf("%%d", &lines) != 1) return 1;
		while (lines--) {
			for (int j = 0; j < %[2]d; j++) if (scanf("%%lf", u + j) != 1) return 1;
			%[1]s(9, u, lo, hi);
			for (int j = 0; j < 18; j++) printf("%%.17g\n", j < 9 ? lo[j] : hi[j - 9]);
		}
		`, "return 0; }\n",
		[]string{"gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1", "-o", "driver"}, []string{"./driver"},
	}
	fast := c
	fast.build = []string{"gcc", "-O3", "-march=native", "-ffast-math", "-o", "driver"}
	python := "python3"
	if _, err := os.Stat("/usr/bin/python3"); err == nil && exec.Command(python, "-c", "import numpy").Run() != nil {
		python = "/usr/bin/python3" // where a distribution's NumPy is found
	}
	return map[string]harness{
		"c": c, "c, fast math": fast,
		"fortran": {
			"fortran", []string{"gfortran", "--version"}, ".f90",
			"program driver\ndouble precision :: u(25), lo(9), hi(9)\ninteger :: lines, k\n",
			"read *, lines\ndo k = 1, lines\nread *, u(1:%[2]d)\ncall %[1]s(9, u, lo, hi)\nprint '(es26.17e3)', lo, hi\nend do\n", "end program\n",
			[]string{"gfortran", "-std=f2008", "-Wall", "-Wextra", "-Werror", "-fcheck=bounds", "-o", "driver"}, []string{"./driver"},
		},
		"python": {
			"python", []string{python, "-c", "import numpy"}, ".py",
			"", "from %[1]s import %[1]s\nfor lo, hi in zip(*%[1]s([input().split()[:%[2]d] for _ in range(int(input()))])):\n    print(*lo.tolist(), *hi.tolist())\n", "",
			nil, []string{python, "-W", "error", "driver.py"},
		},
		"go": {
			"go", []string{"go", "version"}, ".go",
			"package main\nimport (\"bufio\"; \"fmt\"; \"os\")\nfunc main() { var u [25]float64; var v [18]float64; var lines int; in := bufio.NewReader(os.Stdin)\n",
			"for fmt.Fscan(in, &lines); lines > 0; lines-- { for j := range u[:%[2]d] { fmt.Fscan(in, &u[j]) }; %[1]s(v[:9], v[9:], u[:%[2]d]); for _, x := range v { fmt.Println(x) } }\n", "}\n",
			[]string{"go", "build", "-o", "driver"}, []string{"./driver"},
		},
	}
}

func TestExportedCodeMatchesExactArithmetic(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles other languages")
	}
	var input bytes.Buffer
	var want, tolerances []float64
	var places []string
	for i, spec := range specs() {
		samples := reference.Samples(uint64(i), cells+spec.Order-1)
		fmt.Fprintln(&input, len(samples))
		faces, err := reference.NewFaces(reference.Config{Order: spec.Order, Fold: 1 - int(spec.Data), Weights: spec.Weights, Power: spec.Power, Epsilon: spec.Epsilon})
		require.NoError(t, err)
		for _, sample := range samples {
			fmt.Fprintln(&input, strings.Trim(fmt.Sprint(sample.U), "[]"))
			for j := range 2 * cells {
				want = append(want, faces[j/cells].Value(sample.U[j%cells:][:spec.Order]))
				tolerances, places = append(tolerances, sample.Tolerance), append(places, fmt.Sprint(spec, sample.Name, j))
			}
		}
	}
	for name, h := range harnesses() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if err := exec.Command(h.probe[0], h.probe[1:]...).Run(); err != nil {
				require.Empty(t, os.Getenv("CI"), "%v: %v", h.probe, err)
				t.Skipf("%v: %v", h.probe, err)
			}
			got := strings.Fields(h.execute(t, input.Bytes()))
			require.Len(t, got, len(want))
			for i, text := range got {
				x, err := strconv.ParseFloat(text, 64)
				require.NoError(t, err)
				require.InDelta(t, want[i], x, tolerances[i], places[i])
			}
		})
	}
}

func (h harness) execute(t *testing.T, input []byte) string {
	dir, driver, files := t.TempDir(), h.head, []string{"driver" + h.extension}
	for i, spec := range specs() {
		name := fmt.Sprint("scheme", i)
		source, err := Source(spec, Options{h.language, name})
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, name+h.extension), source, 0o600))
		driver, files = driver+fmt.Sprintf(h.call, name, cells+spec.Order-1), append(files, name+h.extension)
	}
	require.NoError(t, os.WriteFile(filepath.Join(dir, files[0]), []byte(driver+h.tail), 0o600))
	command := func(args []string) string {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir, cmd.Stdin = dir, bytes.NewReader(input)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%.2000s", out)
		return string(out)
	}
	if h.build != nil {
		command(append(h.build, files...))
	}
	return command(h.run)
}

func TestLayout(t *testing.T) {
	long := strings.Repeat("x", 63)
	for _, spec := range specs() {
		spec.Epsilon = 1.2345678901234567e-100
		source, err := Source(spec, Options{"go", long})
		require.NoError(t, err)
		formatted, err := format.Source(source)
		require.NoError(t, err)
		assert.Equal(t, string(formatted), string(source))

		source, err = Source(spec, Options{"Fortran", long})
		require.NoError(t, err)
		for _, line := range strings.Split(string(source), "\n") {
			assert.LessOrEqual(t, len(line), 132)
		}
	}
}

func TestNames(t *testing.T) {
	spec := weno.Config{Order: 5, Power: 1}
	for language, names := range map[string][]string{
		"c":       {"for", "double", "main", "sin", "fabs", "logf", "y0", "printf", "size_t", "NAN", "_Bool", "pun", "i", "n"},
		"fortran": {"DO", "Subroutine", "_x", "LO", "Beta0", "abs", "cpu_time", "system", "I", "N"},
		"python":  {"lambda", "None", "np", "ValueError", "n"},
		"go":      {"func", "init", "main", "math", "len", "float64", "_", "i"},
	} {
		for _, name := range append(names, "", "5x", "a-b", "a b", "a\n", "é", "x(){}", strings.Repeat("x", 64), "u", "lo", "u0", "tau") {
			source, err := Source(spec, Options{language, name})
			assert.ErrorIs(t, err, recon.ErrInvalid, "%q in %s", name, language)
			assert.Empty(t, source)
		}
		for _, name := range []string{"weno5", "Faces", "reconstruct", "weights", "f", "WENO_Z5", "cell", "shape"} {
			_, err := Source(spec, Options{language, name})
			assert.NoError(t, err, "%q in %s", name, language)
		}
	}
}
