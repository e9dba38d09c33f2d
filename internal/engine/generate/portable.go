package main

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/recon/recon/internal/kernel"
)

// writePortable writes the routines in Go. Callers reach them through a switch,
// as a call through a function value would move its slices to the heap.
func writePortable(w *bytes.Buffer, all []routine) {
	fmt.Fprint(w, "package engine\n\nimport \"math\"\n\nvar unrolledShapes = [...]uint64{\n")
	for _, r := range all {
		fmt.Fprintf(w, "%#016x, // %s\n", r.Shape(), r.name)
	}
	fmt.Fprint(w, "}\n\nfunc unrolledPortable(routine int, lo, hi, u []float64, n, stride int, k []float64) {\nswitch routine {\n")
	for i, r := range all {
		fmt.Fprintf(w, "case %d:\n%s(lo, hi, u, n, stride, (*[%d]float64)(k))\n", i, r.name, len(r.Constants))
	}
	fmt.Fprint(w, "}\n}\n")
	for _, r := range all {
		fmt.Fprintf(w, "\nfunc %s(lo, hi, u []float64, n, stride int, k *[%d]float64) {\n", r.name, len(r.Constants))
		for j := range 2*r.Ghosts + 1 {
			fmt.Fprintf(w, "u%d := u[%d*stride:][:n]\n", j, j)
		}
		fmt.Fprint(w, "for i := range u0 {\n")
		writeStatements(w, r, kernel.Both)
		for side, face := range []string{"lo", "hi"} {
			fmt.Fprintf(w, "if i < len(%s) {\n", face)
			writeStatements(w, r, r.Outputs[side].Faces)
			fmt.Fprintf(w, "%s[i] = %s\n}\n", face, expression(r.Outputs[side]))
		}
		fmt.Fprint(w, "}\n}\n")
	}
}

func writeStatements(w *bytes.Buffer, r routine, faces kernel.Faces) {
	for _, n := range r.Nodes {
		if n.Faces == faces && n.Name != "" && n.Op != kernel.Cell {
			fmt.Fprintf(w, "%s := %s\n", n.Name, expression(n))
		}
	}
}

var goForms = map[kernel.Op]string{
	kernel.Add: "(%s + %s)", kernel.Sub: "(%s - %s)", kernel.Mul: "float64(%s * %s)", kernel.Div: "(%s / %s)",
	kernel.MulAdd: "mulAdd(%s, %s, %s)", kernel.Abs: "math.Abs(%s)", kernel.Scale: "scale(%s)",
}

func expression(n *kernel.Node) string {
	text := operation(n)
	if strings.HasPrefix(text, "(") {
		return text[1 : len(text)-1]
	}
	return text
}

func operation(n *kernel.Node) string {
	args := make([]any, len(n.Args))
	for i, arg := range n.Args {
		switch {
		case arg.Op == kernel.Const:
			args[i] = fmt.Sprintf("k[%d]", arg.Slot)
		case arg.Op == kernel.Cell:
			args[i] = fmt.Sprintf("u%d[i]", arg.Cell)
		case arg.Name != "":
			args[i] = arg.Name
		default:
			args[i] = operation(arg)
		}
	}
	return fmt.Sprintf(goForms[n.Op], args...)
}
