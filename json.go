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

// decodeFractions is decodeJSON for a struct of big.Rats. Left to itself,
// math/big would read 010/3 as octal, and 1e1000000 as three million bits, so
// every string passes through parseStored first.
func decodeFractions(data []byte, what string, into any) error {
	var fields map[string]json.RawMessage
	if ok, err := decodeJSON(data, what, &fields); !ok {
		return err
	}
	for key, raw := range fields {
		var texts []string
		isList := json.Unmarshal(raw, &texts) == nil
		if !isList {
			if raw[0] == '[' {
				return fault.Invalid("cannot read %s from JSON: %s must hold only strings", what, fault.Quote(key))
			}
			if texts = make([]string, 1); json.Unmarshal(raw, &texts[0]) != nil {
				continue // not a fraction
			}
		}
		xs, err := parseStored(texts)
		if err != nil {
			return err
		}
		switch {
		case !isList:
			fields[key], err = json.Marshal(xs[0])
		case texts != nil:
			fields[key], err = json.Marshal(xs)
		}
		if err != nil {
			return err
		}
	}
	clean, err := json.Marshal(fields)
	if err == nil {
		_, err = decodeJSON(clean, what, into)
	}
	return err
}

// UnmarshalJSON reads d's fields, with the checks of [ParseRat] on its numbers.
func (d *Difference) UnmarshalJSON(data []byte) error {
	type fields Difference
	return decodeFractions(data, "a difference", (*fields)(d))
}

// UnmarshalJSON reads e's fields, with the checks of [ParseRat] on its numbers.
func (e *ErrorTerm) UnmarshalJSON(data []byte) error {
	type fields ErrorTerm
	return decodeFractions(data, "an error term", (*fields)(e))
}

// UnmarshalJSON reads t's fields, with the checks of [ParseRat] on its numbers.
func (t *SmoothnessTerm) UnmarshalJSON(data []byte) error {
	type fields SmoothnessTerm
	return decodeFractions(data, "a term", (*fields)(t))
}

// UnmarshalJSON reads s's fields, with the checks of [ParseRat] on its numbers.
func (s *Split) UnmarshalJSON(data []byte) error {
	type fields Split
	return decodeFractions(data, "a split", (*fields)(s))
}

// UnmarshalJSON reads q's fields, with the checks of [ParseRat] on its numbers.
func (q *Square) UnmarshalJSON(data []byte) error {
	type fields Square
	return decodeFractions(data, "a square", (*fields)(q))
}

// UnmarshalJSON reads t's fields, with the checks of [ParseRat] on its numbers.
func (t *Term) UnmarshalJSON(data []byte) error {
	type fields Term
	return decodeFractions(data, "a term", (*fields)(t))
}
