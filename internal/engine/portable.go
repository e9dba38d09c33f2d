package engine

import (
	"math"
	"runtime"

	"github.com/recon/recon/internal/kernel"
)

// fused says that math.FMA is always one instruction here.
const fused = runtime.GOARCH == "arm64" || runtime.GOARCH == "ppc64" || runtime.GOARCH == "ppc64le" ||
	runtime.GOARCH == "riscv64" || runtime.GOARCH == "s390x"

// mulAdd returns a·b + c. Left to itself, the compiler may fuse one sum and not
// its mirror image, so here and elsewhere a product is either fused by name or
// rounded by a conversion.
func mulAdd(a, b, c float64) float64 {
	if fused {
		return math.FMA(a, b, c)
	}
	return float64(a*b) + c
}

// scale returns the power of two that takes x into [2, 4).
func scale(x float64) float64 { return math.Float64frombits(^math.Float64bits(x) & (0x7ff << 52)) }

// block is how many cells interpret works on at a time.
const block = 64

// interpret runs a table.
func interpret(steps []kernel.Step, lo, hi, u []float64, n, stride int, constants []float64) {
	var rows [kernel.MaxRows][block]float64
	var accumulator, sum, splat [block]float64
	for start := 0; start < n; start += block {
		a := accumulator[:min(block, n-start)]
		for at := 0; at < len(steps); at++ {
			step := &steps[at]
			x, y := splat[:], rows[step.Y][:len(a)]
			switch {
			case step.Source == kernel.FromRow:
				x = rows[step.X][:]
			case step.Source == kernel.FromCell:
				x = u[start+int(step.X)*stride:]
			case step.Action == kernel.SetProduct:
				clear(a)
				fallthrough
			case step.Action == kernel.AddProduct:
				at += addProducts(a, steps[at:], &rows, constants) - 1
				continue
			case step.Action.ReadsX():
				for i, c := 0, constants[step.X]; i < block; i++ {
					splat[i] = c
				}
			}
			switch step.Action {
			case kernel.Store:
				copy(y, a)
			case kernel.Load:
				copy(a, x)
			case kernel.StartSum:
				copy(sum[:], x[:len(a)])
			case kernel.AddSquare:
				calculate(kernel.AddProduct, sum[:len(a)], a, a)
			case kernel.AddTimes:
				calculate(kernel.AddProduct, sum[:len(a)], a, x)
			case kernel.TakeSum:
				copy(a, sum[:])
			case kernel.WriteLo:
				copy(lo[start:], a)
			case kernel.WriteHi:
				copy(hi[start:], a)
			default:
				calculate(step.Action, a, x, y)
			}
		}
	}
}

// addProducts runs the commonest step, adding a constant times a row. It takes
// three at once if it can, to spare trips through memory, and returns how many.
func addProducts(a []float64, steps []kernel.Step, rows *[kernel.MaxRows][block]float64, constants []float64) int {
	alike := func(s *kernel.Step) bool { return s.Action == kernel.AddProduct && s.Source == kernel.FromConst }
	c, x := constants[steps[0].X], rows[steps[0].Y][:len(a)]
	if !alike(&steps[1]) || !alike(&steps[2]) { // a table ends with Stop
		for i := range a {
			a[i] = mulAdd(c, x[i], a[i])
		}
		return 1
	}
	d, y := constants[steps[1].X], rows[steps[1].Y][:len(a)]
	e, z := constants[steps[2].X], rows[steps[2].Y][:len(a)]
	for i := range a {
		a[i] = mulAdd(e, z[i], mulAdd(d, y[i], mulAdd(c, x[i], a[i])))
	}
	return 3
}

func calculate(action kernel.Action, a, x, y []float64) {
	x, y = x[:len(a)], y[:len(a)]
	switch action {
	case kernel.AddProduct:
		for i := range a {
			a[i] = mulAdd(x[i], y[i], a[i])
		}
	case kernel.SetProduct:
		for i := range a {
			a[i] = x[i] * y[i]
		}
	case kernel.AddTo:
		for i := range a {
			a[i] += x[i]
		}
	case kernel.SubFrom:
		for i := range a {
			a[i] -= x[i]
		}
	case kernel.MulBy:
		for i := range a {
			a[i] *= x[i]
		}
	case kernel.DivBy:
		for i := range a {
			a[i] /= x[i]
		}
	case kernel.TakeAbs:
		for i := range a {
			a[i] = math.Abs(a[i])
		}
	case kernel.TakeScale:
		for i := range a {
			a[i] = scale(a[i])
		}
	}
}
