package roots

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon/internal/zpoly"
)

// Each polynomial is built from known factors: repeated, rational, irrational
// and complex. math.Sqrt is correctly rounded.
func TestKnownFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		var all []Root
		var want []float64
		rational := map[float64]bool{}
		for range 3 {
			p := zpoly.Of(1+random.Int64N(5), 0, 1)
			for range 4 {
				if n, d := random.Int64N(9)-4, 1+random.Int64N(3); random.IntN(2) == 0 {
					p, want = p.Mul(zpoly.Of(-n, d)), append(want, float64(n)/float64(d))
					rational[want[len(want)-1]] = true
				} else {
					n = []int64{2, 3, 5}[d-1]
					p, want = p.Mul(zpoly.Of(-n, 0, 1)), append(want, math.Sqrt(float64(n)), -math.Sqrt(float64(n)))
				}
			}
			all = append(all, Isolate(p)...)
		}
		slices.Sort(want)
		var got []float64
		for _, r := range Sort(all) {
			require.True(t, r.Isolates())
			got = append(got, r.Float64())
			require.Equal(t, rational[r.Float64()], r.Rat() != nil)
		}
		require.Equal(t, slices.Compact(want), got)
	}
}

func TestCloseRootsAndTies(t *testing.T) {
	tie, _ := new(big.Rat).SetString("9007199254740993/9007199254740992") // halfway from 1 to the next float64
	tiny, _ := new(big.Rat).SetString("1e-60")
	p := zpoly.Of(1)
	for _, x := range []*big.Rat{new(big.Rat).Sub(tie, tiny), tie, new(big.Rat).Add(tie, tiny), tiny} {
		p = p.Mul(Rational(x).Poly)
	}
	var got []float64
	for _, r := range Isolate(p) {
		got = append(got, r.Float64())
	}
	assert.Equal(t, []float64{1e-60, 1, 1, math.Nextafter(1, 2)}, got)
}
