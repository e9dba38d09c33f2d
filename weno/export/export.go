// Package export writes a WENO scheme as a self-contained function in C or C++,
// Fortran, Python or Go. The function does the arithmetic of package weno, and
// needs nothing from this module. A comment at its head says how to call it and
// how accurate it is, and states the scheme as a paper would.
package export

import (
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/internal/program"
	"github.com/recon/recon/weno/internal/scheme"
)

// Source returns a file that defines the scheme as a function. It takes every
// Config that [weno.New] takes, unless Epsilon overflows the Type. Its errors
// wrap recon.ErrInvalid or recon.ErrLimit.
func Source(c weno.Config, o Options) ([]byte, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if _, err := c.Data.MarshalText(); err != nil {
		return nil, err
	}
	spec, err := scheme.Spec{
		Order: c.Order, Weights: c.Weights, Fold: 1 - int(c.Data), Epsilon: c.Epsilon, Power: c.Power,
		Cutoff: c.Cutoff, Monotone: c.Monotone, Readable: true, Single: o.Type == Float32,
	}.Complete()
	if err != nil {
		return nil, err
	}
	described, err := scheme.New(spec)
	if err != nil {
		return nil, err
	}
	f := newFile(spec, o)
	l := [...]func(*file) language{C: cFamily, CPP: cFamily, Fortran: fortran, Python: python, Go: golang}[o.Language](f)
	if err := l.checkNames(f); err != nil {
		return nil, err
	}
	f.Header, err = header(spec, o, l.usage)
	if err != nil {
		return nil, err
	}
	f.Stages, f.Calls = l.translate(polish(program.Join(described.Faces().Steps...)), f)
	return l.render(f)
}
