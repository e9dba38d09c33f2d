package recon

import (
	"math/big"
	"slices"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/roots"
	"github.com/recon/recon/internal/zpoly"
)

// A RationalFunction is Num/Den. Those that this package returns have integer
// coefficients, no common factor, and a positive leading coefficient in Den.
type RationalFunction struct {
	Num Poly `json:"num"`
	Den Poly `json:"den"`
}

// Eval returns f(x). Where Den is zero, the error is [ErrNoWeights].
func (f RationalFunction) Eval(x *big.Rat) (*big.Rat, error) {
	if err := checkRat("x", x); err != nil {
		return nil, err
	}
	den := f.Den.Eval(x)
	if den.Sign() == 0 {
		return nil, fault.NoWeights("the function has a pole at %s", x.RatString())
	}
	return den.Quo(f.Num.Eval(x), den), nil
}

// String writes f as "(Num) / (Den)".
func (f RationalFunction) String() string {
	return "(" + f.Num.String() + ") / (" + f.Den.String() + ")"
}

// An Interval is an open interval. A nil end is infinite.
type Interval struct {
	From *Root `json:"from"`
	To   *Root `json:"to"`
}

// String writes the interval as in "(-1/2, ∞)".
func (v Interval) String() string {
	from, to := "-∞", "∞"
	if v.From != nil {
		from = v.From.String()
	}
	if v.To != nil {
		to = v.To.String()
	}
	return "(" + from + ", " + to + ")"
}

// WeightFunctions holds the linear weights as functions of position.
type WeightFunctions struct {
	Functions []RationalFunction `json:"functions"` // σ_k, in lowest terms
	Poles     []Root             `json:"poles"`     // of any σ_k, ascending
	Convex    []Interval         `json:"convex"`    // where every σ_k is positive, ascending
}

// WeightFunctions returns the weights of [Stencil.Weights] as functions of ξ,
// with their poles and the intervals in which all are positive.
func (s Stencil) WeightFunctions(level int) (*WeightFunctions, error) {
	return s.nodes().weightFunctions(level)
}

func (n nodes) weightFunctions(level int) (*WeightFunctions, error) {
	if err := firstError(n.checkLevel(level), checkCells(n.cells(), MaxRootCells, "weight functions")); err != nil {
		return nil, err
	}
	// Each tail is a sum of weights, and each weight a difference of tails, so
	// the two have the same poles.
	tails := n.tails(n.windows(level))
	var poles []roots.Root
	for k := range tails {
		tails[k] = tails[k].lowestTerms()
		poles = append(poles, roots.Isolate(tails[k].den)...)
	}
	poles = roots.Sort(poles)
	w := &WeightFunctions{Poles: newRoots(poles)}
	weights, breaks := differences(tails), slices.Clone(poles)
	for k := range weights {
		weights[k] = weights[k].lowestTerms()
		w.Functions = append(w.Functions, RationalFunction{Poly{num: weights[k].num}, Poly{num: weights[k].den}})
		breaks = append(breaks, roots.Isolate(weights[k].num)...)
	}
	w.Convex = positiveIntervals(weights, roots.Sort(breaks))
	return w, nil
}

func (a ratio) lowestTerms() ratio {
	g := zpoly.GCD(a.num, a.den)
	num, _ := a.num.Quo(g) // a GCD divides
	den, _ := a.den.Quo(g)
	content := num.Content(den.Content(new(big.Int)))
	if den[len(den)-1].Sign() < 0 {
		content.Neg(content)
	}
	return ratio{num.QuoScalar(content), den.QuoScalar(content)}
}

// positiveIntervals returns where all the weights are positive. No sign changes
// between one of their zeros or poles and the next, so one point decides each
// interval.
func positiveIntervals(weights []ratio, breaks []roots.Root) []Interval {
	intervals := []Interval{}
	for i := range len(breaks) + 1 {
		var v Interval
		inside := new(big.Rat)
		if i > 0 {
			v.From = &Root{breaks[i-1]}
			inside.Add(breaks[i-1].Hi, big.NewRat(1, 1))
		}
		if i < len(breaks) {
			v.To = &Root{breaks[i]}
			if inside.Sub(breaks[i].Lo, big.NewRat(1, 1)); i > 0 {
				inside = roots.Midpoint(breaks[i-1].Hi, breaks[i].Lo)
			}
		}
		if !slices.ContainsFunc(weights, func(w ratio) bool { return roots.Sign(w.num, inside) != roots.Sign(w.den, inside) }) {
			intervals = append(intervals, v)
		}
	}
	return intervals
}
