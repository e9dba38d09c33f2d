package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno/internal/program"
	"github.com/recon/recon/weno/internal/scheme"
)

// Every back end must give the very bits of each program, evaluated node by node.
func TestEveryProgram(t *testing.T) {
	t.Logf("the fastest path here is %v", Fastest())
	const cells, pitch = 19, 23
	random := rand.New(rand.NewPCG(1, 1))
	numbers := func(n int, draw func() float64) []float64 {
		xs := make([]float64, n)
		for i := range xs {
			xs[i] = draw()
		}
		return xs
	}
	u, faces := numbers(scheme.MaxOrder*pitch, random.NormFloat64), numbers(2*cells, random.NormFloat64)
	count := 0
	require.NoError(t, scheme.Catalog(func(e scheme.Entry) {
		if count++; testing.Short() && count%11 != 0 {
			return
		}
		sources := e.Passes[0].Params
		params := make([][]float64, cells)
		for i := range params {
			if params[i] = numbers(len(sources), random.Float64); !e.OnGrid {
				for slot, source := range sources {
					params[i][slot] = *source
				}
			}
		}
		for path := range Fastest() + 1 {
			if e.Projects && path != Portable {
				continue // its input is a system; package weno compares it with the other routines
			}
			k, err := New(path, e.Passes...)
			require.NoError(t, err, e.Name)
			var grid *Grid
			if e.OnGrid {
				grid = NewGrid(path, len(sources), cells)
				for i, values := range params {
					for slot, x := range values {
						*sources[slot] = x
					}
					grid.Set(i, sources)
				}
			}
			got, want := slices.Clone(faces), slices.Clone(faces)
			k.RunOn(grid, 0, 1, got[:cells], got[cells:], u, pitch)
			for i := range cells {
				lines := []*float64{&want[i], &want[cells+i]}
				for j := range scheme.MaxOrder {
					lines = append(lines, &u[i+j*pitch])
				}
				for _, pass := range e.Passes {
					evaluate(pass, lines, params[i], path)
				}
			}
			if count > 3 && !e.Projects && random.IntN(2) == 0 { // a scheme, with each face alone
				clear(got)
				k.RunOn(grid, 0, 1, got[:cells], nil, u, pitch)
				k.RunOn(grid, 0, 1, nil, got[cells:], u, pitch)
			}
			if !slices.EqualFunc(got, want, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }) {
				t.Fatalf("entry %d, %s, on %v:\n%v\n%v", count, e.Name, path, got, want)
			}
		}
	}))
}

func evaluate(p *program.Program, lines []*float64, params []float64, path Path) {
	multiplyAdd := math.FMA
	if path == Portable {
		multiplyAdd = mulAdd
	}
	values := make(map[*program.Node]float64, len(p.Nodes))
	for _, n := range p.Nodes {
		var x [4]float64
		for j, arg := range n.Args {
			x[j] = values[arg]
		}
		switch n.Op {
		case program.Param:
			values[n] = params[n.Slot]
		case program.Store:
			*lines[n.Line] = x[0]
		default:
			_, exponent := math.Frexp(x[0])
			values[n] = [...]float64{
				program.Load: *lines[n.Line], program.Const: n.Value, program.Alias: x[0],
				program.Add: x[0] + x[1], program.Sub: x[0] - x[1], program.Mul: x[0] * x[1], program.Div: x[0] / x[1],
				program.MulAdd: multiplyAdd(x[0], x[1], x[2]), program.MulSub: multiplyAdd(x[0], x[1], -x[2]),
				program.Min: ifLess(x[0], x[1], x[0], x[1]), program.Max: ifLess(x[1], x[0], x[0], x[1]),
				program.IfLess: ifLess(x[0], x[1], x[2], x[3]), program.Abs: math.Abs(x[0]), program.Scale: math.Ldexp(1, 2-exponent),
			}[n.Op]
		}
	}
}

func TestFastestReadsTheEnvironment(t *testing.T) {
	if os.Getenv("GODEBUG") == "cpu.avx2=off" {
		fmt.Println("path:", Fastest())
		return
	}
	if Fastest() == Portable {
		t.Skip("there is no path to turn off")
	}
	child := exec.Command(os.Args[0], "-test.run", "^TestFastestReadsTheEnvironment$")
	child.Env = append(os.Environ(), "GODEBUG=cpu.avx2=off")
	out, err := child.Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "path: portable")
}
