package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/recon/recon/weno/internal/program"
)

type node = program.Node

// A stage is a paragraph of code: one step of the scheme.
type stage struct {
	Comment    string
	Constants  []statement
	Statements []statement
}

// Variables lists what the stage declares.
func (s *stage) Variables() (names []string) {
	for _, st := range s.Statements {
		if st.Declares {
			names = append(names, st.Target)
		}
	}
	return names
}

// A statement assigns to a variable or to an output.
type statement struct {
	Target, Expression string
	Condition          string // under which it runs, if any
	Declares           bool   // Target appears here first
	Changes            bool   // and is assigned again later
}

// A translator turns a program into statements: one for each named node.
type translator struct {
	language
	file    *file
	done    map[*node]bool
	outputs map[*node]string
	made    map[string]bool // calls
}

// translate returns the stages of p, and the calls that they make. Within a
// stage, each variable comes just before its first use.
func (l language) translate(p *program.Program, f *file) ([]*stage, map[string]bool) {
	t := translator{l, f, map[*node]bool{}, map[*node]string{}, map[string]bool{}}
	var stages []*stage
	stageOf, usedLater := map[*node]*stage{}, map[*node]bool{}
	for _, n := range p.Nodes {
		switch {
		case n.Op == program.Store:
			t.outputs[n.Args[0]] = n.Row.Array
		case !n.Op.IsLeaf():
			if len(stages) == 0 || n.Comment != stages[len(stages)-1].Comment {
				stages = append(stages, &stage{Comment: n.Comment})
			}
			stageOf[n] = stages[len(stages)-1]
		}
		for _, arg := range n.Args {
			usedLater[arg] = usedLater[arg] || stageOf[arg] != stageOf[n]
		}
	}
	for _, s := range stages {
		results := slices.DeleteFunc(slices.Clone(p.Nodes), func(n *node) bool { return stageOf[n] != s || !usedLater[n] })
		for _, n := range numbered(results) {
			t.define(n, s)
		}
	}
	return stages, t.made
}

// numbered returns the nodes with each family, such as beta0, beta1 and so on,
// together and in order.
func numbered(nodes []*node) []*node {
	family := func(n *node) int {
		stem := strings.TrimRight(n.Name, "0123456789")
		return slices.IndexFunc(nodes, func(m *node) bool { return strings.TrimRight(m.Name, "0123456789") == stem })
	}
	sorted := slices.Clone(nodes)
	slices.SortStableFunc(sorted, func(a, b *node) int {
		return cmp.Or(family(a)-family(b), len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name))
	})
	return sorted
}

// define adds the statement for n, if it has one, after those that it needs.
func (t *translator) define(n *node, s *stage) {
	if t.done[n] || n.Op == program.Load {
		return
	}
	t.done[n] = true
	if n.Op == program.MulAdd {
		t.define(n.Args[2], s) // it is written first
	}
	for _, arg := range n.Args {
		t.define(arg, s)
	}
	switch output := t.outputs[n]; {
	case output != "":
		s.Statements = append(s.Statements, t.assign(fmt.Sprintf(t.output, output), n)...)
	case n.Name == "":
	case n.Op.IsLeaf():
		s.Constants = append(s.Constants, statement{Target: t.local(n.Name, t.file), Expression: t.decimal(math.Abs(n.Value))})
	default:
		steps := t.assign(t.local(n.Name, t.file), n)
		steps[0].Declares, steps[0].Changes = true, len(steps) > 1
		s.Statements = append(s.Statements, steps...)
	}
}

// assign returns the statements that give n's value to a target.
func (t *translator) assign(target string, n *node) []statement {
	switch args := n.Args; {
	case n.Op == program.IfLess && t.calls["choose"] == "":
		return []statement{
			{Target: target, Expression: t.operand(args[3], sum)},
			{Target: target, Expression: t.operand(args[2], sum), Condition: t.condition(n)},
		}
	case n.Op == program.Max && t.calls["max"] == "":
		all := t.operands(n)
		steps := []statement{{Target: target, Expression: all[0]}}
		for _, x := range all[1:] {
			steps = append(steps, statement{Target: target, Expression: x, Condition: x + " > " + target})
		}
		return steps
	case (n.Op == program.Min || n.Op == program.Max) && !t.variadic:
		all := t.operands(n)
		if len(all) <= 3 {
			break
		}
		var steps []statement // in place of a deep nest of calls
		for _, x := range all[1:] {
			steps = append(steps, statement{Target: target, Expression: t.call(callName(n.Op), all[0], x)})
			all[0] = target
		}
		return steps
	}
	text, _ := t.operation(n)
	return []statement{{Target: target, Expression: text}}
}
