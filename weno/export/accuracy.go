package export

import (
	"fmt"

	"github.com/recon/recon"
	"github.com/recon/recon/weno/internal/scheme"
)

// This file says how accurate exported code is. In float64 the bounds are those of
// package weno. In float32 they are a few times the worst errors that were measured,
// on smooth, noisy and broken data of every magnitude in range.

// highestPlainOrder is the last at which the coefficients of β and τ are small. Above
// it they cancel further.
const highestPlainOrder = 11

// plusUlps ends a bound that allows for the conditioning of the scheme.
const plusUlps = ", plus four times the summed effect of changing each input by one ulp."

// accuracy returns the header's paragraph on rounding errors.
func (f *file) accuracy() string {
	magnitudes := f.pick("1e-100 to 1e100", "1e-30 to 1e30")
	if f.Form == Split {
		magnitudes = f.pick(magnitudes, "1e-12 to 1e12")
	}
	end := f.pick(".", plusUlps)
	text := fmt.Sprintf("For data of magnitude %s, ", magnitudes)
	switch f.Form {
	case Polynomial:
		return text + "rounding errors are within " + f.faceBound() + " of the larger of max|u| and the largest coefficient" + end
	case Jacobian:
		return text + f.jacobianAccuracy(end) + exceptions(f.spec)
	}
	text += "rounding errors are within " + f.faceBound() + " max|u|" + end + exceptions(f.spec)
	if f.Form == Split {
		text += fmt.Sprintf(" That is with the cell's own beta. With those of other data, it holds if each is 0 or above %s, "+
			"and with epsilon at most %s. Each beta is within %s of the largest%s",
			f.pick("1e-20 of the largest", "both 1e-30 and 1e-8 of the largest"), f.pick("1e300", "1e37"), f.pick("1e-13", "1e-5"), plusUlps)
	}
	return text
}

func (f *file) faceBound() string {
	if f.spec.Weights == recon.Z && f.spec.Order > highestPlainOrder {
		return f.pick("1e-13", "1e-3")
	}
	return f.pick("1e-13", "1e-5")
}

func (f *file) jacobianAccuracy(end string) string {
	bound := f.pick("1e-10", "1e-4")
	if f.spec.Order > highestPlainOrder {
		bound = f.pick("1e-10", "1e-2")
	}
	where := f.pick("", "for data above 1e-20, ")
	if f.spec.Weights != recon.Linear {
		where += fmt.Sprintf("where each beta is 0 or above %s of the largest, ", f.pick("1e-24", "1e-8"))
	}
	text := "the derivatives are finite. Their errors are, " + where + "within " + bound + " of the larger of 1 and the largest derivative" + end
	if where == "" {
		text = "the derivatives are finite, and within " + bound + " of the larger of 1 and the largest of them."
	}
	if f.IsSingle && f.spec.Weights != recon.Linear {
		text += " So no bound holds in the tail of a steep profile."
	}
	return text + " At a kink, or within rounding of one, they are those of the branches that the code takes."
}

// exceptions says where a rule is too ill-conditioned for its bound.
func exceptions(spec scheme.Spec) string {
	const cancels = "tau cancels to about the least beta, while that is far below the largest."
	switch {
	case spec.Weights == recon.TENO && spec.Single:
		return " The exception is where a gamma is within rounding of the cutoff, as the scheme jumps there."
	case spec.Weights == recon.TENO:
		return " The exceptions are where a gamma is within rounding of the cutoff, and where " + cancels
	case spec.Weights == recon.Z && !spec.Single:
		return " The exception is where Z weights are ill-conditioned: " + cancels
	}
	return ""
}
