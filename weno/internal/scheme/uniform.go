package scheme

import (
	"math/big"
	"slices"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
)

// maxAmplification bounds Σ|d_k|, the factor by which split weights magnify
// rounding errors. It is passed only next to a pole.
const maxAmplification = 1000

// uniform has the constants of the right face, from the exact package. They
// serve the left face too, which sees the data reversed.
type uniform struct {
	forms []form // of the substencils up to the middle one
	exact []exactGroup
}

// An exactGroup holds the numbers of a group.
type exactGroup struct {
	relative bool // the linear weights are divided by the first
	total    *big.Rat
	linear   []*big.Rat
	shares   []*big.Rat
	factors  [][]*big.Rat
}

func newUniform(s *Scheme, stencil recon.Stencil) (*uniform, error) {
	table, err := s.rule.table(stencil, new(big.Rat).SetFloat64(s.spec.Xi))
	if err != nil {
		return nil, err
	}
	u := new(uniform)
	if u.exact, err = s.split(table.Weights); err != nil {
		return nil, err
	}
	for i := range u.exact {
		g := &u.exact[i]
		if s.rule.adapt != nil && s.spec.Single {
			g.shares = g.linear // a difference times one of these could underflow
		}
		if first := g.linear[0]; (s.rule.adapt == nil || g.shares != nil) && first.Sign() != 0 {
			g.linear, g.relative = times(g.linear, new(big.Rat).Inv(first)), true // saves a product
		}
		for k, cells := range s.substencils {
			g.factors = append(g.factors, times(onDifferences(table.Coefficients[k], cells[0]), g.linear[k]))
		}
	}
	for k, matrix := range table.Smoothness[:(len(table.Smoothness)+1)/2] {
		f, err := newForm(matrix, s.substencils[k], s.spec.Fold)
		if err != nil {
			return nil, err
		}
		u.forms = append(u.forms, f)
	}
	return u, nil
}

// split returns the linear weights as one group, or if need be as the two of
// Shi, Hu and Shu.
func (s *Scheme) split(weights []*big.Rat) ([]exactGroup, error) {
	k := slices.IndexFunc(weights, func(x *big.Rat) bool { return x.Sign() <= 0 })
	if k < 0 {
		return []exactGroup{{linear: weights}}, nil
	}
	if !s.rule.splits {
		weight, _ := weights[k].Float64()
		return nil, fault.NoWeights("%v needs positive linear weights, but at ±%v one is %.3g; choose other weights, or a point nearer a face", s.spec.Weights, s.spec.Xi, weight)
	}
	split, err := recon.SplitWeights(weights)
	if err != nil {
		return nil, err
	}
	if size, _ := new(big.Rat).Add(split.PositiveTotal, split.NegativeTotal).Float64(); size/3 > maxAmplification {
		return nil, fault.NoWeights("the linear weights have a pole next to ±%v: their magnitudes sum to %.3g, and the limit is %d", s.spec.Xi, size/3, maxAmplification)
	}
	return []exactGroup{
		{total: split.PositiveTotal, linear: split.Positive},
		{total: new(big.Rat).Neg(split.NegativeTotal), linear: split.Negative},
	}, nil
}

func (u *uniform) groups(d *description, _ side) []group {
	if d.shared != nil {
		return d.shared
	}
	d.shared = make([]group, len(u.exact))
	for i, g := range u.exact {
		if g.total != nil {
			d.shared[i].total = d.rationals(g.total)[0]
		}
	}
	for i, g := range u.exact {
		if d.rule.weight != nil {
			d.shared[i].linear = d.rationals(g.linear...)
			d.shared[i].linear[0].Unit = g.relative
		}
		if g.shares != nil {
			d.shared[i].shares = d.rationals(g.shares...)
		}
		for _, factors := range g.factors {
			d.shared[i].factors = append(d.shared[i].factors, d.rationals(factors...))
		}
	}
	return d.shared
}

// rationals returns Params for exact numbers.
func (d *description) rationals(xs ...*big.Rat) []*node {
	nodes, values := make([]*node, len(xs)), make([]float64, len(xs))
	for i, x := range xs {
		values[i], _ = x.Float64()
		nodes[i] = d.Param(&values[i], x)
	}
	return nodes
}
