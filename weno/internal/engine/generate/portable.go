package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/recon/recon/weno/internal/program"
)

// writePortable writes the routines in Go. Callers reach them through a switch,
// as a call through a function value would move its slices to the heap.
func (l *library) writePortable(w io.Writer) {
	fmt.Fprintf(w, "package engine\n\nimport \"math\"\n\nconst (\nmaxSlots = %d\nscratchValues = %d\nlongestFusion = %d\n)\n\n", l.slots, scratchBytes/8, l.longestFusion)
	fmt.Fprint(w, "var shapes = [...]uint64{")
	for i, r := range l.routines {
		if i%6 == 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%#016x,", r.Shape())
	}
	fmt.Fprint(w, "\n}\n\nfunc (b *block) run(routine uint32) {\nswitch routine {\n")
	for i, r := range l.routines {
		fmt.Fprintf(w, "case %d:\nb.%s(b.n)\n", i, r.name)
	}
	fmt.Fprint(w, "}\n}\n")
	for _, r := range l.routines {
		r.writePortable(w)
	}
}

func (r *routine) writePortable(w io.Writer) {
	uses, slots := make([]int, len(r.Code)), 0
	for _, in := range r.Code {
		for _, arg := range in.Args {
			uses[arg]++
		}
		if in.Op == program.Param {
			slots = max(slots, in.Index+1)
		}
	}
	needs, optional := r.sections(), map[int]bool{}
	for v, in := range r.Code {
		if needs[v] != both && (in.Op == program.Store || in.Op == program.Load && r.Operands[in.Index].Index < int(program.Input)) {
			optional[in.Index] = true
		}
	}
	var names, values []string
	for i, operand := range r.Operands {
		form := map[bool]string{true: "b.line(%d)", false: "b.row(%d)"}[operand.IsLine]
		if !optional[i] {
			form += "[:n]"
		}
		names, values = append(names, fmt.Sprint("x", i)), append(values, fmt.Sprintf(form, i))
	}
	if len(r.Constants) > 0 {
		names, values = append(names, "k"), append(values, fmt.Sprintf("(*[%d]float64)(b.constants)", len(r.Constants)))
	}
	fmt.Fprintf(w, "\nfunc (b *block) %s(n int) {\n%s := %s\nfor i := range n {\n", r.name, strings.Join(names, ", "), strings.Join(values, ", "))
	if slots > 0 {
		fmt.Fprintf(w, "p := (*[%d]float64)(b.params[i*b.paramStep:])\n", slots)
	}
	texts := make([]string, len(r.Code))
	for _, need := range []int{both, 1, 2} {
		var body strings.Builder
		for v, in := range r.Code {
			if in.Op.IsLeaf() {
				texts[v] = fmt.Sprintf(goForms[in.Op], in.Index)
			}
			if in.Op.IsLeaf() || needs[v] != need {
				continue
			}
			args := []any{}
			for _, arg := range in.Args {
				args = append(args, texts[arg])
			}
			if in.Op == program.Store || in.Op == program.Keep {
				fmt.Fprintf(&body, "x%d[i] = %s\n", in.Index, bare(texts[in.Args[0]]))
				if need != both { // the section ends here
					fmt.Fprintf(w, "if i < len(x%d) {\n%s}\n", in.Index, body.String())
				}
			} else if texts[v] = fmt.Sprintf(goForms[in.Op], args...); uses[v] > 1 {
				fmt.Fprintf(&body, "v%d := %s\n", v, bare(texts[v]))
				texts[v] = fmt.Sprint("v", v)
			}
		}
		if need == both {
			fmt.Fprint(w, body.String())
		}
	}
	fmt.Fprint(w, "}\n}\n")
}

var goForms = map[program.Op]string{
	program.Load: "x%d[i]", program.Recall: "x%d[i]", program.Const: "k[%d]", program.Param: "p[%d]",
	program.Add: "(%s + %s)", program.Sub: "(%s - %s)", program.Mul: "float64(%s * %s)", program.Div: "(%s / %s)",
	program.MulAdd: "mulAdd(%s, %s, %s)", program.MulSub: "mulSub(%s, %s, %s)",
	program.Min: "lesser(%s, %s)", program.Max: "greater(%s, %s)", program.IfLess: "ifLess(%s, %s, %s, %s)",
	program.Abs: "math.Abs(%s)", program.Scale: "scale(%s)",
}

// bare strips the parentheses around a whole expression.
func bare(text string) string {
	if strings.HasPrefix(text, "(") {
		return text[1 : len(text)-1]
	}
	return text
}
