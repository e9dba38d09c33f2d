// Times a line kernel that recon has exported under the name "exported", whose
// source comes before this file's. It has kernel.c's data and prints what that prints.
//
//   ./line ORDER CELLS SECONDS
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

// The arrays start on cache lines, as Go's do.
static double *array(int n) { return aligned_alloc(64, (n / 8 + 1) * 64); }

static void line(int n, const double *restrict u, double *restrict lo, double *restrict hi) { exported(n, u, lo, hi); }

int main(int argc, char **argv) {
  if (argc != 4) {
    fprintf(stderr, "usage: line ORDER CELLS SECONDS\n");
    return 2;
  }
  void (*volatile run)(int, const double *, double *, double *) = line;
  int ghosts = atoi(argv[1]) / 2, n = atoi(argv[2]), calls = 1 + 100000 / n;
  double *u = array(n + 2 * ghosts), *lo = array(n), *hi = array(n);
  for (int i = 0; i < n + 2 * ghosts; i++) {
    int x = i + 2 - ghosts;
    u[i] = sin(0.01 * x) + (x / 500 % 2);
  }
  double best = 1e9;
  for (double stop = now() + atof(argv[3]); now() < stop;) {
    double start = now();
    for (int k = 0; k < calls; k++) run(n, u, lo, hi);
    best = fmin(best, (now() - start) / calls / n);
  }
  printf("exported %d %.4f %.15g\n", n, 1e9 * best, hi[n / 2] + lo[n / 3]);
}
