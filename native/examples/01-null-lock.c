// The lock guards nothing: all that the section touches is the thread's own.
#include "example.h"

static uint64_t digest(long thread, uint64_t seed) {
#ifdef FIXED
  seed = work(seed + thread, INSIDE);
#else
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lock); // expect: null-lock
  seed = work(seed + thread, INSIDE);
  pthread_mutex_unlock(&lock);
#endif
  return seed;
}

int main(int argc, char **argv) { return run_example(argc, argv, digest); }
