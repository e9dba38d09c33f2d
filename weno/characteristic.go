package weno

import (
	"cmp"

	"github.com/recon/recon/weno/internal/engine"
)

// Characteristic reconstructs a system in its characteristic variables, which
// keeps one wave's jump from disturbing the others. It sets the states on the
// left and on the right of each face; either left or right may be nil.
//
// u[c] is component c of m. With g = Ghosts(), face i lies between
// u[c][i+g·stride] and u[c][i+(g+1)·stride], so
// len(u[c]) = len(left[c]) + (2g+1)·stride. At that face,
//
//	wave k      = Σ_c toWaves[k·m+c][i]·u[c]
//	component c = Σ_k fromWaves[c·m+k][i]·wave k
//
// and each wave is reconstructed alone. The caller makes the two matrices
// inverses: they are the left and right eigenvectors of the flux's Jacobian.
// Inputs may share memory, but an output may not overlap any other row.
//
// Rounding errors grow with the sizes of the matrices. A constant state is kept
// bit for bit. If the waves are listed by speed and the matrices mirror exactly,
// so do the results.
func (s *Scheme) Characteristic(left, right, u, toWaves, fromWaves [][]float64, stride int) error {
	n, err := s.checkCharacteristic(left, right, u, toWaves, fromWaves, stride)
	if err != nil {
		return err
	}
	m, g := len(u), s.Ghosts()
	rows := 2*g + 1
	var work []float64
	if (n+8)*(rows+2*m) < 760 { // only the memory in use is cleared
		work = make([]float64, 768)
	} else {
		work = make([]float64, 2304)
	}
	work = engine.Align(work)
	pitch := len(work) / (rows + 2*m) &^ 7
	steps, waves := work[:rows*pitch], work[rows*pitch:]
	for start := 0; start < n; start += pitch {
		count := min(pitch, n-start)
		for k := range m {
			var states [2][]float64
			for side, rows := range [2][][]float64{left, right} {
				if rows != nil {
					states[side] = waves[(2*k+side)*pitch:][:count]
				}
			}
			s.waves.Run(states[0], states[1], s.grid, toWaves[k*m:][:m], u, start, stride, steps, pitch)
		}
		for c, cells := range u {
			var states [2][]float64
			for side, rows := range [2][][]float64{left, right} {
				if rows != nil {
					states[side] = rows[c][start:][:count]
				}
			}
			s.path.Restore(states[0], states[1], cells[start+g*stride:], cells[start+(g+1)*stride:], fromWaves[c*m:][:m], start, waves, pitch)
		}
	}
	return nil
}

// checkCharacteristic returns the number of faces.
func (s *Scheme) checkCharacteristic(left, right, u, toWaves, fromWaves [][]float64, stride int) (n int, err error) {
	if err := cmp.Or(s.check(), checkComponents("u", u)); err != nil {
		return 0, err
	}
	m := len(u)
	switch {
	case len(left) > 0:
		n = len(left[0])
	case len(right) > 0:
		n = len(right[0])
	}
	if left != nil {
		err = checkRows("left", left, m, n)
	}
	if right != nil {
		err = cmp.Or(err, checkRows("right", right, m, n))
	}
	err = cmp.Or(err,
		checkLength("u[0]", u[0], n, 2*s.Ghosts()+1, stride), checkRows("u", u, m, len(u[0])),
		checkRows("toWaves", toWaves, m*m, n), checkRows("fromWaves", fromWaves, m*m, n))
	if err != nil {
		return 0, err
	}
	return n, cmp.Or(s.checkGrid("u[0]", u[0], stride), checkApart(left, right, u, toWaves, fromWaves))
}
