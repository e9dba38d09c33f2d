package export

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno"
)

// A torchCase is a scheme's exported files, with what package weno gives on a line.
type torchCase struct {
	Module, Type string // its files are Module_line.py and so on
	Forms        []Form
	U            []float64
	// OwnBranches says that beside a step, a face is within underflow of the limiter's
	// bound, so rounding picks the branch. The exported Jacobian still picks the same.
	OwnBranches bool
	// These have a row for each result, and in it an element for each cell.
	Faces, Jacobian, Beta, Polynomial [][]float64
}

// torchLines returns smooth data, a constant and steps, with a dip whose symmetry makes ties.
// Their values are exact in float32.
func torchLines(size float64) [][]float64 {
	const length = 14
	var lines [][]float64
	for _, value := range []func(x float64) float64{
		func(x float64) float64 { return math.Sin(0.4 + 0.55*x) },
		func(float64) float64 { return 0.75 },
		func(float64) float64 { return 0 },
		func(x float64) float64 { return 0.5 + math.Copysign(0.5, x-6.5) },
		func(x float64) float64 { return math.Sin(0.3*x)/4 + math.Copysign(0.5, 7.5-x) },
		func(x float64) float64 { return min(math.Abs(x-7), 3) / 4 },
	} {
		line := make([]float64, length)
		for j := range line {
			line[j] = size * float64(float32(value(float64(j))))
		}
		lines = append(lines, line)
	}
	return lines
}

// fill sets the results for a line. A method that refuses the scheme leaves zeros.
func (tc *torchCase) fill(t *testing.T, c weno.Config) {
	s, err := weno.New(c)
	require.NoError(t, err)
	rows := func(count int) [][]float64 {
		all := make([][]float64, count)
		for k := range all {
			all[k] = make([]float64, len(tc.U)-c.Order+1)
		}
		return all
	}
	tc.Faces, tc.Jacobian, tc.Beta, tc.Polynomial = rows(2), rows(2*c.Order), rows(s.Indicators()), rows(c.Order)
	require.NoError(t, s.Faces(tc.Faces[0], tc.Faces[1], tc.U))
	require.NoError(t, s.Jacobian(tc.Jacobian[:c.Order], tc.Jacobian[c.Order:], tc.U, 1))
	if slices.Contains(tc.Forms, Split) {
		require.NoError(t, s.Smoothness(tc.Beta, tc.U, 1))
	}
	if slices.Contains(tc.Forms, Polynomial) {
		require.NoError(t, s.Polynomials(tc.Polynomial, tc.U, 1))
	}
}

func TestTorchValuesAndGradients(t *testing.T) {
	if !thorough {
		t.Skip("torch is slow to import; set CI to run it")
	}
	f := newFolder(t)
	var cases []torchCase
	for i, s := range []struct {
		weno.Config
		forms []Form
	}{
		{weno.Config{Order: 5}, []Form{Split}},
		{weno.Config{Order: 7, Epsilon: 1e-6}, []Form{Split}},
		{weno.Config{Order: 5, Weights: weno.TENO}, []Form{Split}},
		{weno.Config{Order: 5, Weights: weno.AO}, []Form{Split, Polynomial}},
		{weno.Config{Order: 7, Weights: weno.AO, Data: weno.PointValues}, []Form{Split, Polynomial}},
		{weno.Config{Order: 3, Weights: weno.JS, Power: 4}, []Form{Split}},
		{weno.Config{Order: 5, Weights: weno.Mapped}, []Form{Split}},
		{weno.Config{Order: 5, Monotone: 4}, []Form{Split}},
		{weno.Config{Order: 5, Weights: weno.Linear, Monotone: 4}, nil},
	} {
		// The sizes are powers of two near the ends of the ranges, which keep the data exact.
		for typ, sizes := range [][]float64{Float64: {1, 0x1p-330, 0x1p330}, Float32: {1, 0x1p-66, 0x1p-39, 0x1p39, 0x1p66}} {
			tc := torchCase{Module: fmt.Sprint("scheme", i, "_", Type(typ)), Type: Type(typ).String()}
			tc.Forms = append([]Form{Line, Cell, Jacobian}, s.forms...)
			for _, form := range tc.Forms {
				f.write(fmt.Sprint(tc.Module, "_", form, ".py"), source(t, s.Config, Options{Language: Python, Form: form, Type: Type(typ), Name: "xp"}))
			}
			for _, size := range sizes {
				tc.OwnBranches = Type(typ) == Float32 && s.Monotone != 0 && size < 1
				for _, tc.U = range torchLines(size) {
					tc.fill(t, s.Config)
					cases = append(cases, tc)
				}
			}
		}
	}
	text, err := json.Marshal(cases)
	require.NoError(t, err)
	f.write("cases.json", string(text))
	f.write("check.py", torchChecks)
	f.run("python3 check.py")
}

const torchChecks = `
import importlib, json
import numpy as np
import torch

torch.set_num_threads(1)

def check(case):
    kind = getattr(torch, case["Type"])
    single = kind == torch.float32
    load = lambda form: importlib.import_module(case["Module"] + "_" + form)
    u = torch.tensor(case["U"], dtype=kind)
    size = max(abs(x) for x in case["U"])
    faces, jacobian = np.array(case["Faces"]), np.array(case["Jacobian"])
    order, n = len(jacobian) // 2, faces.shape[1]
    cells = [u[j:j + n].clone().requires_grad_() for j in range(order)]

    def near(got, want, scale, what, tolerance=2e-5 if single else 1e-12):
        assert all(x.dtype == kind for x in got), what
        got = torch.stack(list(got)).detach().numpy()
        np.testing.assert_allclose(got, want, rtol=0, atol=tolerance * scale, equal_nan=False, err_msg=what)

    def gradients(results):
        return [g for x in results for g in torch.autograd.grad(x.sum(), cells, retain_graph=True)]

    def near_jacobian(got, what):
        near(got, jacobian, max(1, abs(jacobian).max()), what, 1e-4 if single else 1e-10)

    exported = sum(load("jacobian").xp(*cells, xp=torch), ())
    if case["OwnBranches"]:
        jacobian = torch.stack(exported).detach().numpy()
    near_jacobian(exported, "jacobian")

    results = load("cell").xp(*cells, xp=torch)
    near(results, faces, size, "cell")
    near_jacobian(gradients(results), "gradient of cell")

    lines = torch.stack([u, u], dim=1).requires_grad_()
    lo, hi = load("line").xp(lines, axis=0, xp=torch)
    near([lo[:, 1], hi[:, 1]], faces, size, "line")
    want = np.zeros((2, len(u)))
    for j in range(order):
        want[1, j:j + n] += jacobian[order + j]
    near(torch.autograd.grad(hi[:, 1].sum(), lines)[0].T, want, max(1, abs(want).max()), "gradient of line", 1e-4 if single else 1e-10)

    if "split" in case["Forms"] and (not single or size == 0 or 1e-12 < size < 1e12):
        beta = load("split").xp_beta(*cells, xp=torch)
        near(beta, case["Beta"], np.max(case["Beta"]), "beta")
        results = load("split").xp(*cells, beta, xp=torch)
        near(results, faces, size, "split")
        if not case["OwnBranches"]:
            near_jacobian(gradients(results), "gradient of split")

    if "polynomial" in case["Forms"]:
        c = load("polynomial").xp(*cells, xp=torch)
        near(c, case["Polynomial"], max(size, np.abs(case["Polynomial"]).max()), "polynomial")
        ends = [sum(x * xi ** k for k, x in enumerate(c)) for xi in (-0.5, 0.5)]
        near_jacobian(gradients(ends), "gradient of polynomial")

    assert u.tolist() == case["U"] and all(torch.equal(x, u[j:j + n]) for j, x in enumerate(cells))
    for other in torch.float16, torch.float32, torch.float64, torch.int64, torch.complex128:
        if other != kind:
            np.testing.assert_raises(ValueError, load("line").xp, u.to(other), xp=torch)
            np.testing.assert_raises(ValueError, load("cell").xp, *cells[:-1], cells[-1].to(other), xp=torch)

for case in json.load(open("cases.json"), parse_int=float):
    try:
        check(case)
    except AssertionError as error:
        raise SystemExit(f"{case['Module']} on {case['U']}: {error}")
`
