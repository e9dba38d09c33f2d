package export

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"runtime"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno"
)

// A toolchain builds a driver. That reads a line from the file "in", and for each
// scheme in turn writes lo and hi to the file "out". Every scheme gets the same
// cells: all but the margin at each end.
//
// In its texts, $T is the type, $N the number of cells, $F a function, $U the part
// of the line that it reads, and $CELLS the stencil of cell i.
type toolchain struct {
	name     string
	language Language
	build    string // $FILES are the schemes'
	run      string

	file, head, tail string    // of the driver
	declare          string    // for each scheme, before the head
	calls            [2]string // for each Form; a toolchain may lack Line
	cell, line       string    // the formats of $CELLS and $U, given an offset

	strict bool // it neither fuses nor reorders, and keeps NaN and -0
	quiet  bool // given an argument, the driver fails on a floating-point exception
	every  int  // a thorough test gives it one scheme in so many
}

const margin = weno.MaxOrder / 2

const (
	strictC  = " -Wall -Wextra -Wshadow -Wdouble-promotion -Wconversion -pedantic -Werror "
	cPrelude = `#include <stdio.h>
		#include <fenv.h>
		static $T u[$N + 16], lo[$N], hi[$N];
		static FILE *out;
		static void save(void) { fwrite(lo, sizeof lo, 1, out); fwrite(hi, sizeof hi, 1, out); }
		`
	cStart = `int main(int argc, char **argv) {
		if (!argv || !fread(u, sizeof u, 1, fopen("in", "rb"))) return 1;
		out = fopen("out", "wb");
		`
)

func cToolchain(build string, strict, quiet bool, every int) toolchain {
	return toolchain{
		name: build, language: C, build: build + " driver.c -o driver -lm", run: "./driver",
		file: "driver.c", declare: "#include \"$F.c\"\n", head: cPrelude + cStart,
		calls: [2]string{"$F($N, $U, lo, hi); save();\n", "for (int i = 0; i < $N; i++) { $F($CELLS, lo + i, hi + i); } save();\n"},
		tail:  "return argc > 1 && fetestexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO); }\n",
		cell:  "u[i + %d]", line: "u + %d", strict: strict, quiet: quiet, every: every,
	}
}

func fortranToolchain(flags string, strict bool, every int) toolchain {
	return toolchain{
		name: "gfortran " + flags, language: Fortran, run: "./driver", file: "driver.f90",
		build:   "gfortran -std=f2008 -Wall -Wextra -Werror " + flags + " driver.f90 -o driver",
		declare: "include '$F.f90'\n",
		head: `program driver
			use iso_fortran_env, only: $T => real$BITS
			implicit none
			real($T) :: u(0:$N + 15), lo($N), hi($N)
			open (10, file='in', access='stream')
			open (11, file='out', access='stream', status='replace')
			read (10) u
			`,
		calls: [2]string{
			"call $F($N, $U, lo, hi)\nwrite (11) lo, hi\n",
			"block\nuse $F_mod\ncall $F($CELLS, lo, hi)\nend block\nwrite (11) lo, hi\n",
		},
		tail: "end program\n", cell: "&\nu(%d:%[1]d + $N - 1)", line: "u(%d:)", strict: strict, every: every,
	}
}

func toolchains() []toolchain {
	return []toolchain{
		cToolchain("gcc -std=c99"+strictC, true, true, 1),
		cToolchain("g++ -std=c++17 -O3 -march=native"+strictC, false, true, 3),
		cToolchain("gcc -O3 -march=native -ffast-math", false, true, 1),
		cToolchain("clang -O3 -march=native -ffast-math", false, false, 1),
		cToolchain("clang -std=c99 -O2 -ftrapping-math -ffp-contract=off"+strictC, true, true, 3),
		fortranToolchain("-fcheck=bounds -ffp-contract=off", true, 1),
		fortranToolchain("-O3 -march=native -ffast-math", false, 3),
		{
			name: "python", language: Python, run: "python3 -W error driver.py", file: "driver.py", declare: "from $F import $F\n",
			head: "import sys\nimport numpy as np\nnp.seterr(all='raise' if sys.argv[1:] else 'ignore')\n" +
				"u, out = np.fromfile('in', np.$T), open('out', 'wb')\n",
			calls: [2]string{"np.array($F($U[:$N + $GHOSTS])).tofile(out)\n", "np.array($F($CELLS)).tofile(out)\n"},
			tail:  "out.close()\n", cell: "u[%d:][:$N]", line: "u[%d:]", strict: true, quiet: true, every: 1,
		},
		{
			name: "go", language: Go, build: "go build -o driver driver.go $FILES", run: "./driver", file: "driver.go",
			head: `package main
				import ("encoding/binary"; "os")
				func main() {
				var u [$N + 16]$T
				var v [2 * $N]$T
				lo, hi := v[:$N], v[$N:]
				in, _ := os.Open("in")
				out, _ := os.Create("out")
				binary.Read(in, binary.NativeEndian, u[:])
				save := func() { binary.Write(out, binary.NativeEndian, v[:]) }
				`,
			calls: [2]string{"$F(lo, hi, $U[:$N + $GHOSTS]); save()\n", "for i := range lo { lo[i], hi[i] = $F($CELLS) }; save()\n"},
			tail:  "}\n", cell: "u[i + %d]", line: "u[%d:]", strict: runtime.GOARCH == "amd64", every: 1,
		},
		{
			name: "opencl", language: C, build: "gcc host.c -o host -lOpenCL", run: "./host", file: "driver.cl",
			declare: "#include \"$F.c\"\n",
			head:    "kernel void run(global const $T *u, global $T *out) { size_t i = get_global_id(0); $T lo, hi;\n",
			calls:   [2]string{Cell: "$F($CELLS, &lo, &hi); out[i] = lo; out[$N + i] = hi; out += 2 * $N;\n"},
			tail:    "}\n", cell: "u[i + %d]", every: 7,
		},
	}
}

const openCLHost = `#define CL_TARGET_OPENCL_VERSION 120
	#include <CL/cl.h>
	#include <stdio.h>
	static $T u[$N + 16], out[2 * $N * $COUNT];
	static char text[1 << 16];
	int main(void) {
		cl_platform_id platform; cl_device_id device;
		if (clGetPlatformIDs(1, &platform, 0) || clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, 0)) return puts("no device"), 1;
		fread(u, sizeof u, 1, fopen("in", "rb"));
		fread(text, 1, sizeof text - 1, fopen("driver.cl", "r"));
		cl_context context = clCreateContext(0, 1, &device, 0, 0, 0);
		cl_program program = clCreateProgramWithSource(context, 1, &(const char *){text}, 0, 0);
		if (clBuildProgram(program, 1, &device, "-I . -Werror", 0, 0)) {
			clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, sizeof text, text, 0);
			return puts(text), 1;
		}
		cl_kernel kernel = clCreateKernel(program, "run", 0);
		cl_mem buffers[] = {clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, sizeof u, u, 0), clCreateBuffer(context, 0, sizeof out, 0, 0)};
		for (int k = 0; k < 2; k++) clSetKernelArg(kernel, k, sizeof buffers[k], buffers + k);
		cl_command_queue queue = clCreateCommandQueue(context, device, 0, 0);
		return clEnqueueNDRangeKernel(queue, kernel, 1, 0, &(size_t){$N}, &(size_t){1}, 0, 0, 0) ||
			clEnqueueReadBuffer(queue, buffers[1], CL_TRUE, 0, sizeof out, out, 0, 0, 0) ||
			!fwrite(out, sizeof out, 1, fopen("out", "wb"));
	}
	`

// A driver is a toolchain's program for some schemes.
type driver struct {
	folder
	command      string
	typ          Type
	cells, count int
}

// newDriver builds the schemes, in the two forms by turns from the first given.
func (tc toolchain) newDriver(f folder, typ Type, configs []weno.Config, first Form, cells int) driver {
	name := typ.String()
	if tc.language == C {
		name = [...]string{"double", "float"}[typ]
	}
	shared := strings.NewReplacer("$T", name, "$BITS", typ.String()[len("float"):], "$N", fmt.Sprint(cells), "$COUNT", fmt.Sprint(len(configs)))
	var declarations, calls, files string
	for i, c := range configs {
		o := Options{Language: tc.language, Form: (first + Form(i)) % 2, Type: typ, Name: fmt.Sprint("scheme", i)}
		if tc.calls[o.Form] == "" {
			o.Form = Cell
		}
		var stencil []string
		for j := range c.Order {
			stencil = append(stencil, fmt.Sprintf(tc.cell, margin-c.Order/2+j))
		}
		own := strings.NewReplacer("$F", o.Name, "$CELLS", strings.Join(stencil, ", "), "$U", fmt.Sprintf(tc.line, margin-c.Order/2), "$GHOSTS", fmt.Sprint(c.Order-1))
		file := o.Name + extension(tc.language)
		f.write(file, source(f, c, o))
		declarations, calls, files = declarations+own.Replace(tc.declare), calls+own.Replace(tc.calls[o.Form]), files+" "+file
	}
	f.write(tc.file, shared.Replace(strings.ReplaceAll(declarations+tc.head+calls+tc.tail, "\t", "")))
	if tc.name == "opencl" {
		f.write("host.c", shared.Replace(openCLHost))
		if out, err := f.try(tc.build); err != nil {
			f.lacks(out)
		}
	} else if tc.build != "" {
		f.run(strings.ReplaceAll(tc.build, "$FILES", files))
	}
	return driver{f, tc.run, typ, cells, len(configs)}
}

func extension(l Language) string {
	return [...]string{C: ".c", CPP: ".c", Fortran: ".f90", Python: ".py", Go: ".go"}[l]
}

// faces returns lo and hi for each scheme.
func (d driver) faces(u []float64, arguments string) (all [][2][]float64) {
	var in bytes.Buffer
	for _, x := range u {
		require.NoError(d, binary.Write(&in, binary.NativeEndian, [...]any{x, float32(x)}[d.typ]))
	}
	d.write("in", in.String())
	if out, err := d.try(d.command + arguments); out == "no device\n" {
		d.lacks(out)
	} else {
		require.NoError(d, err, "%.3000s", out)
	}
	out := bytes.NewReader(d.read("out"))
	for range d.count {
		v, single := make([]float64, 2*d.cells), make([]float32, 2*d.cells)
		require.NoError(d, binary.Read(out, binary.NativeEndian, [...]any{v, single}[d.typ]))
		if d.typ == Float32 {
			for i, x := range single {
				v[i] = float64(x)
			}
		}
		all = append(all, [2][]float64{v[:d.cells], v[d.cells:]})
	}
	require.Zero(d, out.Len())
	return all
}
