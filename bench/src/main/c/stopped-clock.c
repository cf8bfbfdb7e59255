// Preloaded into a JVM, this takes the time for which the benchmark kept it stopped out of its
// monotonic clock. A recorder that plans by that clock then sees one unbroken run.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { SECOND = 1000000000 };

// A deadline beyond this many seconds is a date, and not a time since the machine started.
static const time_t EARLIEST_DATE = 1000000000;

static const _Atomic int64_t *stopped_nanos;
static int (*real_gettime)(clockid_t, struct timespec *);
static int (*real_timedwait)(pthread_cond_t *, pthread_mutex_t *, const struct timespec *);

__attribute__((constructor)) static void start(void) {
  real_gettime = dlsym(RTLD_NEXT, "clock_gettime");
  real_timedwait = dlsym(RTLD_NEXT, "pthread_cond_timedwait");
  const char *path = getenv("STOPPED_NANOS_FILE");
  int file = path ? open(path, O_RDONLY) : -1;
  stopped_nanos = mmap(NULL, sizeof *stopped_nanos, PROT_READ, MAP_SHARED, file, 0);
  if (stopped_nanos == MAP_FAILED) {
    abort();
  }
  close(file);
}

static struct timespec plus(struct timespec time, int64_t nanos) {
  nanos += time.tv_sec * SECOND + time.tv_nsec;
  return (struct timespec){nanos / SECOND, nanos % SECOND};
}

int clock_gettime(clockid_t clock, struct timespec *time) {
  if (clock != CLOCK_MONOTONIC) {
    return real_gettime(clock, time);
  }
  // A stop between the two readings would make the clock jump.
  int64_t stopped;
  do {
    stopped = *stopped_nanos;
    real_gettime(clock, time);
  } while (stopped != *stopped_nanos);
  *time = plus(*time, -stopped);
  return 0;
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           const struct timespec *deadline) {
  struct timespec real =
      deadline->tv_sec < EARLIEST_DATE ? plus(*deadline, *stopped_nanos) : *deadline;
  return real_timedwait(condition, mutex, &real);
}
