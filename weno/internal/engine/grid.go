package engine

// A Grid holds the Params of each cell of a line, one vector of cells after
// another.
type Grid struct {
	lanes, slots int
	values       []float64
}

// NewGrid returns room for the cells' Params, for Kernels on one path.
func NewGrid(path Path, slots, cells int) *Grid {
	lanes := path.lanes()
	return &Grid{lanes, slots, Align(make([]float64, (cells+lanes-1)/lanes*lanes*slots+maxLanes))}
}

// index returns the place of a cell's first Param.
func (g *Grid) index(cell int) int {
	lane := cell & (g.lanes - 1)
	return (cell-lane)*g.slots + lane
}

// Set reads one cell's Params.
func (g *Grid) Set(cell int, sources []*float64) {
	values := g.values[g.index(cell):]
	for slot, source := range sources {
		values[slot*g.lanes] = *source
	}
}

// RunOn is Run with the Params of a grid, in which lo[i] and hi[i] belong to
// the cell (offset+i)/stride. If g is nil, it is Run.
func (k *Kernel) RunOn(g *Grid, offset, stride int, lo, hi, u []float64, pitch int) {
	n := max(len(lo), len(hi))
	switch {
	case g == nil:
		k.Run(lo, hi, u, pitch)
	case stride == 1:
		k.runCells(g, offset, lo, hi, u, pitch)
	case stride < 32 && n > 4*stride:
		k.runComponents(g, offset, stride, lo, hi, u, pitch)
	default:
		for cell, from, to := offset/stride, 0, stride-offset%stride; from < n; cell, from, to = cell+1, to, to+stride {
			to = min(to, n)
			params := &g.values[g.index(cell)]
			// Whole cells whose Params share a vector go in one call.
			if more := g.lanes - 1 - cell&(g.lanes-1); more > 0 && to-from == stride && stride <= chunk/g.lanes && to+more*stride <= n {
				k.call(&call{lo: first(lo, from), hi: first(hi, from), u: &u[from], pitch: pitch, n: stride, params: params, spread: g.lanes, more: more})
				cell, to = cell+more, to+more*stride
				continue
			}
			k.run(Part(lo, from, to), Part(hi, from, to), u[from:], pitch, params, 0, g.lanes)
		}
	}
}

// Part returns s[from:to], or nil if s is empty.
func Part(s []float64, from, to int) []float64 {
	if len(s) == 0 {
		return nil
	}
	return s[from:to]
}

// runCells runs consecutive cells, from the given one.
func (k *Kernel) runCells(g *Grid, cell int, lo, hi, u []float64, pitch int) {
	n, head := max(len(lo), len(hi)), 0
	if lane := cell & (g.lanes - 1); lane > 0 && n > 0 {
		head = min(n, g.lanes-lane)
		k.call(&call{lo: first(lo, 0), hi: first(hi, 0), u: &u[0], pitch: pitch, n: head, params: &g.values[g.index(cell-lane)], skip: lane})
	}
	if head < n {
		k.run(Part(lo, head, n), Part(hi, head, n), u[head:], pitch, &g.values[g.index(cell+head)], g.slots*g.lanes, 0)
	}
}

// runComponents serves a short stride, whose cells would not fill their
// vectors. It copies out one component at a time, and runs that along the cells.
func (k *Kernel) runComponents(g *Grid, offset, stride int, lo, hi, u []float64, pitch int) {
	var buffer [1024]float64
	n, rows := max(len(lo), len(hi)), k.lines-2
	// Rows one cell apart are one line, and are copied once.
	copies, overhang := rows, 0
	if pitch == stride {
		copies, overhang = 1, rows-1
	}
	most := (len(buffer) - overhang) / (copies + 2) &^ (maxLanes - 1)
	for start := 0; start < n; start += most * stride {
		for i := start; i < min(n, start+stride); i++ {
			count := min(most, (n-i+stride-1)/stride)
			in, inPitch := buffer[2*most:], most
			if copies == 1 {
				inPitch = 1
			}
			for row := range copies {
				from := u[i+row*pitch:]
				for j := range in[:count+overhang] {
					in[row*most+j] = from[j*stride]
				}
			}
			var faces [2][]float64
			for side, face := range [2][]float64{lo, hi} {
				if len(face) > 0 {
					faces[side] = buffer[side*most:][:count]
				}
			}
			k.runCells(g, (offset+i)/stride, faces[0], faces[1], in, inPitch)
			for side, face := range [2][]float64{lo, hi} {
				for j, x := range faces[side] {
					face[i+j*stride] = x
				}
			}
		}
	}
}
