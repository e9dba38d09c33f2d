package scheme

import "github.com/recon/recon/weno/internal/program"

// Sum returns the program that adds the input to Hi.
func Sum() *program.Program {
	var b program.Builder
	b.Store(program.Hi, b.Op(program.Add, b.Load(program.Hi), b.Load(program.Input)))
	return b.Finish()
}

// Difference returns the program that sets Hi to the input's second row minus
// its first, times its one Param.
func Difference() *program.Program {
	var b program.Builder
	b.Store(program.Hi, b.Mul(b.Param(new(float64), nil), b.Op(program.Sub, b.Load(program.Input+1), b.Load(program.Input))))
	return b.Finish()
}
