// This file is the whole solver. Copy it into a module of your own, and call
// solve.

package main

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/recon/recon/weno"
)

const (
	gamma   = 1.4
	courant = 0.8 // for the sum of the speeds along both axes
	corner  = 0.8 // the quadrants meet at x = y = corner, in the unit square
)

// A state is an ideal gas in primitive variables. u is the velocity along the
// line in hand, and v across it.
type state struct{ density, u, v, pressure float64 }

// A field holds the density, the two momenta and the energy, each in a slice.
// In the square, cell (i, j) is at j*n+i.
type field [4][]float64

// initial is Lax and Liu's configuration 3: four shocks.
func initial(x, y float64) state {
	switch {
	case x > corner && y > corner:
		return state{1.5, 0, 0, 1.5}
	case y > corner:
		return state{0.5323, 1.206, 0, 0.3}
	case x > corner:
		return state{0.5323, 0, 1.206, 0.3}
	}
	return state{0.138, 1.206, 1.206, 0.029}
}

func (q *field) at(i int) state {
	density, u, v := q[0][i], q[1][i]/q[0][i], q[2][i]/q[0][i]
	return state{density, u, v, (gamma - 1) * (q[3][i] - density*(u*u+v*v)/2)}
}

func (s state) kinetic() float64 { return (s.u*s.u + s.v*s.v) / 2 }
func (s state) energy() float64  { return s.pressure/(gamma-1) + s.density*s.kinetic() }
func (s state) sound() float64   { return math.Sqrt(gamma * s.pressure / s.density) }

// hllc returns the flux between two states, by the approximate Riemann solver
// of Toro, Spruce and Speares.
func hllc(l, r state) (mass, along, across, energy float64) {
	soundL, soundR := l.sound(), r.sound()
	slow, fast := min(l.u-soundL, r.u-soundR), max(l.u+soundL, r.u+soundR)
	sweptL, sweptR := l.density*(slow-l.u), r.density*(fast-r.u)
	contact := (r.pressure - l.pressure + (sweptL*l.u - sweptR*r.u)) / (sweptL - sweptR)
	s, wave, swept := l, slow, sweptL // upwind of the contact
	if contact < 0 {
		s, wave, swept = r, fast, sweptR
	}
	e := s.energy()
	if slow < 0 && fast > 0 { // the face lies behind that side's wave
		behind := state{swept / (wave - contact), contact, s.v, s.pressure + swept*(contact-s.u)}
		e = (e*(wave-s.u) + behind.pressure*contact - s.pressure*s.u) / (wave - contact)
		s = behind
	}
	mass = s.density * s.u
	return mass, mass*s.u + s.pressure, mass * s.v, (e + s.pressure) * s.u
}

// setWaves sets the matrices of face i to the left and right eigenvectors at s,
// for the waves u-c, entropy, shear and u+c.
func setWaves(to, from [][]float64, i int, s state) {
	u, v, c, kinetic := s.u, s.v, s.sound(), s.kinetic()
	a, b, enthalpy := 0.5/c, (gamma-1)/(2*c*c), c*c/(gamma-1)+kinetic
	to[0][i], to[1][i], to[2][i], to[3][i] = b*kinetic+a*u, -b*u-a, -b*v, b
	to[4][i], to[5][i], to[6][i], to[7][i] = 1-2*b*kinetic, 2*b*u, 2*b*v, -2*b
	to[8][i], to[9][i], to[10][i], to[11][i] = -v, 0, 1, 0
	to[12][i], to[13][i], to[14][i], to[15][i] = b*kinetic-a*u, -b*u+a, -b*v, b
	from[0][i], from[1][i], from[2][i], from[3][i] = 1, 1, 0, 1
	from[4][i], from[5][i], from[6][i], from[7][i] = u-c, u, 0, u+c
	from[8][i], from[9][i], from[10][i], from[11][i] = v, v, 1, v
	from[12][i], from[13][i], from[14][i], from[15][i] = enthalpy-u*c, kinetic, v, enthalpy+u*c
}

func rows(count, length int) [][]float64 {
	r := make([][]float64, count)
	for i := range r {
		r[i] = make([]float64, length)
	}
	return r
}

func newField(length int) field { return field(rows(4, length)) }

// A worker has room for one line of n cells.
type worker struct {
	scheme             *weno.Scheme
	n                  int
	line               field // with ghost cells
	left, right, flux  field // by face
	toWaves, fromWaves [][]float64
}

// sweep sets gain to the flux in less the flux out, along the line of cells
// first, first+stride, … of q.
func (w *worker) sweep(gain, q field, first, stride int) error {
	g := w.scheme.Ghosts()
	for c, line := range w.line {
		for i := range w.n {
			line[g+1+i] = q[c][first+i*stride]
		}
		if err := weno.FillGhosts(line, g+1, weno.Constant, weno.Constant); err != nil {
			return err
		}
	}
	for i, l := 0, w.line.at(g); i <= w.n; i++ {
		r := w.line.at(i + g + 1)
		setWaves(w.toWaves, w.fromWaves, i, state{(l.density + r.density) / 2, (l.u + r.u) / 2, (l.v + r.v) / 2, (l.pressure + r.pressure) / 2})
		l = r
	}
	if err := w.scheme.Characteristic(w.left[:], w.right[:], w.line[:], w.toWaves, w.fromWaves, 1); err != nil {
		return err
	}
	for i := range w.n + 1 {
		w.flux[0][i], w.flux[1][i], w.flux[2][i], w.flux[3][i] = hllc(w.left.at(i), w.right.at(i))
	}
	for c, flux := range w.flux {
		for i := range w.n {
			gain[c][first+i*stride] = flux[i] - flux[i+1]
		}
	}
	return nil
}

// eachLine shares the lines from 0 to n-1 among the workers, and waits for them.
func eachLine(workers []worker, do func(w *worker, line int) error) error {
	errs := make([]error, len(workers))
	var group sync.WaitGroup
	for k := range workers {
		group.Add(1)
		go func() {
			defer group.Done()
			w := &workers[k]
			for line := k * w.n / len(workers); line < (k+1)*w.n/len(workers) && errs[k] == nil; line++ {
				errs[k] = do(w, line)
			}
		}()
	}
	group.Wait()
	return errors.Join(errs...)
}

// step advances q by dt = ratio·dx, with Shu and Osher's third-order Runge–Kutta
// method. A column goes through the same code as a row, with its momenta
// swapped, and the two gains meet in one sum. So a flow that is symmetric about
// the diagonal stays so, bit for bit.
func step(workers []worker, q, start, gainX, gainY field, ratio float64) error {
	swapped := func(q field) field { return field{q[0], q[2], q[1], q[3]} }
	for c := range q {
		copy(start[c], q[c])
	}
	for _, share := range []float64{1, 1.0 / 4, 2.0 / 3} {
		if err := eachLine(workers, func(w *worker, line int) error {
			return errors.Join(w.sweep(gainX, q, line*w.n, 1), w.sweep(swapped(gainY), swapped(q), line, w.n))
		}); err != nil {
			return err
		}
		_ = eachLine(workers, func(w *worker, row int) error { // cannot fail
			for c := range q {
				for k := row * w.n; k < (row+1)*w.n; k++ {
					q[c][k] = start[c][k] + share*(q[c][k]-start[c][k]+ratio*(gainX[c][k]+gainY[c][k]))
				}
			}
			return nil
		})
	}
	return nil
}

// fastest returns the largest sum of the wave speeds along both axes. It is NaN
// if a pressure has turned negative.
func (q *field) fastest() (speed float64) {
	for k := range q[0] {
		s := q.at(k)
		speed = max(speed, math.Abs(s.u)+math.Abs(s.v)+2*s.sound())
	}
	return speed
}

// solve returns the means of n×n cells at the end time, and calls progress after
// each step. It works axis by axis, with one flux for a face, which is of second
// order where the flow is not linear.
func solve(config weno.Config, n, goroutines int, endTime float64, progress func(t float64)) (field, error) {
	scheme, err := weno.New(config)
	if err != nil {
		return field{}, err
	}
	workers := make([]worker, min(goroutines, n))
	for k := range workers {
		workers[k] = worker{
			scheme: scheme, n: n, line: newField(n + 2*(scheme.Ghosts()+1)),
			left: newField(n + 1), right: newField(n + 1), flux: newField(n + 1),
			toWaves: rows(16, n+1), fromWaves: rows(16, n+1),
		}
	}
	dx := 1 / float64(n)
	q, start, gainX, gainY := newField(n*n), newField(n*n), newField(n*n), newField(n*n)
	for k := range n * n {
		s := initial((float64(k%n)+0.5)*dx, (float64(k/n)+0.5)*dx)
		q[0][k], q[1][k], q[2][k], q[3][k] = s.density, s.density*s.u, s.density*s.v, s.energy()
	}
	for t, speed := 0.0, q.fastest(); t < endTime; {
		dt := min(courant*dx/speed, endTime-t)
		if err := step(workers, q, start, gainX, gainY, dt/dx); err != nil {
			return field{}, err
		}
		if t, speed = t+dt, q.fastest(); math.IsNaN(speed) {
			return field{}, fmt.Errorf("a density or a pressure turned negative before t = %.3g", t)
		}
		progress(t)
	}
	return q, nil
}
