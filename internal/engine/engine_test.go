package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/kernel"
)

// Generated code holds no constants and is chosen by shape, so stale code
// would be passed over. The generator's own test compares it byte for byte.
func TestGeneratedKernelsAreCurrent(t *testing.T) {
	var shapes []uint64
	for _, spec := range kernel.Unrolled() {
		p, err := kernel.Describe(spec)
		require.NoError(t, err)
		if !slices.Contains(shapes, p.Shape()) {
			shapes = append(shapes, p.Shape())
		}
	}
	assert.Equal(t, shapes, unrolledShapes[:], "run go generate ./...")
}

// The assembly checks nothing, so every table must keep within its rows, and
// use only the steps that the assembly has. Each back end must then give the
// very bits of the program, evaluated node by node.
func TestEveryProgram(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	u := make([]float64, kernel.MaxOrder)
	for j := range u {
		u[j] = random.NormFloat64()
	}
	for order := 3; order <= kernel.MaxOrder; order += 2 {
		for weights := range recon.Linear + 1 {
			for power := 1; power <= kernel.MaxPower; power++ {
				for _, xi := range []float64{0.5, 0.0625} { // the second splits its weights
					p, err := kernel.Describe(kernel.Spec{Order: order, Weights: weights, Fold: 1, Power: power, Xi: xi})
					require.NoError(t, err)
					for faces := kernel.Lo; faces <= kernel.Both; faces++ {
						for _, s := range p.Table(faces) {
							limit := map[kernel.Source]int{kernel.FromConst: len(p.Constants), kernel.FromRow: kernel.MaxRows, kernel.FromCell: order}[s.Source]
							readsCell := s.Source == kernel.FromCell && s.Action != kernel.Load && s.Action != kernel.SubFrom
							if int(s.X) >= limit || s.Y >= kernel.MaxRows || readsCell {
								t.Fatalf("order %d, %v, p = %d has the step %v", order, weights, power, s)
							}
						}
					}
					for path := range Fastest() + 1 {
						multiplyAdd := math.FMA
						if path == Portable {
							multiplyAdd = mulAdd
						}
						var got [2]float64
						New(p, path).Run(got[:1], got[1:], u[:order], 1)
						require.Equal(t, evaluate(p, u, multiplyAdd), got, "order %d, %v, p = %d, ξ = %v on %v", order, weights, power, xi, path)
					}
				}
			}
		}
	}
}

func evaluate(p *kernel.Program, u []float64, multiplyAdd func(a, b, c float64) float64) [2]float64 {
	values := make([]float64, len(p.Nodes))
	for i, n := range p.Nodes {
		var x [3]float64
		for j, arg := range n.Args {
			x[j] = values[arg.Index]
		}
		_, exponent := math.Frexp(x[0])
		values[i] = [...]float64{
			kernel.Cell: u[n.Cell], kernel.Const: n.Const, kernel.Add: x[0] + x[1], kernel.Sub: x[0] - x[1],
			kernel.Mul: x[0] * x[1], kernel.Div: x[0] / x[1], kernel.MulAdd: multiplyAdd(x[0], x[1], x[2]),
			kernel.Abs: math.Abs(x[0]), kernel.Scale: math.Ldexp(1, 2-exponent),
		}[n.Op]
	}
	return [2]float64{values[p.Outputs[0].Index], values[p.Outputs[1].Index]}
}
