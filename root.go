package recon

import (
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/roots"
	"github.com/recon/recon/internal/zpoly"
)

// A Root is a real root of a polynomial, held exactly: a pole, the end of an
// interval, or a Gauss node. It is immutable. The zero value is the number 0.
type Root struct {
	isolated roots.Root
}

// working returns a copy for narrowing.
func (r Root) working() *roots.Root {
	if r.isolated.Poly == nil {
		r.isolated = roots.Rational(new(big.Rat))
	}
	return &r.isolated
}

func newRoots(isolated []roots.Root) []Root {
	z := make([]Root, len(isolated))
	for i, r := range isolated {
		z[i] = Root{r}
	}
	return z
}

// Float64 returns the float64 nearest to r.
func (r Root) Float64() float64 { return r.working().Float64() }

// Rat returns r and true if r is rational, and otherwise nil and false.
func (r Root) Rat() (*big.Rat, bool) {
	x := r.working().Rat()
	if x == nil {
		return nil, false
	}
	return new(big.Rat).Set(x), true
}

// Round returns r correctly rounded to a number of significant decimal digits.
func (r Root) Round(digits int) (*big.Rat, error) {
	if err := fault.Range("digits", digits, 1, MaxDigits); err != nil {
		return nil, err
	}
	return r.working().Round(zpoly.Of(0, 1), zpoly.Of(1), digits), nil
}

// String writes a rational root as a fraction, and any other as its Float64.
func (r Root) String() string {
	if x, ok := r.Rat(); ok {
		return x.RatString()
	}
	return strconv.FormatFloat(r.Float64(), 'g', -1, 64)
}

type rootJSON struct {
	Polynomial Poly     `json:"polynomial"`
	Interval   []string `json:"interval"`
}

// MarshalJSON writes an object with a polynomial, and an interval in which r is
// its only root.
func (r Root) MarshalJSON() ([]byte, error) {
	w := r.working()
	return json.Marshal(rootJSON{Poly{num: w.Poly}, []string{w.Lo.RatString(), w.Hi.RatString()}})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (r *Root) UnmarshalJSON(data []byte) error {
	var stored rootJSON
	if ok, err := decodeJSON(data, "a root", &stored); !ok {
		return err
	}
	ends, err := parseStored(stored.Interval)
	if err != nil {
		return err
	}
	if len(ends) != 2 || stored.Polynomial.Degree() < 1 {
		return fault.Invalid("a root in JSON needs a polynomial that is not constant, and an interval with two ends")
	}
	if err := fault.Range("the degree", stored.Polynomial.Degree(), 1, MaxDegree); err != nil {
		return err
	}
	read := roots.Root{Poly: stored.Polynomial.num, Lo: ends[0], Hi: ends[1]}
	if !read.Isolates() {
		return fault.Invalid("the interval from %s to %s does not isolate a root of its polynomial", frac.Decimal(ends[0], 17), frac.Decimal(ends[1], 17))
	}
	r.isolated = read
	return nil
}

// AlphaRoots returns the roots of each polynomial of [Stencil.Alpha], in
// ascending order. For folds 0 and 1, each has M of them (section 6.1).
func (s Stencil) AlphaRoots() ([][]Root, error) {
	if err := checkCells(s.Cells(), MaxRootCells, "roots"); err != nil {
		return nil, err
	}
	z := make([][]Root, s.Cells())
	for i, alpha := range s.Alpha() {
		z[i] = newRoots(roots.Isolate(alpha.num))
	}
	return z, nil
}

// GaussLegendre returns the n ≥ 1 Gauss–Legendre nodes of the cell
// -1/2 ≤ ξ ≤ 1/2, in ascending order.
func GaussLegendre(n int) ([]Root, error) {
	if err := fault.Range("the number of nodes", n, 1, MaxNodes); err != nil {
		return nil, err
	}
	return rodrigues(n, n), nil
}

// GaussLobatto returns the n ≥ 2 Gauss–Lobatto nodes of the cell, in ascending
// order. The first and last are its faces.
func GaussLobatto(n int) ([]Root, error) {
	if err := fault.Range("the number of nodes", n, 2, MaxNodes); err != nil {
		return nil, err
	}
	return rodrigues(n-1, n-2), nil
}

// rodrigues returns the roots of the k-th derivative of (4ξ²-1)^n.
func rodrigues(n, k int) []Root {
	p := zpoly.Of(1)
	for range n {
		p = p.Mul(zpoly.Of(-1, 0, 4))
	}
	return newRoots(roots.Isolate(p.Derivative(k)))
}
