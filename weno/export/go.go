package export

import "go/format"

func golang() language {
	return language{
		name: "go", comment: "//", abs: "math.Abs", max: "max(%s, %s)", exponent: "e", tidy: format.Source,
		usage: "u holds len(lo) + %[2]d values: the cells, and %[3]s on each side. lo[i] and hi[i] become\n" +
			"the values at the left and right face of cell u[i+%[1]d]. The slices must not overlap.",
		template: `
package main

{{range .Statements}}{{if .IsScale}}import "math"{{end}}{{end}}

{{range .Header}}// {{.}}
{{end -}}
func {{.Name}}(lo, hi, u []float64) {
	if len(hi) != len(lo) || len(u) != len(lo)+{{.Ghosts}} {
		panic("hi must be as long as lo, and u longer by {{.Ghosts}}")
	}
	for i := range lo {
{{- range $j, $cell := .Cells}}
		{{$cell}} := u[i+{{$j}}]
{{- end}}
{{- range .Statements}}
{{- with .Comment}}

		// {{.}}
{{- end}}
{{- if .IsScale}}
		// Inverting the exponent's bits gives a power of two, and saves a division.
		{{.Target}} := math.Float64frombits(^math.Float64bits({{.Expression}}) & (0x7ff << 52))
{{- else if .IsOutput}}
		{{.Target}}[i] = {{.Expression}}
{{- else}}
		{{.Target}} := {{.Expression}}
{{- end}}
{{- end}}
	}
}`,
		// Keywords, and the predeclared names that the rest of a package expects.
		reserved: `_ break case chan const continue default defer else fallthrough for func go goto if import init
			interface main map package range return select struct switch type var

			any append bool byte cap clear close comparable complex(64|128)? copy delete error false float(32|64) imag
			u?int(8|16|32|64)? iota len make max min new nil panic print println real recover rune string true uintptr`,
	}
}
