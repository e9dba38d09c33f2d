package recon

import (
	"encoding/json"
	"math/big"
	"strings"

	"github.com/recon/recon/internal/fault"
)

// parseStored reads rationals from JSON strings. Results can be far longer than
// MaxBits, so a plain fraction has no limit: it costs no more than its text.
func parseStored(texts []string) ([]*big.Rat, error) {
	xs := make([]*big.Rat, len(texts))
	for i, text := range texts {
		x, err := parseFraction(text)
		if x == nil && err == nil {
			x, err = ParseRat(text)
		}
		if err != nil {
			return nil, err
		}
		xs[i] = x
	}
	return xs, nil
}

// decodeJSON is json.Unmarshal with a classified error. It reports false, with
// no error, for null, which by convention leaves the receiver as it is.
func decodeJSON(data []byte, what string, into any) (bool, error) {
	if err := json.Unmarshal(data, into); err != nil {
		return false, fault.Invalid("cannot read %s from JSON: %v", what, err)
	}
	return strings.TrimSpace(string(data)) != "null", nil
}

// MarshalJSON writes [Poly.Coefficients] as an array of strings.
func (p Poly) MarshalJSON() ([]byte, error) { return json.Marshal(p.Coefficients()) }

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Poly) UnmarshalJSON(data []byte) error {
	var texts []string
	if ok, err := decodeJSON(data, "a polynomial", &texts); !ok {
		return err
	}
	coefficients, err := parseStored(texts)
	if err == nil {
		*p = NewPoly(coefficients...)
	}
	return err
}
