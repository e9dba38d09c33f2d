package export

import (
	"fmt"
	"slices"

	"github.com/recon/recon/weno/internal/program"
)

// nameVariables names the nodes that need a variable, and that the description left
// without a name. Each is called a part of the first variable or output that uses it.
func nameVariables(p *program.Program) {
	uses, whole := countUses(p), map[*node]string{}
	for _, n := range p.Nodes {
		if n.Op == program.Mul || n.Op == program.MulAdd {
			nameRoot(n)
		}
	}
	for i := len(p.Nodes) - 1; i >= 0; i-- {
		n := p.Nodes[i]
		if n.Op == program.Store {
			whole[n] = fmt.Sprint(n.Row.Array, n.Row.Index)
		} else if n.Name != "" {
			whole[n] = n.Name
		}
		for _, arg := range n.Args {
			whole[arg] = whole[n]
		}
	}
	parts := map[string]int{}
	for _, n := range p.Nodes {
		// In Go a choice is a statement.
		if n.Name == "" && (n.Op == program.IfLess || uses[n] > 1 && !isBrief(n)) {
			parts[whole[n]]++
			n.Name = fmt.Sprintf("%s_part%d", whole[n], parts[whole[n]])
		}
	}
}

// countUses returns how often each node is an argument.
func countUses(p *program.Program) map[*node]int {
	uses := map[*node]int{}
	for _, n := range p.Nodes {
		for _, arg := range n.Args {
			uses[arg]++
		}
	}
	return uses
}

// isBrief reports whether n is easier to read in each place than under a name: it
// is a leaf, or one sum, difference or product of variables and numbers.
func isBrief(n *node) bool {
	isExpression := func(arg *node) bool { return arg.Name == "" && !arg.Op.IsLeaf() }
	isCheap := n.Op == program.Add || n.Op == program.Sub || n.Op == program.Mul
	return n.Op.IsLeaf() || isCheap && !slices.ContainsFunc(n.Args, isExpression)
}

// nameRoot names x in the square x·x, if x is itself a square or a cube.
func nameRoot(square *node) {
	x := square.Args[0]
	if x != square.Args[1] || x.Op != program.Mul || x.Args[0].Name == "" {
		return
	}
	power := "cubed"
	if x.Args[0] == x.Args[1] {
		power = "squared"
	}
	program.Named(x, "%s_%s", x.Args[0].Name, power)
}
