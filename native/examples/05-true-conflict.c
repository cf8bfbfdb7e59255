// The counter's value is used, so the lock is needed. The work can move out of it, though.
#include "example.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint64_t last_ticket;

static uint64_t issue(long thread, uint64_t seed) {
  pthread_mutex_lock(&lock); // expect: true-conflict
  uint64_t ticket = ++last_ticket;
#ifdef FIXED
  pthread_mutex_unlock(&lock);
  seed = work(seed + ticket + thread, INSIDE);
#else
  seed = work(seed + ticket + thread, INSIDE);
  pthread_mutex_unlock(&lock);
#endif
  return seed;
}

int main(int argc, char **argv) { return run_example(argc, argv, issue); }
