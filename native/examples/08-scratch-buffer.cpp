// Every section fills the shared buffer before it reads it, so each thread can have its own.
#include "example.h"

#include <array>
#include <mutex>

static uint64_t encode(long thread, uint64_t message) {
#ifdef FIXED
  thread_local std::array<uint64_t, 8> buffer;
#else
  static std::array<uint64_t, 8> buffer;
  static std::mutex mutex;
  std::scoped_lock guard(mutex); // expect: true-conflict
#endif
  for (uint64_t &word : buffer) {
    word = message = work(message + thread, INSIDE / 8);
  }
  return buffer[message % 8];
}

int main(int argc, char **argv) { return run_example(argc, argv, encode); }
