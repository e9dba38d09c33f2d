package engine

import (
	"math"
	"runtime"
	"unsafe"

	"github.com/recon/recon/weno/internal/program"
)

// A block is what a portable routine works on.
type block struct {
	*call
	start, n  int
	scratch   []float64
	operands  []uint32
	constants []float64
	params    []float64
}

func (k *Kernel) runPortable(c *call) {
	b := block{call: c}
	switch need := k.rows * c.n; { // only the memory in use is cleared
	case need == 0:
	case need <= scratchValues/8:
		b.scratch = make([]float64, scratchValues/8)
	default:
		b.scratch = make([]float64, scratchValues)
	}
	params := unsafe.Slice(c.params, (c.n-1)*c.paramStep+k.slots)
	for ; b.start < c.n; b.start += k.block {
		b.n = min(k.block, c.n-b.start)
		for step := c.steps; ; step = step[step[1]:] {
			b.operands, b.constants, b.params = step[stepHeader:], k.constants[step[2]/8:], params[b.start*c.paramStep+int(step[3]/8):]
			if b.run(step[0]); step[1] == 0 {
				break
			}
		}
	}
}

func (b *block) row(operand int) []float64 { return b.scratch[int(b.operands[operand]>>16/8)*b.n:] }

func (b *block) line(operand int) []float64 {
	from, skip := b.u, b.start
	switch line := program.Line(b.operands[operand]); line {
	case program.Lo:
		from = b.lo
	case program.Hi:
		from = b.hi
	default:
		skip += int(line-program.Input) * b.pitch
	}
	if from == nil {
		return nil
	}
	return unsafe.Slice(advance(from, skip), b.n)
}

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

func mulSub(a, b, c float64) float64 {
	if fused {
		return math.FMA(a, b, -c)
	}
	return float64(a*b) - c
}

// lesser and greater differ from min and max for NaN and for zeros.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func ifLess(a, b, x, y float64) float64 {
	if a < b {
		return x
	}
	return y
}

func scale(x float64) float64 { return math.Float64frombits(^math.Float64bits(x) & (0x7ff << 52)) }
