// Package weno reconstructs face values from lines of float64, for the inner
// loop of a solver. Its constants come from the exact package [recon].
//
// Make a [Scheme] once with [New], fill the ghost cells with [FillGhosts], and
// call [Scheme.Faces] for finite volumes, or [Scheme.Derivative] for finite
// differences. [Scheme.At] gives values at other points of the cell.
//
// # Layout
//
// Outputs come first among the arguments. An input holds the cells of the
// output, with ghost cells on each side. Each function has a Strided form, in
// which neighbours lie stride elements apart and every element between them is
// a cell of another line. It serves the other axes of an array, and interleaved
// components, without transposing.
//
// # Guarantees
//
// For data of magnitude 1e-100 to 1e100, face values are finite and within
// 1e-13·max|u| of the same scheme in exact arithmetic. The exception is where
// the scheme itself is ill-conditioned, and a change in the data's last bit
// moves its result as much. That happens to Z weights when Σ c β cancels to
// about the least ε+β, while that is far below the largest β.
//
// Beyond about 1e150, β overflows and the result is NaN. Below about 1e-140,
// the weights become the linear ones. A NaN reaches only the cells whose
// stencil holds it.
//
// Bit for bit, constants are kept, reversed data give mirrored faces, and
// results do not depend on stride, alignment or where a line is cut. So a
// domain can be split among goroutines, or like machines, without changing the
// answer. The AVX2 and AVX-512 paths, chosen at run time, give the same bits as
// each other. The portable path, used on other machines and under the build tag
// purego, is as accurate but may round differently.
//
// Only [New] and [Scheme.At] allocate, and everything is safe for concurrent
// use. A call with bad arguments writes nothing, and returns an error that wraps
// [recon.ErrInvalid], [recon.ErrLimit] or [recon.ErrNoWeights].
package weno
