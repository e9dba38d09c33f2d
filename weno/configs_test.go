package weno

import (
	"math"
	"os"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno/internal/engine"
	"github.com/recon/recon/weno/internal/reference"
)

// The tests keep little memory, but their exact arithmetic makes much garbage.
func TestMain(m *testing.M) {
	debug.SetGCPercent(400)
	m.Run()
}

// onEveryPath returns the scheme once for each path that this machine has.
func onEveryPath(t testing.TB, c Config) []*Scheme {
	if schemes, ok := made.Load(c); ok {
		return schemes.([]*Scheme)
	}
	var schemes []*Scheme
	for _, path := range engine.Paths() {
		s, err := newScheme(c, path)
		require.NoError(t, err, "%v", c)
		schemes = append(schemes, s)
	}
	made.Store(c, schemes)
	return schemes
}

// onSomePaths is onEveryPath in a thorough run. Otherwise it has one path, which
// changes with the turn.
func onSomePaths(t testing.TB, c Config, turn int) []*Scheme {
	schemes := onEveryPath(t, c)
	if thorough() {
		return schemes
	}
	return schemes[turn%len(schemes):][:1:1]
}

// made spares the tests deriving a scheme again.
var made sync.Map

func (c Config) reference() reference.Config {
	return reference.Config{Order: c.Order, Weights: c.Weights, Fold: 1 - int(c.Data), Epsilon: c.Epsilon, Power: c.Power, Cutoff: c.Cutoff, Monotone: c.Monotone}
}

// everyConfig returns each order, weighting and kind of data, with the default
// settings, and again with others in turn.
func everyConfig() []Config {
	var all []Config
	for order := 3; order <= MaxOrder; order += 2 {
		for _, weights := range everyWeighting() {
			for data := range PointValues + 1 {
				i := len(all)/2 + order/2
				plain := Config{Order: order, Weights: weights, Data: data}
				other := plain
				other.Epsilon, other.Power = []float64{0, 1e-6, 1e-40, 0, math.MaxFloat64}[i%5], []int{1, 3, 4}[i%3]
				if weights == TENO {
					other.Power, other.Cutoff = 6, []float64{1e-30, 1e-4, 0.01}[i%3]
				}
				if order > 3 && (int(data)+int(weights)+order/2)%2 == 1 {
					other.Monotone = []float64{4, 1, 100, 2.5}[i/2%4]
				}
				if order > 3 || weights != TENO {
					all = append(all, plain, other)
				}
			}
		}
	}
	return all
}

// everyWeighting returns each rule that has a name, so that a new one joins the tests.
func everyWeighting() []Weights {
	var all []Weights
	for w := Weights(0); ; w++ {
		if _, err := w.MarshalText(); err != nil {
			return all
		}
		all = append(all, w)
	}
}

func nonlinearWeightings() []Weights {
	return slices.DeleteFunc(everyWeighting(), func(w Weights) bool { return w == Linear })
}

// powersOf returns the values of p that a rule takes.
func powersOf(w Weights) []int {
	if w == TENO {
		return []int{6}
	}
	return []int{1, 2, 3, MaxPower}
}

// thorough reports whether the sweeps are to take every case.
func thorough() bool { return os.Getenv("CI") != "" && !testing.Short() }

// sampled returns all the configs in a thorough run. Otherwise it returns one in
// every so many, and with -short a fifth of those. A step that is prime to 2 and 3
// meets every weighting, kind of data and setting of everyConfig.
func sampled(configs []Config, step int) []Config {
	if thorough() {
		return configs
	}
	if testing.Short() {
		step *= 5
	}
	var some []Config
	for i := step / 2 % len(configs); i < len(configs); i += step {
		some = append(some, configs[i])
	}
	return some
}

// configsWhere returns those of everyConfig that meet a condition.
func configsWhere(keep func(Config) bool) []Config {
	return slices.DeleteFunc(everyConfig(), func(c Config) bool { return !keep(c) })
}
