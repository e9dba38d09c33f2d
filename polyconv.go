package recon

import (
	"encoding/json"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/internal/frac"
	"github.com/recon/recon/internal/notation"
)

var (
	fractionSyntax = regexp.MustCompile(`^([+-]?[0-9]+)(?:\s*/\s*([+-]?[0-9]+))?$`)
	decimalSyntax  = regexp.MustCompile(`^([+-]?[0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?$`)
)

// ParseRat reads a number as people type it: 1/2, 0.5, .5, 1., +1/2, 5e-1 or
// Fortran's 5d-1, with spaces around it or a typeset minus (−). Digits are
// always decimal, and 0.1 is exactly 1/10. Unlike [big.Rat.SetString], it
// refuses a number past [MaxBits] before doing any work on it.
func ParseRat(text string) (*big.Rat, error) {
	quoted := fault.Quote(text)
	// Written out in full, no number within MaxBits needs more digits or a larger exponent.
	const longest = 2 * MaxBits
	s := strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	if len(s) > longest {
		return nil, fault.Limit("%s has too many digits; the limit is %d characters", quoted, longest)
	}
	x, err := parseFraction(s)
	if x == nil && err == nil {
		m := decimalSyntax.FindStringSubmatch(s)
		if m == nil || strings.TrimLeft(m[1], "+-")+m[2] == "" {
			if strings.Contains(s, ",") {
				return nil, fault.Invalid("%s is not a number: write a decimal point, not a decimal comma, and do not group digits", quoted)
			}
			return nil, fault.Invalid("%s is not a number such as 1/2, -0.5 or 5e-1", quoted)
		}
		exponent, _ := strconv.Atoi(m[3]) // 0 if absent, and clamped if huge
		if exponent < -longest || exponent > longest {
			return nil, fault.Limit("the exponent of %s is too large; the limit on a number is %d bits", quoted, MaxBits)
		}
		x = frac.Scientific(decimalInt(m[1]+m[2]), exponent-len(m[2]))
	}
	if err == nil {
		err = checkRat(quoted, x)
	}
	if err != nil {
		return nil, err
	}
	return x, nil
}

// parseFraction reads an integer or a ratio of two, of any size. It returns
// nil and no error for other text.
func parseFraction(s string) (*big.Rat, error) {
	m := fractionSyntax.FindStringSubmatch(s)
	if m == nil {
		return nil, nil
	}
	den := one
	if m[2] != "" {
		if den = decimalInt(m[2]); den.Sign() == 0 {
			return nil, fault.Invalid("%s divides by zero", fault.Quote(s))
		}
	}
	return new(big.Rat).SetFrac(decimalInt(m[1]), den), nil
}

// decimalInt converts digits whose syntax has been checked.
func decimalInt(digits string) *big.Int {
	z, _ := new(big.Int).SetString(digits, 10)
	return z
}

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

// String writes p in descending powers of ξ, as in "1/2 ξ² - 1/24".
func (p Poly) String() string { return notation.Text.Polynomial(p.Coefficients(), "ξ") }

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
