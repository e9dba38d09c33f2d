package export

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recon/recon/weno"
)

// spread returns some of the configs, of every rule and many orders.
func spread() (some []weno.Config) {
	for i, c := range configs() {
		if i < 5 || i%7 == 0 {
			some = append(some, c)
		}
	}
	return some
}

func TestHeadersCompileForDevices(t *testing.T) {
	for typ, name := range []string{Float64: "double", Float32: "float"} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t)
			var includes, calls string
			for i, c := range spread() {
				// Names that differ only in case must not share an include guard.
				o := Options{Form: Cell, Type: Type(typ), Name: fmt.Sprint([]string{"scheme", "SCHEME"}[i%2], i/2)}
				f.write(fmt.Sprint(i, ".h"), source(t, c, o))
				includes += strings.Repeat(fmt.Sprintf("#include \"%d.h\"\n", i), 2)
				calls += o.Name + "("
				for j := range c.Order {
					calls += fmt.Sprintf("u[%d], ", j)
				}
				calls += fmt.Sprintf("v + %d, v + %d);\n", 2*i, 2*i+1)
			}
			body := fmt.Sprintf("(const %s *u, %[1]s *v) {\n%s}\n", name, calls)
			f.write("kernel.cu", includes+"__attribute__((global)) void onDevice"+body+"void onHost"+body)
			const warnings = " -Wall -Wextra -Wdouble-promotion -Werror -Wno-unknown-cuda-version "
			ptx := f.run("clang -x cuda --cuda-device-only -nocudainc -nocudalib --cuda-gpu-arch=sm_70 -O1 -S -o -" + warnings + "kernel.cu")
			assert.Contains(t, ptx, [...]string{"div.rn.f64", "div.rn.f32"}[typ])
			assert.NotContains(t, ptx, [...]string{".f32", ".f64"}[typ])
			// Here clang takes nvcc's branch. It refuses a call across the host and the device.
			const asNVCC = "clang -x cuda -nocudainc -nocudalib -fsyntax-only -U__CUDA__ -D__CUDACC__ " +
				"-D__host__=__attribute__((host)) -D__device__=__attribute__((device))"
			f.run(asNVCC + " --cuda-device-only" + warnings + "kernel.cu")
			f.run(asNVCC + " --cuda-host-only" + warnings + "kernel.cu")
			assert.Contains(t, f.run("clang -x hip --cuda-device-only -nogpuinc -nogpulib --offload-arch=gfx906 -S -o -"+warnings+"kernel.cu"), "onDevice")
			// A header whose function is not called is quiet too, even on its own.
			for _, compiler := range []string{"clang -x c -std=c99", "clang -x c++ -std=c++11", "clang -x cl -cl-std=CL1.2"} {
				f.run(compiler + " -fsyntax-only -pedantic" + warnings + "0.h")
			}
		})
	}
}

// Files of one name, which differ in type, order or form, all meet in one C++ file.
func TestOneNameOverloads(t *testing.T) {
	f := newFolder(t)
	var includes string
	for typ := range Float32 + 1 {
		for i, kind := range []struct {
			order int
			form  Form
		}{{5, Line}, {5, Cell}, {7, Cell}} {
			name := fmt.Sprint(typ, "_", i, ".h")
			f.write(name, source(t, weno.Config{Order: kind.order, Monotone: 4}, Options{Language: CPP, Form: kind.form, Type: typ, Name: "f"}))
			includes += fmt.Sprintf("#include %q\n", name)
		}
	}
	f.write("main.cpp", includes+`#include "float32_1.h"
		template <class real> bool right(real step) {
			real u[7], lo[3], hi[3];
			for (int j = 0; j < 7; j++) u[j] = 1 + real(j - 3) * step;
			f(1, u + 1, lo, hi);
			f(u[1], u[2], u[3], u[4], u[5], lo + 1, hi + 1);
			f(u[0], u[1], u[2], u[3], u[4], u[5], u[6], lo + 2, hi + 2);
			for (int k = 0; k < 3; k++) if (lo[k] != 1 - step / 2 || hi[k] != 1 + step / 2) return false;
			return true;
		}
		int main() { return !right(0x1p-10f) || !right(0x1p-40); } // float32 would lose the second step
		`)
	f.run("g++ -std=c++17" + strictC + "main.cpp -o main")
	f.run("./main")
}

// Where two headers of one name cannot overload, the second must not be skipped.
func TestOneNameClashes(t *testing.T) {
	f := newFolder(t)
	header := func(c weno.Config, typ Type) string { return source(t, c, Options{Form: Cell, Type: typ, Name: "f"}) }
	first := header(weno.Config{Order: 5}, Float64)
	for _, second := range []struct{ language, text string }{
		{"c", header(weno.Config{Order: 5}, Float32)},
		{"c", header(weno.Config{Order: 7}, Float64)},
		{"c++", header(weno.Config{Order: 5, Weights: weno.Linear}, Float64)},
		{"c++", header(weno.Config{Order: 5, Data: weno.PointValues}, Float64)},
		{"c++", header(weno.Config{Order: 5, Epsilon: 1e-6}, Float64)},
	} {
		f.write("both.h", first+second.text)
		out, err := f.try("gcc -fsyntax-only -x " + second.language + " both.h")
		require.Error(t, err)
		assert.Regexp(t, "redefinition|conflicting types", out)
	}
}

func TestGCCVectorisesWithoutFastMath(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("names an instruction set")
	}
	f := newFolder(t)
	for typ := range Float32 + 1 {
		f.write("f.c", source(t, weno.Config{Order: 5, Weights: weno.TENO, Monotone: 4, Epsilon: 1e-6}, Options{Type: typ, Name: "f"}))
		assert.Contains(t, f.run("gcc -O3 -march=haswell -fopt-info-vec -S f.c"), "loop vectorized", typ)
	}
}

func TestFortranCompilesForDevices(t *testing.T) {
	f := newFolder(t)
	var text string
	for i, c := range spread() {
		text += source(t, c, Options{Language: Fortran, Form: Cell, Type: Type(i % 2), Name: fmt.Sprint("scheme", i)})
	}
	f.write("all.f90", text)
	f.write("use.f90", `subroutine run(u, lo, hi)
  use scheme0_mod
  double precision :: u(13), lo(9), hi(9)
  !$omp target teams distribute parallel do
  !$acc parallel loop
  do i = 1, 9
    call scheme0(u(i), u(i + 1), u(i + 2), u(i + 3), u(i + 4), lo(i), hi(i))
  end do
end subroutine
`)
	for flag, mark := range map[string]string{"-fopenmp": "omp declare target", "-fopenacc": "oacc function"} {
		f.run("gfortran -std=f2008 -Wall -Werror -c all.f90 use.f90 " + flag)
		// With no device to link for, a missing directive shows only in the compiler's own tree.
		tree := f.run("gfortran -S -fdump-tree-original=stdout all.f90 " + flag)
		assert.Equal(t, len(spread()), strings.Count(tree, "__attribute__(("+mark), flag)
	}
}

func TestFortranModuleChecksSizes(t *testing.T) {
	f := newFolder(t)
	f.write("all.f90", source(t, weno.Config{Order: 5}, Options{Language: Fortran, Type: Float32, Name: "faces", Package: "kernels"})+`
program driver
  use kernels
  real :: u(2, 8), lo(4), hi(4)
  integer :: i
  u(1, :) = [(i, i = 1, 8)]
  u(2, :) = -1
  select case (command_argument_count())
  case (0)
    call faces(u(1, :), lo, hi)
    print '(8f4.1)', lo, hi
  case (1)
    call faces(u(1, :7), lo, hi)
  case (2)
    call faces(u(1, :), lo, hi(:3))
  end select
end program
`)
	f.run("gfortran -std=f2008 -Wall -Werror -fno-backtrace all.f90 -o driver")
	assert.Equal(t, " 2.5 3.5 4.5 5.5 3.5 4.5 5.5 6.5\n", f.run("./driver"))
	for _, command := range []string{"./driver short", "./driver short hi"} {
		out, err := f.try(command)
		require.Error(t, err)
		assert.Contains(t, out, "faces: hi must be as long as lo and u longer by 4")
	}
}

func TestPythonArrays(t *testing.T) {
	f := newFolder(t)
	for name, o := range map[string]Options{"line": {}, "cell": {Form: Cell}, "line32": {Type: Float32}, "cell32": {Form: Cell, Type: Float32}} {
		o.Language, o.Name = Python, name
		f.write(name+".py", source(t, weno.Config{Order: 5, Weights: weno.TENO, Monotone: 4}, o))
	}
	f.write("wide.py", source(t, weno.Config{Order: 17, Weights: weno.Linear}, Options{Language: Python, Name: "wide"}))
	f.write("hiding.py", source(t, weno.Config{Order: 5}, Options{Language: Python, Name: "TypeError"}))
	f.write("check.py", pythonChecks)
	f.run("python3 -W error check.py")
}

const pythonChecks = `
import tracemalloc
from decimal import Decimal
from fractions import Fraction
import numpy as np
from numpy.testing import assert_array_equal as same
from line import line
from line32 import line32
from cell import cell
from cell32 import cell32
from wide import wide
import hiding

np.seterr(all="raise")
random = np.random.default_rng(1)
u = random.random((6, 7, 8))

for axis in range(-3, 3):
    for data in u, u.T, u[::-1, :, ::-1]:
        same(line(data, axis=axis)[1], np.apply_along_axis(lambda x: line(list(x))[1], axis, data))
same(line([5, 4, 3, 2, 1]), ([3.5], [2.5]))
same(line(np.array([5, 4, 3, 2, 1], np.uint8)), ([3.5], [2.5]))
assert line(np.zeros((3, 4)))[0].shape == (3, 0) and line(np.zeros((0, 9)))[0].shape == (0, 5)
for short in 1.0, [1, 2, 3]:
    np.testing.assert_raises(ValueError, line, short)
np.testing.assert_raises(IndexError, line, u, axis=3)

long = random.random(20000)  # several blocks
same(line(long)[0][-9:], line(long[-13:])[0])
for whole, one, kind in (line, cell, np.float64), (line32, cell32, np.float32):
    faces = whole(long[:54])
    assert faces[0].dtype == kind and type(faces[0]) is np.ndarray
    for i in range(50):
        numbers = one(*long[i:i + 5].tolist())
        assert numbers == (faces[0][i], faces[1][i]) and type(numbers[0]) is kind
same(cell(1, 2, np.full((2, 1), 3), 4, np.full(3, 5))[1], np.full((2, 3), 3.5))

mask = random.random(u.shape) < 0.1
want = np.logical_or.reduce([mask[:, j:j + 3] for j in range(5)])
for hidden in -999, np.nan, np.inf, 1e308:
    masked = np.ma.array(np.where(mask, hidden, u), mask=mask)
    cells = [masked[:, j:j + 3] for j in range(5)]
    for got, plain in (line(masked, 1), line), (cell(*cells), line), (line32(masked, 1), line32):
        for face, clean in zip(got, plain(u, 1)):
            same(face.mask, want)
            same(face.data[~want], clean[~want])
        assert not np.shares_memory(got[0].mask, got[1].mask)
    same(masked.data[mask], hidden)
assert cell(1, 2, 3, 4, np.ma.masked)[0] is np.ma.masked
assert not line(np.ma.array(u))[0].mask.any()

def objects(*values):
    return np.array(values, dtype=object)

ramp = [1, 2, 3, 4, 5]
for whole, one in (line, cell), (line32, cell32):
    for z in 3 + 1e-20j, 3 + 0j, np.complex64(3), np.complex128(3), np.clongdouble(3), np.array(3j):
        for j in range(5):
            data = ramp[:j] + [z] + ramp[j + 1:]
            np.testing.assert_raises(TypeError, one, *data)
            for kind in list, tuple, np.array, np.ma.array, lambda x: objects(*x), lambda x: np.ma.array(objects(*x)):
                np.testing.assert_raises(TypeError, whole, kind(data))
                np.testing.assert_raises(TypeError, one, *ramp[:j], kind(data), *ramp[j + 1:])
    np.testing.assert_raises(TypeError, whole, np.ma.masked_all(5, complex))
    np.testing.assert_raises(TypeError, whole, np.zeros(4, complex))
    for real in ramp, np.array(ramp, np.int8), np.array(ramp, np.float16), objects(True, Fraction(2), Decimal(3), np.int64(4), 5.0):
        same(whole(real), ([2.5], [3.5]))
        same(one(*real), (2.5, 3.5))
    assert whole(np.ma.array(objects(*ramp, 1j), mask=[0] * 5 + [1]))[1].tolist() == [3.5, None]
np.testing.assert_raises_regex(TypeError, "complex", hiding.TypeError, np.zeros(5, complex))

big = random.random((1000, 1000))
for function, data in (line, big.T), (wide, np.ma.array(big)), (wide, np.ma.masked_less(big, 0.1)):
    tracemalloc.start()
    function(data)
    assert tracemalloc.get_traced_memory()[1] < 4 * big.nbytes
    tracemalloc.stop()
`
