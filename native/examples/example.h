// What the examples share: threads that do some work inside a lock and some outside.
//
// Usage: EXAMPLE [THREADS [ROUNDS]]. Built with -DFIXED, each example has its remedy applied.
// A comment `expect: KIND` marks the line at which PerfPlay must find that kind.
#pragma once

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_THREADS = 64, INSIDE = 1500, OUTSIDE = 500 };

// One round of one thread. Its result keeps the work from being optimised away.
typedef uint64_t (*round_function)(long thread, uint64_t seed);

static round_function example_round;
static long example_rounds = 100000;

// Arithmetic that touches no memory but the stack, and that the compiler leaves where it is called.
__attribute__((noinline)) static uint64_t work(uint64_t seed, int steps) {
  for (int i = 0; i < steps; i++) {
    seed = (seed ^ seed >> 29) * 0x9E3779B97F4A7C15U + 1;
  }
  __asm__ volatile("" ::: "memory");
  return seed;
}

static void *worker(void *thread) {
  uint64_t seed = (uint64_t)thread;
  for (long i = 0; i < example_rounds; i++) {
    seed = example_round((long)thread, work(seed, OUTSIDE));
  }
  return (void *)seed;
}

static int run_example(int argc, char **argv, round_function round) {
  long count = argc > 1 ? atol(argv[1]) : 2;
  if (count < 1 || count > MAX_THREADS) {
    fprintf(stderr, "usage: %s [THREADS [ROUNDS]], with 1 to %d threads\n", argv[0], MAX_THREADS);
    return 2;
  }
  example_rounds = argc > 2 ? atol(argv[2]) : example_rounds;
  example_round = round;
  pthread_t threads[MAX_THREADS];
  struct timespec start;
  struct timespec end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long i = 0; i < count; i++) {
    pthread_create(&threads[i], NULL, worker, (void *)i);
  }
  for (long i = 0; i < count; i++) {
    pthread_join(threads[i], NULL);
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("nanos=%ld\n", (end.tv_sec - start.tv_sec) * 1000000000 + end.tv_nsec - start.tv_nsec);
  return 0;
}
