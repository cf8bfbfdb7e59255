// A table that is filled once and then only read.
#include "example.h"

#ifdef FIXED
static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
#define read_lock pthread_rwlock_rdlock
#define unlock pthread_rwlock_unlock
#else
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
#define read_lock pthread_mutex_lock
#define unlock pthread_mutex_unlock
#endif

static uint64_t prices[256];

static uint64_t look_up(long thread, uint64_t key) {
  read_lock(&lock); // expect: read-read
  uint64_t price = work(prices[key % 256] + key + thread, INSIDE);
  unlock(&lock);
  return price;
}

int main(int argc, char **argv) {
  for (int i = 0; i < 256; i++) {
    prices[i] = work(i, 1);
  }
  return run_example(argc, argv, look_up);
}
