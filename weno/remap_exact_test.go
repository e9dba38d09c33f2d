package weno

import (
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno/internal/reference"
)

// A layering is the arguments of a Remap of one line.
type layering struct {
	toEdges, from, fromEdges []float64
	least, most              float64
}

func unbounded(toEdges, from, fromEdges []float64) layering {
	return layering{toEdges: toEdges, from: from, fromEdges: fromEdges, least: math.Inf(-1), most: math.Inf(1)}
}

// remap returns the result, for as many lines as from has.
func (l layering) remap(t testing.TB, s *Scheme) []float64 {
	lines := len(l.from) / (len(l.fromEdges) - 1)
	to := filled(lines*(len(l.toEdges)-1), math.Inf(1))
	require.NoError(t, s.Remap(to, l.toEdges, l.from, l.fromEdges, l.least, l.most))
	return to
}

// withoutVanished returns the layering without its source cells of width 0.
func (l layering) withoutVanished() layering {
	var from []float64
	for i, x := range l.from {
		if l.fromEdges[i] != l.fromEdges[i+1] {
			from = append(from, x)
		}
	}
	l.from, l.fromEdges = from, slices.Compact(slices.Clone(l.fromEdges))
	return l
}

// ratioOfLengths returns (b - a)/(d - c).
func ratioOfLengths(a, b, c, d float64) *big.Rat {
	length := func(from, to float64) *big.Rat {
		x := new(big.Rat).SetFloat64(to)
		return x.Sub(x, new(big.Rat).SetFloat64(from))
	}
	return new(big.Rat).Quo(length(a, b), length(c, d))
}

// exactMeans returns the mean of source cell i's polynomial between two positions, as
// Remap's documentation defines it. The edges must increase.
func (l layering) exactMeans(t *testing.T, c Config, i int) func(a, b float64) float64 {
	edges, u := l.fromEdges, l.from
	reach := func(step int) (count int) {
		for j := i + step; 0 <= j && j < len(u); j += step {
			if ratioOfLengths(edges[j], edges[j+1], edges[i], edges[i+1]).Cmp(big.NewRat(1, 20)) < 0 {
				break
			}
			count++
		}
		return count
	}
	xi := func(x float64) *big.Rat {
		part := ratioOfLengths(edges[i], x, edges[i], edges[i+1])
		return part.Sub(part, big.NewRat(1, 2))
	}
	if j := min(reach(-1), reach(1), c.Order/2); j > 0 {
		c.Order = 2*j + 1
		cell, err := reference.NewGridCell(c.reference(), edges[i-j:i+j+2], Cartesian)
		require.NoError(t, err)
		return func(a, b float64) float64 { return cell.Over(xi(a), xi(b)).Value(u[i-j : i+j+1]) }
	}

	middle := func(a, b float64) float64 {
		twice, _ := new(big.Rat).Add(xi(a), xi(b)).Float64()
		return twice / 2
	}
	slopeAfter := func(j int) float64 {
		return (u[j+1] - u[j]) / (middle(edges[j+1], edges[j+2]) - middle(edges[j], edges[j+1]))
	}
	var near, far, slope float64
	if reach(1) >= 2 {
		near, far = slopeAfter(i), slopeAfter(i+1)
	} else if reach(-1) >= 2 {
		near, far = slopeAfter(i-1), slopeAfter(i-2)
	}
	if near*far > 0 {
		slope = math.Copysign(min(math.Abs(near), math.Abs(far)), near)
	}
	return func(a, b float64) float64 { return u[i] + slope*middle(a, b) }
}

// exactRemap follows Remap's documentation word for word, for edges that never decrease.
// Each piece's mean is exact before it is rounded.
func (l layering) exactRemap(t *testing.T, c Config) []float64 {
	l = l.withoutVanished()
	to := make([]float64, len(l.toEdges)-1)
	for i, mean := range l.from {
		lo, hi, over := l.fromEdges[i], l.fromEdges[i+1], l.exactMeans(t, c, i)
		theta := 1.0
		limit := func(value float64) {
			if mean < l.least || mean > l.most {
				theta = 0
			} else if allowed := min(max(value, l.least), l.most); allowed != value {
				theta = min(theta, (allowed-mean)/(value-mean))
			}
		}
		if first := l.toEdges[0]; lo < first && first < hi {
			limit(over(lo, first))
		}
		if last := l.toEdges[len(to)]; lo < last && last < hi {
			limit(over(last, hi))
		}
		values, shares := map[int]float64{}, map[int]float64{}
		for k := range to {
			start, end := l.toEdges[k], l.toEdges[k+1]
			a, b := max(start, lo), min(end, hi)
			switch {
			case a < b:
				shares[k], _ = ratioOfLengths(a, b, start, end).Float64()
			case start == end && a == b && (start < hi || i == len(l.from)-1):
				shares[k] = 1
			default:
				continue
			}
			values[k] = over(a, b)
			limit(values[k])
		}
		for k, value := range values {
			to[k] += shares[k] * (mean + theta*(value-mean))
		}
	}
	return to
}

// remapTrials returns the number of random cases for a test that would like so many.
func remapTrials(usual int) int {
	switch {
	case testing.Short():
		return (usual + 3) / 4
	case os.Getenv("CI") != "":
		return 5 * usual
	}
	return usual
}

// layerEdges returns the edges of some cells, from near 0.
func layerEdges(random *rand.Rand, cells int, width func() float64) []float64 {
	edges := []float64{-random.Float64()}
	for i := range cells {
		edges = append(edges, edges[i]+width())
	}
	return edges
}

// randomTarget returns edges from end to end of the source. Some of its cells are thin
// or have no width, and some of its edges are the source's.
func randomTarget(random *rand.Rand, fromEdges []float64, cuts int) []float64 {
	edges := []float64{fromEdges[len(fromEdges)-1], fromEdges[0]}
	for range cuts {
		i := random.IntN(len(fromEdges) - 1)
		lo, hi, part := fromEdges[i], fromEdges[i+1], random.Float64()
		switch previous := edges[len(edges)-1]; random.IntN(8) {
		case 0:
			edges = append(edges, previous)
		case 1:
			edges = append(edges, min(previous+1e-13*part, edges[0]))
		case 2:
			edges = append(edges, hi)
		case 3:
			edges = append(edges, lo, hi)
		default:
			edges = append(edges, min(max((1-part)*lo+part*hi, lo), hi))
		}
	}
	slices.Sort(edges)
	return edges
}

// randomProfile returns noise, a smooth wave, or steps, from 0 to 1.
func randomProfile(random *rand.Rand, edges []float64) []float64 {
	u, kind := make([]float64, len(edges)-1), random.IntN(3)
	for i := range u {
		wave := (1 + math.Sin(edges[i]/8+edges[i+1]/8)) / 2
		u[i] = [...]float64{random.Float64(), wave, float64(random.IntN(2))}[kind]
	}
	return u
}

// randomOcean returns a column with runs of vanished and of very thin layers.
func randomOcean(random *rand.Rand, cells int) layering {
	scale := 1.0
	edges := layerEdges(random, cells, func() float64 {
		if random.IntN(4) == 0 {
			scale = [...]float64{0, 0, 1e-10, 0.05, 1, 1, 1, 1}[random.IntN(8)]
		}
		return scale * (0.5 + random.Float64())
	})
	edges[cells] += 1e-3 // so that it has a length
	l := unbounded(randomTarget(random, edges, random.IntN(2*cells)), randomProfile(random, edges), edges)
	for i := range l.from {
		switch width := edges[i+1] - edges[i]; {
		case width == 0:
			l.from[i] = math.NaN()
		case width < 1e-9:
			l.from[i] = random.Float64()
		}
	}
	return l
}

func TestRemapMatchesExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 1))
	for _, c := range []Config{{Order: 3}, {Order: 5}, {Order: 5, Power: 1, Epsilon: 1e-3}, {Order: 7}, {Order: 7, Power: 4}, {Order: 9}} {
		c.Weights = AO
		worst := 0.0
		for range remapTrials(2) {
			// Widths at the two ends of the range lose the most digits.
			edges := layerEdges(random, c.Order+1, func() float64 { return 1 + 8.9*float64(random.IntN(2)) + random.Float64()/10 })
			l := unbounded(randomTarget(random, edges, 2*c.Order), randomProfile(random, edges), edges)
			want := l.exactRemap(t, c)
			for _, s := range onEveryPath(t, c) {
				for k, got := range l.remap(t, s) {
					worst = max(worst, math.Abs(got-want[k]))
					require.InDelta(t, want[k], got, 1e-12*slices.Max(l.from), "%v on %v: %v", c, s.path, l)
				}
			}
		}
		t.Logf("%v: the worst error is %.1e", c, worst)
	}
}

// The polynomial of a cell is checked alone here, as each costs much to derive exactly.
func TestRemapAtHighOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 2))
	for order := 11; order <= MaxOrder && !testing.Short(); order += 2 {
		c, g := Config{Order: order, Weights: AO}, order/2
		edges := layerEdges(random, order, func() float64 { return float64(2 + random.IntN(3)) })
		edges = mapped(edges, math.Floor)
		l := unbounded([]float64{edges[g], edges[g] + 0.5, edges[g] + 0.5, edges[g+1]}, rough(order), edges)
		over := l.exactMeans(t, c, g)
		want := []float64{over(l.toEdges[0], l.toEdges[1]), over(l.toEdges[1], l.toEdges[2]), over(l.toEdges[2], l.toEdges[3])}
		for _, s := range onEveryPath(t, c) {
			assert.InDeltaSlice(t, want, l.remap(t, s), 1e-12, "%v on %v", c, s.path)
		}
	}
}

// This covers the reach, the lower orders, the linear cells, the bounds, and targets
// that are thin, vanished or partial.
func TestRemapFollowsItsDefinitionOnRoughColumns(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 3))
	for trial := range remapTrials(40) {
		c, l := Config{Order: 3 + 2*(trial%3), Weights: AO}, randomOcean(random, 1+random.IntN(12))
		if first := random.IntN(len(l.toEdges) - 1); random.IntN(2) == 0 {
			l.toEdges = l.toEdges[first : first+2+random.IntN(len(l.toEdges)-first-1)]
		}
		l.least = [...]float64{math.Inf(-1), 0, 0.2}[random.IntN(3)]
		l.most = [...]float64{math.Inf(1), 1, 0.8}[random.IntN(3)]
		want := l.exactRemap(t, c)
		for _, s := range onEveryPath(t, c) {
			require.InDeltaSlice(t, want, l.remap(t, s), 1e-12, "%v on %v: %v", c, s.path, l)
		}
	}
}

// Widths 1e200 times a cell's own would overflow a product of distances.
func TestRemapBesideHugeCells(t *testing.T) {
	c := Config{Order: 7, Weights: AO}
	edges := []float64{-0x1p600, -0x1p70, -1, 0, 1, 3, 0x1p30, 0x1p500}
	l := unbounded([]float64{0, 0.25, 0.25, 1}, []float64{5, -3, 1, 2, 4, 0, 7}, edges)
	over := l.exactMeans(t, c, 3)
	for _, s := range onEveryPath(t, c) {
		assert.InDeltaSlice(t, []float64{over(0, 0.25), over(0.25, 0.25), over(0.25, 1)}, l.remap(t, s), 1e-13)
	}
}

func TestKnownRemaps(t *testing.T) {
	doubling, parabola := []float64{0, 1, 3, 7, 15, 31}, []float64{1.0 / 3, 13.0 / 3, 79.0 / 3, 379.0 / 3, 1651.0 / 3}
	stale, thin := []float64{1, 2, 3, 9, 4, 5, 6}, []float64{0, 1, 2, 3, 3 + 1e-10, 4, 5, 6}
	halves := []float64{2, 2.5, 3}
	for name, known := range map[string]struct {
		layering
		want []float64
	}{
		"a parabola":    {unbounded([]float64{3, 4, 4, 7}, parabola, doubling), []float64{37.0 / 3, 16, 31}},
		"a thin target": {unbounded([]float64{3, 4, 4 + 1e-12, 7}, parabola, doubling), []float64{37.0 / 3, 16, 31}},
		"a vanished layer": {
			unbounded(halves, []float64{0, 1, 3, math.NaN(), 4, 9}, []float64{0, 1, 2, 3, 3, 4, 5}),
			[]float64{2.62620649187, 3.37379350813},
		},
		"a thin layer": {unbounded(halves, stale, thin), []float64{2.75, 3.25}},
		"the top cell": {unbounded([]float64{0, 0.5, 1}, stale, thin), []float64{0.75, 1.25}},
		"a tracer": {
			layering{toEdges: halves, from: []float64{1, 0.001, 0.001, 1, 1}, fromEdges: []float64{0, 1, 2, 3, 4, 5}, most: math.Inf(1)},
			[]float64{0, 0.002},
		},
	} {
		for _, order := range []int{5, 7, MaxOrder} { // none of these has more than five cells in reach
			for _, s := range onEveryPath(t, Config{Order: order, Weights: AO}) {
				assert.InDeltaSlice(t, known.want, known.remap(t, s), 1e-11, "%s, at order %d on %v", name, order, s.path)
			}
		}
	}
}

func TestRemapReachEndsBelowATwentieth(t *testing.T) {
	s := onEveryPath(t, Config{Order: 3, Weights: AO})[0]
	firstHalf := func(neighbour float64) float64 {
		return unbounded([]float64{0, 10}, []float64{0, 1, 2}, []float64{-neighbour, 0, 20, 40}).remap(t, s)[0]
	}
	assert.Less(t, firstHalf(1), 0.9)
	assert.Equal(t, 1.0, firstHalf(math.Nextafter(1, 0)))
}

func TestRemapConverges(t *testing.T) {
	for order := 5; order <= 9; order += 2 {
		s := onEveryPath(t, Config{Order: order, Weights: AO})[0]
		means := func(edges []float64) (u []float64) {
			for i, b := range edges[1:] {
				half := (b - edges[i]) / 2
				u = append(u, math.Sin(b-half)*math.Sin(half)/half)
			}
			return u
		}
		worst := func(h float64) (worst float64) {
			var fromEdges, toEdges []float64
			for i := -6.0; i < 7/h+6; i++ {
				fromEdges = append(fromEdges, h*(i+0.3*math.Cos(2*math.Pi*i/3)))
			}
			for i := 0.0; i < 7/h; i++ {
				toEdges = append(toEdges, h*(i+0.5))
			}
			want := means(toEdges)
			for k, got := range unbounded(toEdges, means(fromEdges), fromEdges).remap(t, s) {
				worst = max(worst, math.Abs(got-want[k]))
			}
			return worst
		}
		assert.InDelta(t, order, math.Log2(worst(0.2)/worst(0.1)), 0.5)
	}
}
