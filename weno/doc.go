// Package weno reconstructs face values from lines of float64, for the inner
// loop of a solver. Its constants come from the exact package [recon].
//
// Make a [Scheme] once with [New], fill the ghost cells with [FillGhosts], and
// call [Scheme.Faces] for finite volumes, or [Scheme.Derivative] for finite
// differences. [Scheme.At] gives values at other points of the cell.
//
// For a system, [Scheme.Characteristic] reconstructs each wave alone, and
// [Scheme.Bound] and [Scheme.Admit] keep the faces physical. The package knows no
// physics: eigenvectors and pressure are the caller's. [Scheme.On] moves a scheme
// to a stretched or radial grid, and [Scheme.FacesMasked] keeps land out of it.
//
// # Layout
//
// Outputs come first among the arguments. An input holds the cells of the
// output, with ghost cells on each side. With a stride, neighbours lie that many
// elements apart, and every element between them is a cell of another line. That
// serves the other axes of an array, and interleaved components, without
// transposing.
//
// # Guarantees
//
// For data of magnitude 1e-100 to 1e100, face values are finite and within
// 1e-13·max|u| of the same scheme in exact arithmetic; [Scheme.On] has its own
// bound. The exception is where the scheme itself is ill-conditioned, and a change
// in the data's last bit moves its result as much. That happens to Z and TENO
// when τ cancels to about the least ε+β, while that is far below the largest β,
// and to TENO next to its cutoff, where it jumps.
//
// Above that range a result is right or NaN; β overflows from about 1e150. Below
// about 1e-140, the weights become the linear ones. A NaN reaches only the cells
// whose stencil holds it.
//
// Bit for bit, constants are kept, reversed data give mirrored faces on a uniform
// line, and results do not depend on stride, alignment or where a line is cut. So
// a domain can be split among goroutines, or like machines, without changing the
// answer.
//
// Only [New], [Scheme.At], [Scheme.On] and [Scheme.Admit] allocate, and everything
// is safe for concurrent use. A call with bad arguments writes nothing, and returns
// an error that wraps [recon.ErrInvalid], [recon.ErrLimit] or [recon.ErrNoWeights].
//
// # Code paths
//
// The AVX2 and AVX-512 paths, chosen at run time, give the same bits as each
// other. The portable path, used on other machines and under the build tag purego,
// is as accurate but may round differently. The cpu options of the GODEBUG
// environment variable turn paths off: cpu.avx512f=off leaves AVX2, and
// cpu.avx2=off or cpu.all=off leaves the portable path.
package weno
