package export

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/recon/recon/internal/fault"
)

// maxName is Fortran's limit, and the length that C promises to tell apart.
const maxName = 63

// checkNames refuses a function or a package whose name would not compile.
func (l language) checkNames(f *file) error {
	if err := l.checkName(f, "name", f.Name, l.reserved); err != nil {
		return err
	}
	needed := append([]string{"lo", "hi"}, l.needed...)
	if f.IsCell {
		needed = append(needed, f.Cells...)
	} else {
		needed = append(needed, "u")
	}
	if slices.ContainsFunc(needed, func(name string) bool { return l.same(name, f.Name) }) {
		return fault.Invalid("the name %q would clash with a name in the generated code; choose another", f.Name)
	}
	if f.Package == "" {
		if f.Language == Fortran && f.IsCell && len(f.Name+moduleSuffix) > maxName {
			return fault.Invalid("the module's name, %s, would be longer than Fortran's %d characters; shorten the name, or give a package", f.Name+moduleSuffix, maxName)
		}
		return nil
	}
	if f.Language == Fortran && l.same(f.Package, f.Name) {
		return fault.Invalid("the package %q has the subroutine's name, which fortran does not allow; choose another", f.Package)
	}
	return l.checkName(f, "package", f.Package, l.reservedPackages)
}

func (l language) checkName(f *file, what, name, reserved string) error {
	if len(name) > maxName || !regexp.MustCompile(`^[A-Za-z_]\w*$`).MatchString(name) {
		return fault.Invalid("the %s %s is not an identifier of up to %d ASCII letters, digits and underscores that starts with no digit", what, fault.Quote(name), maxName)
	}
	pattern := `^(` + strings.Join(strings.Fields(reserved), "|") + `)$`
	if l.ignoresCase {
		pattern = "(?i)" + pattern
	}
	if regexp.MustCompile(pattern).MatchString(name) {
		return fault.Invalid("the %s %q is a keyword, or otherwise reserved, in %s; choose another", what, name, cmp.Or(l.title, f.Language.String()))
	}
	return nil
}

func (l language) same(a, b string) bool { return a == b || l.ignoresCase && strings.EqualFold(a, b) }

// hides reports whether the function or its module has the given name.
func (l language) hides(f *file, name string) bool {
	return l.same(name, f.Name) || f.Language == Fortran && l.same(name, f.Package)
}

// local returns what to call a local variable, which gives way on a clash.
func (l language) local(name string, f *file) string {
	if l.spell != nil {
		name = l.spell(name)
	}
	for l.hides(f, name) {
		name += "_"
	}
	return name
}
