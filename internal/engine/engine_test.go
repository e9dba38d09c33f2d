package engine

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/kernel"
)

// Generated code holds no constants and is chosen by shape, so stale code
// would be passed over. The generator's own test compares it byte for byte.
func TestGeneratedKernelsAreCurrent(t *testing.T) {
	var shapes []uint64
	for _, spec := range kernel.Unrolled() {
		p, err := kernel.Describe(spec)
		require.NoError(t, err)
		if !slices.Contains(shapes, p.Shape()) {
			shapes = append(shapes, p.Shape())
		}
	}
	assert.Equal(t, shapes, unrolledShapes[:], "run go generate ./...")
}

// The assembly checks nothing, so every table must keep within its rows, and
// use only the steps that the assembly has.
func TestTablesFitTheMachine(t *testing.T) {
	for order := 3; order <= kernel.MaxOrder; order += 2 {
		for weights := range recon.Linear + 1 {
			for power := 1; power <= kernel.MaxPower; power++ {
				for _, xi := range []float64{0.5, 0.0625} { // the second splits its weights
					p, err := kernel.Describe(kernel.Spec{Order: order, Weights: weights, Fold: 1, Power: power, Xi: xi})
					require.NoError(t, err)
					for faces := kernel.Lo; faces <= kernel.Both; faces++ {
						for _, s := range p.Table(faces) {
							limit := map[kernel.Source]int{kernel.FromConst: len(p.Constants), kernel.FromRow: kernel.MaxRows, kernel.FromCell: order}[s.Source]
							readsCell := s.Source == kernel.FromCell && s.Action != kernel.Load && s.Action != kernel.SubFrom
							if int(s.X) >= limit || s.Y >= kernel.MaxRows || readsCell {
								t.Fatalf("order %d, %v, p = %d has the step %v", order, weights, power, s)
							}
						}
					}
				}
			}
		}
	}
}
