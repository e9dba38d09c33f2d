package recon

import "github.com/recon/recon/internal/enum"

// A Weighting is a rule that makes nonlinear weights from the linear weights d_k
// and the indicators β_k. The results are normalised to sum to 1.
type Weighting int

// The weightings.
const (
	// Z is d_k (1 + (|Σ c_j β_j| / (ε + β_k))^p), of Borges, Carmona, Costa and
	// Don, with c from [Stencil.ZCombination].
	Z Weighting = iota
	// JS is d_k / (ε + β_k)^p, of Jiang and Shu.
	JS
	// Mapped is ω(d_k + d_k² - 3d_k ω + ω²) / (d_k² + ω(1 - 2d_k)), of Henrick,
	// Aslam and Powers, where ω is the normalised JS weight.
	Mapped
	// Linear is d_k.
	Linear
	// TENO, of Fu, Hu and Adams, is d_k where γ_k ≥ C_T Σ γ_j and otherwise 0,
	// with γ_k = (1 + |β_first - β_last| / (ε + β_k))⁶ and a cutoff C_T. It has
	// substencils of its own: see [NewTENOTable].
	TENO
)

func weightingNames() enum.Names[Weighting] {
	return enum.Names[Weighting]{What: "the kind of weights", Words: []string{"z", "js", "mapped", "linear", "teno"}}
}

// String returns "z", "js", "mapped", "linear" or "teno".
func (w Weighting) String() string { return weightingNames().String(w) }

// MarshalText writes w's String. It fails if w is not one of the constants.
func (w Weighting) MarshalText() ([]byte, error) { return weightingNames().Marshal(w) }

// UnmarshalText reads what MarshalText writes, in any letter case.
func (w *Weighting) UnmarshalText(text []byte) error { return weightingNames().Unmarshal(w, text) }
