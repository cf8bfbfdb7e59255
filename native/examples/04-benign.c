// The sections share only statistics, which come out the same in any order.
#include "example.h"

static struct {
  uint64_t requests;
  uint64_t bytes;
  uint64_t flags;
} statistics;

static uint64_t serve(long thread, uint64_t request) {
#ifdef FIXED
  uint64_t reply = work(request + thread, INSIDE);
  __atomic_fetch_add(&statistics.requests, 1, __ATOMIC_RELAXED);
  __atomic_fetch_add(&statistics.bytes, reply % 1000, __ATOMIC_RELAXED);
  __atomic_fetch_or(&statistics.flags, 4, __ATOMIC_RELAXED);
#else
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lock); // expect: benign
  uint64_t reply = work(request + thread, INSIDE);
  uint64_t size = reply % 1000;
  statistics.requests++;
  statistics.bytes += size;
  statistics.flags |= 4;
  pthread_mutex_unlock(&lock);
#endif
  return reply;
}

int main(int argc, char **argv) {
  int status = run_example(argc, argv, serve);
  printf("requests=%lu bytes=%lu flags=%lu\n", statistics.requests, statistics.bytes,
         statistics.flags);
  return status;
}
