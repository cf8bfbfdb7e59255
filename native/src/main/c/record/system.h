// Clocks and system calls that leave errno and the vector registers alone.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>

#define MICROS UINT64_C(1000)
#define MILLIS (1000 * MICROS)
#define SECONDS (1000 * MILLIS)
#define PAGE UINT64_C(4096)

#define LOAD(variable) __atomic_load_n(&(variable), __ATOMIC_ACQUIRE)
#define STORE(variable, value) __atomic_store_n(&(variable), value, __ATOMIC_RELEASE)
#define FETCH_ADD(variable, value) __atomic_fetch_add(&(variable), value, __ATOMIC_RELAXED)
#define TRY_TAKE(flag) (!LOAD(flag) && !__atomic_exchange_n(&(flag), true, __ATOMIC_ACQUIRE))
// Keeps the order of stores for a signal handler, and for whoever reads the spool after a kill.
#define IN_ORDER() __atomic_signal_fence(__ATOMIC_SEQ_CST)
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline long system_call6(long number, uint64_t a, uint64_t b, uint64_t c, uint64_t d,
                                uint64_t e, uint64_t f) {
  register uint64_t r10 __asm__("r10") = d;
  register uint64_t r8 __asm__("r8") = e;
  register uint64_t r9 __asm__("r9") = f;
  __asm__ volatile("syscall"
                   : "+a"(number)
                   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return number;
}

static inline long system_call(long number, uint64_t a, uint64_t b, uint64_t c, uint64_t d) {
  return system_call6(number, a, b, c, d, 0, 0);
}

static inline uint64_t nanos_of(const struct timespec *time) {
  return (uint64_t)time->tv_sec * SECONDS + (uint64_t)time->tv_nsec;
}

static inline uint64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return nanos_of(&time);
}

// Reads any clock in the kernel. Gives 0 for the clock of a thread that has gone.
static inline uint64_t read_clock(clockid_t clock) {
  struct timespec time = {0};
  system_call(SYS_clock_gettime, (uint64_t)clock, (uintptr_t)&time, 0, 0);
  return nanos_of(&time);
}

// Gives up in the end, since the holder may have been cancelled or left behind by a fork.
static inline bool take_patiently(bool *flag) { // NOLINT(readability-non-const-parameter)
  for (int i = 0; i < 2000; i++) {
    if (TRY_TAKE(*flag)) {
      return true;
    }
    system_call(SYS_sched_yield, 0, 0, 0, 0);
  }
  return false;
}

static inline uint64_t smaller(uint64_t a, uint64_t b) { return a < b ? a : b; }

static inline uint64_t larger(uint64_t a, uint64_t b) { return a > b ? a : b; }

static inline uint32_t hash_to_bits(uint64_t key, unsigned bits) {
  return (uint32_t)((key * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - bits));
}
