package export_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/export"
)

// A header with TENO in single precision, for a CUDA kernel to call on each cell.
func ExampleSource() {
	header, err := export.Source(
		weno.Config{Order: 5, Weights: weno.TENO},
		export.Options{Language: export.C, Form: export.Cell, Type: export.Float32, Name: "teno5"})
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range strings.Split(string(header), "\n") {
		if strings.Contains(line, " teno5(") {
			fmt.Println(line)
		}
	}
	// Output:
	// RECON_INLINE void teno5(float u0, float u1, float u2, float u3, float u4, float *lo, float *hi)
}
