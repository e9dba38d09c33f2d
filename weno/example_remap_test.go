package weno_test

import (
	"fmt"
	"log"
	"math"

	"github.com/recon/recon/weno"
)

// Remap moves means, so counts are divided by the widths of their bins, and multiplied
// by those of the new ones. The lower bound keeps a count from turning negative.
func ExampleScheme_Remap_histogram() {
	scheme, err := weno.New(weno.Config{Order: 5, Weights: weno.AO})
	if err != nil {
		log.Fatal(err)
	}
	edges := []float64{0, 10, 15, 20, 30, 40, 60, 100}
	counts := []float64{0, 20, 90, 420, 310, 160, 0}
	density := make([]float64, len(counts))
	for i, count := range counts {
		density[i] = count / (edges[i+1] - edges[i])
	}

	newEdges := []float64{0, 12.5, 25, 37.5, 50, 75, 100}
	newDensity := make([]float64, len(newEdges)-1)
	if err := scheme.Remap(newDensity, newEdges, density, edges, 0, math.Inf(1)); err != nil {
		log.Fatal(err)
	}
	total := 0.0
	for i, d := range newDensity {
		count := d * (newEdges[i+1] - newEdges[i])
		total += count
		fmt.Printf("%4.1f to %5.1f: %5.1f\n", newEdges[i], newEdges[i+1], count)
	}
	fmt.Printf("total: %.1f\n", total)
	// Output:
	//  0.0 to  12.5:   7.9
	// 12.5 to  25.0: 322.9
	// 25.0 to  37.5: 444.5
	// 37.5 to  50.0: 159.8
	// 50.0 to  75.0:  64.8
	// 75.0 to 100.0:   0.0
	// total: 1000.0
}

// An array is refined by two along each axis in turn. Down the columns that is one call,
// as the elements of a row are interleaved lines.
func ExampleScheme_Remap_refine() {
	scheme, err := weno.New(weno.Config{Order: 5, Weights: weno.AO})
	if err != nil {
		log.Fatal(err)
	}
	const rows, columns = 3, 4
	coarse := []float64{ // the means of 4x + 40y on unit squares
		22, 26, 30, 34,
		62, 66, 70, 74,
		102, 106, 110, 114,
	}
	// refine halves each of so many cells.
	refine := func(to, from []float64, cells int) {
		var toEdges, fromEdges []float64
		for i := range 2*cells + 1 {
			toEdges = append(toEdges, float64(i)/2)
		}
		for i := range cells + 1 {
			fromEdges = append(fromEdges, float64(i))
		}
		if err := scheme.Remap(to, toEdges, from, fromEdges, math.Inf(-1), math.Inf(1)); err != nil {
			log.Fatal(err)
		}
	}

	tall, fine := make([]float64, 2*rows*columns), make([]float64, 2*columns)
	refine(tall, coarse, rows)
	for row := range 2 * rows {
		refine(fine, tall[row*columns:][:columns], columns)
		fmt.Printf("%3.0f\n", fine)
	}
	// Output:
	// [ 11  13  15  17  19  21  23  25]
	// [ 31  33  35  37  39  41  43  45]
	// [ 51  53  55  57  59  61  63  65]
	// [ 71  73  75  77  79  81  83  85]
	// [ 91  93  95  97  99 101 103 105]
	// [111 113 115 117 119 121 123 125]
}
