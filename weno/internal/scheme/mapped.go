package scheme

import "github.com/recon/recon/weno/internal/program"

// mapped is Henrick, Aslam and Powers's g(ω) = ω(d + d² - 3dω + ω²) / (d² + ω(1 - 2d)),
// where ω is Jiang and Shu's weight. With x = ω/d, what multiplies d is
//
//	g/d = x (1 + d(1 + x(x - 3))) / (x + d(1 - 2x)),
//
// which needs no constant but d, and is finite where d is 0.
func mapped() rule {
	r := js()
	r.adapt = func(d *description, s side, w, linear []*node) []*node {
		d.Cut()
		d.Comment([...]string{
			"Henrick's map at the left face, as g/d. Each x is Jiang and Shu's weight over the linear weight d.",
			"The map at the right face.",
		}[s])
		one := d.Number(1, 1)
		norm := program.Named(d.Op(program.Div, one, d.Dot(linear, w)), "%s_norm", s)
		maps := make([]*node, len(w))
		for k := range w {
			d.cutUnlessSmall()
			x := program.Named(d.Mul(w[k], norm), "%s_x%d", s, s.number(k, len(w)))
			above := d.MulAdd(linear[k], d.MulAdd(x, d.Op(program.Sub, x, d.Number(3, 1)), one), one)
			below := d.MulAdd(linear[k], d.MulAdd(d.Number(-2, 1), x, one), x)
			maps[k] = program.Named(d.Op(program.Div, d.Mul(x, above), below), "%s_w%d", s, s.number(k, len(w)))
		}
		return maps
	}
	return r
}
