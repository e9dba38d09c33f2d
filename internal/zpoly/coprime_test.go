package zpoly

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSurelyCoprime(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	draw := func() Poly {
		p := make(Poly, 2+random.IntN(6))
		for i := range p {
			p[i].SetInt64(int64(random.Uint64()))
		}
		return p
	}
	for range 100 {
		p, q, common := draw(), draw(), draw()
		assert.True(t, SurelyCoprime(p, q))
		assert.False(t, SurelyCoprime(p.Mul(common), q.Mul(common)))
	}
	hidden := Of(1, 1<<31-1) // a constant modulo the prime
	assert.False(t, SurelyCoprime(hidden.Mul(Of(1, 1)), hidden.Mul(Of(2, 1))))
	assert.False(t, SurelyCoprime(Of(1, 1), nil))
}
