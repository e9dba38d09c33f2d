package export

func c() language {
	return language{
		name: "c", comment: "//", abs: "fabs", max: "(%[1]s > %[2]s ? %[1]s : %[2]s)", exponent: "e",
		usage: "u holds n + %[2]d values: n cells, and %[3]s on each side. lo[i] and hi[i] become\n" +
			"the values at the left and right face of cell u[i + %[1]d]. The arrays must not overlap.",
		template: `
{{range .Header}}// {{.}}
{{end}}
#include <math.h>
#include <stddef.h>
#include <stdint.h>

void {{.Name}}(ptrdiff_t n, const double *u, double *lo, double *hi)
{
    for (ptrdiff_t i = 0; i < n; i++) {
{{- range $j, $cell := .Cells}}
        const double {{$cell}} = u[i + {{$j}}];
{{- end}}
{{- range .Statements}}
{{- with .Comment}}

        // {{.}}
{{- end}}
{{- if .IsScale}}
        // Inverting the exponent's bits gives a power of two, and saves a division.
        union { double value; uint64_t bits; } pun = { {{.Expression}} };
        pun.bits = ~pun.bits & UINT64_C(0x7ff0000000000000);
        const double {{.Target}} = pun.value;
{{- else if .IsOutput}}
        {{.Target}}[i] = {{.Expression}};
{{- else}}
        const double {{.Target}} = {{.Expression}};
{{- end}}
{{- end}}
    }
}`,
		// Keywords; names of the three headers; library functions that compilers know.
		reserved: `_.* alignas alignof asm auto bool break case char const constexpr continue default do double else
			enum extern false float for goto if inline int long main nullptr register restrict return short signed
			sizeof static static_assert struct switch thread_local true typedef typeof typeof_unqual union unsigned
			void volatile while linux unix i386

			.*_t NULL offsetof U?INT.*_(MAX|MIN|C|WIDTH) (PTRDIFF|SIG_ATOMIC|SIZE|WCHAR|WINT)_(MAX|MIN|WIDTH)
			FP_.* M_.* MATH_.* HUGE_VAL.* INFINITY NAN math_errhandling signgam fpclassify
			is(finite|normal|greater|greaterequal|less|lessequal|lessgreater|unordered)

			(c?(a?(cos|sin|tan)h?|exp|log|log10|pow|sqrt)|atan2|c(abs|arg|imag|proj|real)|conj|cbrt|ceil|copysign|drem|erfc?|exp(10|2|m1)|fabs|fdim|finite|floor|fma|fmax|fmin|fmod|frexp|[lt]?gamma|hypot|i?logb|isinf|isnan|[jy][01n]|ldexp|l?l?(rint|round)|log1p|log2|modf|nan|nearbyint|nextafter|nexttoward|pow10|remainder|remquo|roundeven|scalb(l?n)?|signbit|significand|sincos|trunc)(f|l|[fd](16|32|64|128)x?)?(_r)?
			abort (l|ll|imax)?abs aligned_alloc alloca [cm]alloc realloc free posix_memalign exit fork exec[lv][ep]?
			bcmp bcopy bzero r?index ffs(l|ll|imax)? (dc?)?gettext mem(chr|cmp|p?cpy|move|set) stpn?cpy
			str(n?(casecmp|cat|cmp|cpy|dup|len)|r?chr|c?spn|fmon|ftime|pbrk|str)
			(v?(f|s|sn)?printf|v?[fs]?scanf|f?put[cs]|putchar|fwrite)(_unlocked)?
			isw?(alnum|alpha|ascii|blank|cntrl|x?digit|graph|lower|print|punct|space|upper) tow?(ascii|lower|upper)
			fe(clear|hold|raise|test)except fe[gs]et(env|exceptflag|round) feupdateenv`,
	}
}
