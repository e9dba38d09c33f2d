package recon

import (
	"encoding/json"
	"math/big"
	"strings"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/zpoly"
)

// A Grid is a stencil of cells of any widths, whose data are cell averages. Its
// methods are like their namesakes on [Stencil], with a position x on the grid
// in place of ξ (although a [Poly] always prints its variable as ξ). It is
// immutable. The zero value is the one cell from -1/2 to 1/2.
type Grid struct {
	edges zpoly.Poly // over den
	den   *big.Int
}

// NewGrid returns the cells between edges, which must increase.
func NewGrid(edges []*big.Rat) (Grid, error) {
	if err := firstError(fault.Range("the number of edges", len(edges), 2, MaxTableCells+1), checkRats("edges", edges)); err != nil {
		return Grid{}, err
	}
	for i := 1; i < len(edges); i++ {
		if c := edges[i].Cmp(edges[i-1]); c <= 0 {
			wrong := "repeats"
			if c < 0 {
				wrong = "lies before"
			}
			return Grid{}, fault.Invalid("edges[%d] = %s %s edges[%d] = %s; edges must increase", i, edges[i].RatString(), wrong, i-1, edges[i-1].RatString())
		}
	}
	nums, den, err := checkSystem("edges", len(edges), edges)
	return Grid{nums, den}, err
}

func (g Grid) nodes() nodes {
	if g.edges == nil {
		g = Grid{zpoly.Of(-1, 1), big.NewInt(2)}
	}
	return nodes{at: g.edges, scale: g.den, fold: 1}
}

// about returns the grid's nodes in the ξ of one of its cells.
func (g Grid) about(cell int) nodes {
	n := g.nodes()
	lo, hi := &n.at[cell], &n.at[cell+1]
	centre, width := new(big.Int).Add(lo, hi), new(big.Int).Sub(hi, lo)
	n.at, n.scale = n.at.Scale(big.NewInt(2)), width.Lsh(width, 1)
	for j := range n.at {
		n.at[j].Sub(&n.at[j], centre)
	}
	return n
}

// Cells returns the number of cells.
func (g Grid) Cells() int { return g.nodes().cells() }

// Edges returns the edges.
func (g Grid) Edges() []*big.Rat {
	n := g.nodes()
	return frac.Vector(n.at, n.scale)
}

// Alpha returns, for each cell, the polynomial in x whose average is 1 on that
// cell and 0 on the others.
func (g Grid) Alpha() []Poly { return g.nodes().basis().polys() }

// Coefficients returns the values of [Grid.Alpha] at x.
func (g Grid) Coefficients(x *big.Rat) ([]*big.Rat, error) { return g.DerivativeCoefficients(0, x) }

// DerivativeCoefficients returns the k-th derivatives of [Grid.Alpha] at x.
func (g Grid) DerivativeCoefficients(k int, x *big.Rat) ([]*big.Rat, error) {
	if err := checkEvaluation(k, "x", x); err != nil {
		return nil, err
	}
	return g.nodes().basis().eval(k, x), nil
}

// Polynomial returns the polynomial in x that has the given cell averages.
func (g Grid) Polynomial(data []*big.Rat) (Poly, error) { return g.nodes().polynomial(data) }

// LeadingError is like [Stencil.LeadingError]. Δx is 1 for the grid as given:
// it is the factor by which the grid would be shrunk about x.
func (g Grid) LeadingError(k int, x *big.Rat) (ErrorTerm, error) {
	if err := checkEvaluation(k, "x", x); err != nil {
		return ErrorTerm{}, err
	}
	return g.nodes().leadingError(k, x), nil
}

// Weights is like [Stencil.Weights].
func (g Grid) Weights(level int, x *big.Rat) ([]*big.Rat, error) {
	n := g.nodes()
	if err := firstError(n.checkWeights(level), checkRat("x", x)); err != nil {
		return nil, err
	}
	return n.weights(n.windows(level), x)
}

// WeightFunctions is like [Stencil.WeightFunctions].
func (g Grid) WeightFunctions(level int) (*WeightFunctions, error) {
	return g.nodes().weightFunctions(level)
}

// Smoothness returns the matrix of β on a cell, counted from 0, with that
// cell's width as Δx.
func (g Grid) Smoothness(cell int) ([][]*big.Rat, error) {
	if cell < 0 || cell >= g.Cells() {
		return nil, fault.Invalid("cell is %d; it must be from 0 to %d", cell, g.Cells()-1)
	}
	matrices, err := g.smoothness(cell, 0)
	if err != nil {
		return nil, err
	}
	return matrices[0], nil
}

// smoothness returns β on a cell, for each substencil of a level.
func (g Grid) smoothness(cell, level int) ([][][]*big.Rat, error) {
	width, centred := g.Cells()-level, g.about(cell)
	room := int64(MaxGridBits)
	for k := range level + 1 {
		_, den := centred.window(k, width).barycentric()
		if room -= int64(den.BitLen()) * int64(width*width); room < 0 {
			return nil, fault.Limit("the smoothness matrices would pass the limit of %d bits; use fewer cells, or edges with fewer digits", MaxGridBits)
		}
	}
	matrices := make([][][]*big.Rat, level+1)
	for k := range matrices {
		matrices[k] = smoothnessMatrix(centred.window(k, width).basis())
	}
	return matrices, nil
}

// NewGridTable is [NewTable] on a grid. β is taken on the middle cell, so the
// number of cells must be odd. The usual scheme on 2r-1 cells has level r-1.
func NewGridTable(g Grid, level int, x *big.Rat) (*Table, error) {
	if g.Cells()%2 == 0 {
		return nil, fault.Invalid("the grid has %d cells; a scheme needs an odd number, to have a middle cell", g.Cells())
	}
	n, t := g.nodes(), new(Table)
	err := firstError(n.checkWeights(level), checkRat("x", x))
	if err == nil {
		t.Smoothness, err = g.smoothness(g.Cells()/2, level)
	}
	if err == nil {
		t.Weights, err = n.weights(n.windows(level), x)
	}
	if err != nil {
		return nil, err
	}
	for k := range t.Weights {
		t.Coefficients = append(t.Coefficients, n.window(k, g.Cells()-level).basis().eval(0, x))
	}
	return t, nil
}

// String lists the edges, as in "grid (0, 1/2, 2)".
func (g Grid) String() string {
	var texts []string
	for _, edge := range g.Edges() {
		texts = append(texts, edge.RatString())
	}
	return "grid (" + strings.Join(texts, ", ") + ")"
}

// MarshalJSON writes the edges as an array of strings.
func (g Grid) MarshalJSON() ([]byte, error) { return json.Marshal(g.Edges()) }

// UnmarshalJSON reads what MarshalJSON writes.
func (g *Grid) UnmarshalJSON(data []byte) error {
	var texts []string
	if ok, err := decodeJSON(data, "a grid", &texts); !ok {
		return err
	}
	edges, err := parseStored(texts)
	if err != nil {
		return err
	}
	read, err := NewGrid(edges)
	if err == nil {
		*g = read
	}
	return err
}
