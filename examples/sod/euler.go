package main

import "math"

const gamma = 1.4

// A state is an ideal gas in primitive variables.
type state struct{ density, velocity, pressure float64 }

func primitive(q [3]float64) state {
	return state{q[0], q[1] / q[0], (gamma - 1) * (q[2] - q[1]*q[1]/q[0]/2)}
}

func (s state) conserved() [3]float64 {
	return [3]float64{s.density, s.density * s.velocity, s.pressure/(gamma-1) + s.density*s.velocity*s.velocity/2}
}

func (s state) sound() float64 { return math.Sqrt(gamma * s.pressure / s.density) }

// hllc returns the flux between two states, by the approximate Riemann solver
// of Toro, Spruce and Speares.
func hllc(l, r state) [3]float64 {
	slow, fast := min(l.velocity-l.sound(), r.velocity-r.sound()), max(l.velocity+l.sound(), r.velocity+r.sound())
	massL, massR := l.density*(slow-l.velocity), r.density*(fast-r.velocity)
	contact := (r.pressure - l.pressure + massL*l.velocity - massR*r.velocity) / (massL - massR)
	s, wave, mass := l, slow, massL // upwind of the contact
	if contact < 0 {
		s, wave, mass = r, fast, massR
	}
	q := s.conserved()
	flux := [3]float64{q[1], q[1]*s.velocity + s.pressure, (q[2] + s.pressure) * s.velocity}
	if slow < 0 && fast > 0 { // the face lies behind that side's wave
		for k, x := range [3]float64{1, contact, q[2]/s.density + (contact-s.velocity)*(contact+s.pressure/mass)} {
			flux[k] += wave * (x*mass/(wave-contact) - q[k])
		}
	}
	return flux
}

// exact solves Sod's problem: a rarefaction, a contact and a shock from x = 1/2.
func exact(x, t float64) state {
	const mu = (gamma - 1) / (gamma + 1)
	l, r := state{1, 0, 1}, state{0.125, 0, 0.1}
	// The velocity behind each wave, if the pressure there is p.
	behindFan := func(p float64) float64 {
		return 2 * l.sound() / (gamma - 1) * (1 - math.Pow(p/l.pressure, (gamma-1)/(2*gamma)))
	}
	behindShock := func(p float64) float64 {
		return (p - r.pressure) * math.Sqrt((1-mu)/(r.density*(p+mu*r.pressure)))
	}
	p, above := r.pressure, l.pressure
	for range 60 {
		if mid := (p + above) / 2; behindShock(mid) < behindFan(mid) {
			p = mid
		} else {
			above = mid
		}
	}
	u, shocked := behindFan(p), r.density*(p+mu*r.pressure)/(r.pressure+mu*p)
	switch speed := (x - 0.5) / t; {
	case speed > u*shocked/(shocked-r.density):
		return r
	case speed > u:
		return state{shocked, u, p}
	default:
		v := min(max((1-mu)*(l.sound()+speed), 0), u)
		c := 1 - (gamma-1)/2*v/l.sound()
		return state{l.density * math.Pow(c, 2/(gamma-1)), v, l.pressure * math.Pow(c, 2*gamma/(gamma-1))}
	}
}
