// What an ordinary program asks of its C library.
#ifndef ORDINARY_H
#define ORDINARY_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SQUARES = 1000 };

// Volatile, so that the program reads it from initialised data and does the arithmetic itself.
static volatile double radius = 2.5;

static void print_sum_of_squares(void) {
  long *squares = malloc(SQUARES * sizeof *squares);
  if (!squares) {
    puts("malloc: failed");
    return;
  }
  for (long i = 0; i < SQUARES; i++) {
    squares[i] = (i + 1) * (i + 1);
  }
  puts("malloc: ok");
  long sum = 0;
  for (int i = 0; i < SQUARES; i++) {
    sum += squares[i];
  }
  printf("sum of squares: %ld\n", sum);
  free(squares);
}

static void use_library(const char *name) {
  clock_t start = clock();
  printf("hello from %s\n", name);
  printf("floats: %.4f %.3e %g\n", 3.14159265358979 * radius * radius, radius / 4096, -radius);
  printf("integers: %d %5u %#x\n", -17, 42u, 0xBEEFu);
  print_sum_of_squares();
  printf("clock: %s\n", start != (clock_t)-1 && clock() >= start ? "ok" : "failed");
  fprintf(stderr, "%s on stderr\n", name);
}

#endif
