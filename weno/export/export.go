// Package export writes a kernel as a self-contained function in another
// language. Each language is one small file, and one entry in languages.
package export

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/recon/recon"
	"github.com/recon/recon/internal/fault"
	"github.com/recon/recon/weno"
	"github.com/recon/recon/weno/internal/program"
	"github.com/recon/recon/weno/internal/scheme"
)

func languages() []language { return []language{c(), fortran(), python(), golang()} }

// A language holds what differs from one to the next.
type language struct {
	name string
	// template writes the whole file from a function.
	template string
	// usage documents the arguments, given the number of ghost cells on one side
	// and on both, and the first in words.
	usage        string
	comment      string // starts a comment line
	continuation string // ends a line that goes on
	abs, max     string
	exponent     string // the letter in a literal
	suffix       string // of a literal that has no exponent
	ignoresCase  bool
	// reserved matches the names that the language keeps for itself.
	reserved string
	tidy     func([]byte) ([]byte, error) // may be nil
}

// A function is what a template sees.
type function struct {
	Name       string
	Header     []string
	Ghosts     int      // on both sides together
	Cells      []string // variables for the stencil's cells, left to right
	Statements []statement
	Variables  []string // Cells and the statements' targets
}

// A statement assigns to a variable or to an output.
type statement struct {
	Comment    string // before it, if any
	Target     string // a variable, or lo or hi
	Expression string
	IsOutput   bool
	IsScale    bool // Target is to be about 1/Expression
}

// Options say what to write.
type Options struct {
	Language string // c, fortran, python or go
	Name     string // of the function
}

// Source returns a file that defines the scheme as a function.
func Source(c weno.Config, o Options) ([]byte, error) {
	lang, name := o.Language, o.Name
	all := languages()
	i := slices.IndexFunc(all, func(l language) bool { return strings.EqualFold(l.name, lang) })
	if i < 0 {
		var names []string
		for _, l := range all {
			names = append(names, l.name)
		}
		return nil, fault.Invalid("the language is %s; it must be one of %s", fault.Quote(lang), strings.Join(names, ", "))
	}
	l := all[i]
	if _, err := c.Data.MarshalText(); err != nil {
		return nil, err
	}
	if c.Weights == weno.TENO || c.Monotone != 0 {
		return nil, fault.Invalid("TENO and the limiter cannot be exported yet")
	}
	spec := scheme.Spec{Order: c.Order, Weights: c.Weights, Fold: 1 - int(c.Data), Epsilon: c.Epsilon, Power: c.Power, Cutoff: c.Cutoff, Xi: 0.5}
	described, err := scheme.New(spec)
	if err != nil {
		return nil, err
	}
	f := l.function(program.Fuse(described.Passes(scheme.Values)...), c.Order)
	if err := l.checkName(name, f); err != nil {
		return nil, err
	}
	f.Name, f.Header = name, l.header(spec, name)
	source, err := l.render(f)
	if err != nil || l.tidy == nil {
		return []byte(source), err
	}
	return l.tidy([]byte(source))
}

func (l language) render(f function) (string, error) {
	t, err := template.New(l.name).Funcs(template.FuncMap{"join": strings.Join}).Parse(l.template)
	if err != nil {
		return "", err
	}
	var text, wrapped strings.Builder
	if err := t.Execute(&text, f); err != nil {
		return "", err
	}
	for _, line := range strings.Split(strings.TrimSpace(text.String()), "\n") {
		wrapped.WriteString(l.wrap(strings.TrimRight(line, " ")) + "\n")
	}
	return wrapped.String(), nil
}

// wrap breaks a long line after an operator or a comma, or a comment between
// words. Fortran allows 132 columns.
func (l language) wrap(line string) string {
	code := strings.TrimLeft(line, " \t")
	indent := line[:len(line)-len(code)]
	width, breaks, end, start := 96, []string{" + ", " - ", " / ", ", "}, l.continuation, indent+"    "
	if strings.HasPrefix(code, l.comment) {
		width, breaks, end, start = 130, []string{" "}, "", indent+l.comment+"     "
	}
	var done strings.Builder
	for len(line) > width {
		at := 0
		for _, b := range breaks {
			at = max(at, strings.LastIndex(line[:width], b)+len(b))
		}
		if at <= len(start) {
			break
		}
		done.WriteString(line[:at-1] + end + "\n")
		line = start + line[at:]
	}
	return done.String() + line
}

// checkName refuses a name that would not compile, or would hide another.
func (l language) checkName(name string, f function) error {
	if !regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]{0,62}$`).MatchString(name) {
		return fault.Invalid("the name %s is not an identifier of up to 63 ASCII letters, digits and underscores that starts with no digit", fault.Quote(name))
	}
	flags := ""
	if l.ignoresCase {
		flags = "(?i)"
	}
	if regexp.MustCompile(flags + `^(` + strings.Join(strings.Fields(l.reserved), "|") + `)$`).MatchString(name) {
		return fault.Invalid("the name %q is a keyword, or otherwise reserved, in %s; choose another", name, l.name)
	}
	source, err := l.render(f)
	if err != nil {
		return err
	}
	code := regexp.MustCompile(`"[^"\n]*"|`+regexp.QuoteMeta(l.comment)+`.*`).ReplaceAllString(source, "")
	if regexp.MustCompile(flags + `(^|[^.\w])` + name + `\b`).MatchString(code) {
		return fault.Invalid("the name %q would clash with a name in the generated code; choose another", name)
	}
	return nil
}

func (l language) header(spec scheme.Spec, name string) []string {
	data, flag := "point values", "point"
	if spec.Fold == 1 {
		data, flag = "cell averages", "average"
	}
	weights, options := "linear weights, which oscillate at a jump", ""
	if spec.Weights != recon.Linear {
		power := cmp.Or(spec.Power, 2)
		title := map[recon.Weighting]string{recon.Z: "Z", recon.JS: "Jiang-Shu", recon.Mapped: "mapped"}[spec.Weights]
		weights = fmt.Sprintf("%s weights, p = %d, epsilon = %v", title, power, spec.Epsilon)
		options = fmt.Sprintf(" --epsilon %v --power %d", spec.Epsilon, power)
	}
	lines := []string{
		fmt.Sprintf("%s computes the values at both faces of each cell from %s,", name, data),
		fmt.Sprintf("by the WENO scheme of order %d with %s.", spec.Order, weights),
		"",
	}
	ghosts := fmt.Sprint(spec.Order/2, " ghost cells")
	if spec.Order == 3 {
		ghosts = "1 ghost cell"
	}
	lines = append(lines, strings.Split(fmt.Sprintf(l.usage, spec.Order/2, spec.Order-1, ghosts), "\n")...)
	lines = append(lines, "Rounding errors are within 1e-13 max|u| for data of magnitude 1e-100 to 1e100.")
	if spec.Weights == recon.Z {
		lines = append(lines, "The exception is where Z weights are ill-conditioned: tau cancels to about the least",
			"beta, while that is far below the largest.")
	}
	return append(lines,
		"",
		"Written by:",
		fmt.Sprintf("recon export --order %d --weights %v --data %s%s --lang %s --name %s", spec.Order, spec.Weights, flag, options, l.name, name))
}

func (l language) function(p *program.Program, order int) function {
	f := function{Ghosts: order - 1}
	uses := map[*program.Node]int{}
	for _, n := range p.Nodes {
		for _, arg := range n.Args {
			if uses[arg]++; (uses[arg] > 1 || arg.Op == program.Max) && !arg.Op.IsLeaf() {
				program.Named(arg, "t%d", len(uses))
			}
		}
	}
	comment := ""
	for _, n := range p.Nodes {
		comment = cmp.Or(n.Comment, comment)
		s := statement{Comment: comment, Target: n.Name, IsScale: n.Op == program.Scale}
		switch {
		case n.Op == program.Store:
			s.Target, s.IsOutput = []string{"lo", "hi"}[n.Line], true
		case n.Name == "":
			continue
		default:
			f.Variables = append(f.Variables, n.Name)
		}
		if n.Op == program.Load {
			f.Cells = append(f.Cells, n.Name)
			continue
		}
		s.Expression, _ = l.operation(n)
		f.Statements, comment = append(f.Statements, s), ""
	}
	return f
}

// How tightly an expression binds.
const (
	sum = iota
	product
	atom
)

// operand writes n where an expression must bind at least so tightly.
func (l language) operand(n *program.Node, least int) string {
	if n.Name != "" {
		return n.Name
	}
	text, binding := l.operation(n)
	if binding < least {
		return "(" + text + ")"
	}
	return text
}

// operation writes what n computes. Parentheses keep the order of evaluation.
func (l language) operation(n *program.Node) (text string, binding int) {
	switch args := n.Args; n.Op {
	case program.Const, program.Param:
		if math.Signbit(n.Value) {
			return l.number(n.Value), sum
		}
		return l.number(n.Value), atom
	case program.Add:
		return l.operand(args[0], sum) + " + " + l.operand(args[1], product), sum
	case program.Sub:
		return l.operand(args[0], sum) + " - " + l.operand(args[1], product), sum
	case program.Div:
		return l.operand(args[0], product) + " / " + l.operand(args[1], atom), product
	case program.Mul, program.MulAdd:
		sign, factor := " + ", l.operand(args[0], product)
		if args[0].Name == "" && math.Signbit(args[0].Value) {
			sign, factor = " - ", l.number(-args[0].Value)
		}
		text = factor + " * " + l.operand(args[1], atom)
		switch {
		case n.Op == program.MulAdd:
			return l.operand(args[2], sum) + sign + text, sum
		case sign == " - ":
			return "-" + text, sum
		}
		return text, product
	case program.MulSub:
		return l.operand(args[0], product) + " * " + l.operand(args[1], atom) + " - " + l.operand(args[2], product), sum
	case program.Max:
		return fmt.Sprintf(l.max, l.operand(args[0], sum), l.operand(args[1], sum)), atom
	case program.Abs:
		return l.abs + "(" + l.operand(args[0], sum) + ")", atom
	}
	return l.operand(n.Args[0], atom), atom // the template takes the Scale
}

// number writes the shortest literal that reads back as x.
func (l language) number(x float64) string {
	mantissa, exponent, ok := strings.Cut(strconv.FormatFloat(x, 'g', -1, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	if ok {
		return mantissa + l.exponent + exponent
	}
	return mantissa + l.suffix
}
