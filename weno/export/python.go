package export

import "fmt"

func python(f *file) language {
	l := language{
		template: pythonTemplate, comment: "#", continuation: ` \`, output: "%s[...]",
		reserved: pythonReserved, needed: []string{"np", "ValueError"},
		calls: map[string]string{
			"abs": "np.abs(%s)", "min": "np.minimum(%s, %s)", "max": "np.maximum(%s, %s)",
			"choose": "np.where(%s, %s, %s)",
		},
		usage: f.cellUsage() + " The cells may be numbers, or arrays that broadcast.",
	}
	if !f.IsCell {
		l.usage = fmt.Sprintf("Along the given axis, u holds the cells, and %s on each side. Along it, lo[i] and hi[i] "+
			"are the values at the left and right face of cell u[i + %d].", f.ghostCells(), f.Ghosts/2)
	}
	l.usage += " Of masked arrays, a face is masked if its stencil holds a masked cell. Complex data raise TypeError."
	return l
}

// The code uses no builtin function, as the function's name may hide any. Even
// numbers go through the iterator, for NumPy 1 takes a float32 scalar times a
// literal to float64. The arithmetic has no function of its own, as freeing all
// its arrays at once hands their memory back to the system, at every block.
const pythonTemplate = `
{{- define "body"}}
{{- range $k, $stage := .Stages}}{{if $k}}
{{end}}
{{comment .Comment}}
{{- range .Constants}}
{{.Target}} = {{.Expression}}
{{- end}}
{{- range .Statements}}
{{.Target}} = {{.Expression}}
{{- end}}
{{- end}}
{{- end}}

{{- define "refuse complex"}}
for part in u.flat if u.dtype.hasobject else [u]:
    if np.iscomplexobj(part):
        raise TypeError("the data are complex; they must be real")
{{- end}}

{{- range .Header}}# {{.}}
{{end}}
import numpy as np


{{if .IsCell -}}
def {{.Name}}({{join .Cells ", "}}):
    """Return (lo, hi), the values at the left and right face of the middle cell."""
    cells = [{{join .Cells ", "}}]
    masks = [np.ma.getmask(x) for x in cells if np.ma.isMaskedArray(x)]
    cells = [np.asarray(np.ma.filled(x, 0)) for x in cells]
{{- else -}}
def {{.Name}}(u, axis=-1):
    """Return (lo, hi), the values at the left and right face of each cell."""
    u = np.atleast_1d(u).swapaxes(axis, -1)
    n = u.shape[-1] - {{.Ghosts}}
    if n < 0:
        raise ValueError("u needs at least its {{.Ghosts}} ghost cells")
    shifts = [np.s_[..., j:j + n] for j in np.arange({{len .Cells}})]
    masks = [np.ma.getmask(u[shift]) for shift in shifts if np.ma.isMaskedArray(u)]
    u = np.asarray(np.ma.filled(u, 0))
    cells = [u[shift] for shift in shifts]
{{- end}}

    # The cast below would drop imaginary parts. In an array of objects, each has its own type.
{{- if hidden "TypeError"}}
    from builtins import TypeError
{{- end}}
{{- if .IsCell}}
    for u in cells:
{{- indented 8 "refuse complex" .}}
{{- else}}
{{- indented 4 "refuse complex" .}}
{{- end}}

    # Work block by block, so that the intermediate arrays stay in the cache.
    blocks = np.nditer(
        cells + [None, None],
        flags=["buffered", "external_loop", "refs_ok", "zerosize_ok"],
        op_dtypes=np.{{.Type}},
        casting="unsafe",
        buffersize=8192,
    )
    with blocks, np.errstate(under="ignore"):
        for {{range .Cells}}{{local .}}, {{end}}lo, hi in blocks:
{{- indented 12 "body" .}}
        lo, hi = blocks.operands[-2:]

    if masks:
        mask = np.zeros(lo.shape, dtype=np.bool_)
        for part in masks:
            mask |= part
        lo, hi = np.ma.array(lo, mask=mask), np.ma.array(hi, mask=mask.copy())
    return {{if .IsCell}}lo[()], hi[()]{{else}}lo.swapaxes(axis, -1), hi.swapaxes(axis, -1){{end}}`

const pythonReserved = `__.*__ False None True and as assert async await break class continue def del elif else except
	finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`
