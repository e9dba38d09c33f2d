package export

func python() language {
	return language{
		name: "python", comment: "#", continuation: ` \`, abs: "np.abs", max: "np.maximum(%s, %s)", exponent: "e",
		usage: "The last axis of u holds n cells, and %[3]s on each side. In the arrays returned,\n" +
			"lo[..., i] and hi[..., i] are the values at the left and right face of cell u[..., i + %[1]d].",
		template: `
{{range .Header}}# {{.}}
{{end}}
import numpy as np


def {{.Name}}(u):
    """Return (lo, hi), the values at the left and right face of each cell."""
    u = np.atleast_1d(np.asarray(u, dtype=np.float64))
    n = u.shape[-1] - {{.Ghosts}}
    if n < 0:
        raise ValueError("u needs at least its {{.Ghosts}} ghost cells")
{{- range $j, $cell := .Cells}}
    {{$cell}} = u[..., {{$j}}:n + {{$j}}]
{{- end}}
{{- range .Statements}}
{{- with .Comment}}

    # {{.}}
{{- end}}
    {{.Target}} = {{if .IsScale}}1.0 / {{end}}{{.Expression}}
{{- end}}
    return lo, hi`,
		reserved: `__.*__ False None True and as assert async await break class continue def del elif else except
			finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`,
	}
}
