package weno

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno/internal/engine"
)

func BenchmarkNew(b *testing.B) {
	for _, weights := range []Weights{Z, Mapped} {
		b.Run(fmt.Sprint("order17/", weights), func(b *testing.B) {
			for range b.N {
				_, err := New(Config{Order: 17, Weights: weights})
				require.NoError(b, err)
			}
		})
	}
}

func BenchmarkFaces(b *testing.B) {
	const cells = 4096
	for _, path := range engine.Paths() {
		for order := 3; order <= MaxOrder; order += 2 {
			b.Run(fmt.Sprintf("%v/order%d", path, order), func(b *testing.B) {
				s, err := newScheme(Config{Order: order}, path)
				require.NoError(b, err)
				lo, hi, u := make([]float64, cells), make([]float64, cells), make([]float64, cells+order-1)
				for i := range u {
					u[i] = math.Sin(0.01*float64(i)) + float64(i/500%2)
				}
				b.ResetTimer()
				for range b.N {
					err = s.Faces(lo, hi, u)
				}
				require.NoError(b, err)
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/cells, "ns/cell")
			})
		}
	}
}
