package main

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/notation"
)

// A scheme is a WENO scheme at one or more points.
type scheme struct {
	setting
	points []*big.Rat
	tables []*recon.Table
	splits []*recon.Split // nil where no weight is negative
	digits int            // to which the points, coefficients and weights are rounded, or 0
	z      []*big.Rat
	zPower int
}

func runWENO(a *arguments) (*report, error) {
	build := uniformScheme
	if a.has("edges") {
		build = gridScheme
	}
	s, err := build(a)
	if err != nil {
		return nil, err
	}
	if s.digits == 0 {
		split, err := splitIfNegative(s.tables[0].Weights)
		if err != nil {
			return nil, err
		}
		s.splits = append(s.splits, split)
	}
	return &report{data: s.data(), write: s.write}, nil
}

func gridScheme(a *arguments) (*scheme, error) {
	g, at := a.grid(), a.point()
	if a.err != nil {
		return nil, a.err
	}
	table, err := recon.NewGridTable(g, g.Cells()/2, at)
	s := &scheme{setting: gridSetting(g), points: []*big.Rat{at}, tables: []*recon.Table{table}}
	s.title = fmt.Sprintf("WENO of order %d for cell averages on a grid", g.Cells())
	return s, err
}

func uniformScheme(a *arguments) (*scheme, error) {
	a.require("order")
	a.exclude("gauss", "lobatto", "at")
	a.exclude("lobatto", "at")
	order, fold, at := a.integer("order", 0), a.fold(), a.point()
	a.note("", fault.Order(order, recon.MaxTableCells))
	var nodes []recon.Root
	for name, rule := range map[string]func(int) ([]recon.Root, error){"gauss": recon.GaussLegendre, "lobatto": recon.GaussLobatto} {
		if count := a.integer(name, 0); a.has(name) && a.err == nil {
			nodes, a.err = rule(count)
		}
	}
	if a.err != nil {
		return nil, a.err
	}
	level := order / 2
	stencil, err := recon.MultipleReconstruction(level, level, fold)
	if err != nil {
		return nil, err
	}
	s := &scheme{setting: stencilSetting(stencil)}
	s.title = fmt.Sprintf("WENO of order %d for %s", order, dataName(fold))
	if nodes == nil {
		table, err := recon.NewTable(stencil, level, at)
		if err != nil {
			return nil, err
		}
		s.points, s.tables = []*big.Rat{at}, []*recon.Table{table}
	} else if err := s.atNodes(stencil, nodes, a.integer("digits", 17)); err != nil {
		return nil, err
	}
	s.z, s.zPower, err = stencil.ZCombination()
	return s, err
}

const (
	maxNodeWork = 50_000_000 // bounds nodes·order²·(digits+200), for about 15 seconds
	guardDigits = 20         // for the split of rounded weights
)

func (s *scheme) atNodes(stencil recon.Stencil, nodes []recon.Root, digits int) error {
	if err := fault.Range("--digits", digits, 1, recon.MaxDigits-guardDigits); err != nil {
		return err
	}
	if most := maxNodeWork / (stencil.Cells() * stencil.Cells() * (digits + 200)); len(nodes) > most {
		return fault.Limit("there are %d nodes; at order %d and %d digits, the limit is %d", len(nodes), stencil.Cells(), digits, most)
	}
	s.digits = digits
	for _, node := range nodes {
		table, err := recon.NewRoundedTable(stencil, stencil.Left(), node, digits)
		if err != nil {
			return err
		}
		if len(s.tables) > 0 {
			table.Smoothness = nil // the same at every node, and large
		}
		point, err := node.Round(digits)
		if err != nil {
			return err
		}
		// A split of the rounded weights would have wrong last digits.
		split, err := splitIfNegative(table.Weights)
		if split != nil {
			var finer *recon.Table
			if finer, err = recon.NewRoundedTable(stencil, stencil.Left(), node, digits+guardDigits); err == nil {
				split, err = recon.SplitWeights(finer.Weights)
			}
		}
		if err != nil {
			return err
		}
		s.points, s.tables, s.splits = append(s.points, point), append(s.tables, table), append(s.splits, split)
	}
	return nil
}

func (s *scheme) data() object {
	data := object{"smoothness": s.tables[0].Smoothness}
	if s.z != nil {
		data["z"], data["z_power"] = s.z, s.zPower
	}
	if s.digits == 0 {
		data["coefficients"], data["weights"] = s.tables[0].Coefficients, s.tables[0].Weights
		if s.splits[0] != nil {
			data["split"] = s.splits[0]
		}
		return data
	}
	decimals := func(xs ...*big.Rat) []string {
		return labels(len(xs), func(i int) string { return notation.Style{Digits: s.digits}.Number(xs[i]) })
	}
	var nodes []object
	for i, table := range s.tables {
		var coefficients [][]string
		for _, row := range table.Coefficients {
			coefficients = append(coefficients, decimals(row...))
		}
		node := object{"xi": decimals(s.points[i])[0], "coefficients": coefficients, "weights": decimals(table.Weights...)}
		if split := s.splits[i]; split != nil {
			node["split"] = object{
				"positive": decimals(split.Positive...), "positive_total": decimals(split.PositiveTotal)[0],
				"negative": decimals(split.Negative...), "negative_total": decimals(split.NegativeTotal)[0],
			}
		}
		nodes = append(nodes, node)
	}
	data["nodes"] = nodes
	return data
}

func (s *scheme) write(p *page) {
	r, asked := len(s.tables[0].Weights), p.Digits
	p.say("%s.", s.title)
	p.Digits = cmp.Or(s.digits, asked)
	for i, table := range s.tables {
		p.say("Linear weights at $%s = %s$:", s.variable, p.Number(s.points[i]))
		p.weights(s.cells, table.Weights, s.splits[i])
		p.say("Coefficients on each substencil's cells, left to right:")
		rows := make([][]string, r)
		for k := range rows {
			rows[k] = p.row(p.Math(span(s.cells[k:k+r])), table.Coefficients[k]...)
		}
		p.table(nil, rows...)
	}
	p.Digits = asked
	for k, matrix := range s.tables[0].Smoothness {
		p.say("$%s = uᵀ B u$, where $B$ is:", p.Index("β", k))
		p.matrix(s.cells[k:k+r], matrix)
	}
	if s.z != nil {
		p.say("For Z weights, $Σ %s %s = O(%s)$ with:", p.Index("c", "k"), p.Index("β", "k"), p.Power("Δx", s.zPower))
		p.table(append([]string{"k"}, labels(r, strconv.Itoa)...), p.row("c", s.z...))
	}
}
