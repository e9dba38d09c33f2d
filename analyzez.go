package recon

import "github.com/recon/recon/internal/series"

func zRule() rule { return usualRule(face.z) }

func (f face) z(power, n int) []series.Series {
	t := f.overBetas(n, func(int) series.Series { return f.tau })
	for k := range t {
		t[k] = raise(t[k], power, n)
	}
	return f.normalise(t, n)
}
