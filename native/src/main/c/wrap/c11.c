// glibc builds these on pthreads, but with internal calls that no wrapper sees.
#include "lock.h"

#include <pthread.h>
#include <threads.h>

#define REENTERED (((pthread_mutex_t *)lock)->__data.__count > 1)

DECLARE_REAL(mtx_lock);
DECLARE_REAL(mtx_trylock);
DECLARE_REAL(mtx_timedlock);
DECLARE_REAL(mtx_unlock);
DECLARE_REAL(cnd_signal);
DECLARE_REAL(cnd_broadcast);
DECLARE_REAL(cnd_wait);
DECLARE_REAL(cnd_timedwait);

EXPORT int mtx_lock(mtx_t *lock) {
  int result = thrd_success;
  ACQUIRE(lock, LOCK_C11, result = REAL(mtx_lock)(lock), result == thrd_success, REENTERED)
  return result;
}

EXPORT int mtx_trylock(mtx_t *lock) {
  int result = thrd_success;
  ACQUIRE(lock, LOCK_C11 | LOCK_MAY_FAIL, result = REAL(mtx_trylock)(lock), result == thrd_success,
          REENTERED)
  return result;
}

EXPORT int mtx_timedlock(mtx_t *lock, const struct timespec *until) {
  int result = thrd_success;
  ACQUIRE(lock, LOCK_C11 | LOCK_MAY_FAIL, result = REAL(mtx_timedlock)(lock, until),
          result == thrd_success, REENTERED)
  return result;
}

EXPORT int mtx_unlock(mtx_t *lock) {
  int result = thrd_success;
  RELEASE(lock, result = REAL(mtx_unlock)(lock))
  return result;
}

EXPORT int cnd_signal(cnd_t *condition) {
  int result = thrd_success;
  NOTIFY(condition, result = REAL(cnd_signal)(condition))
  return result;
}

EXPORT int cnd_broadcast(cnd_t *condition) {
  int result = thrd_success;
  NOTIFY(condition, result = REAL(cnd_broadcast)(condition))
  return result;
}

EXPORT int cnd_wait(cnd_t *condition, mtx_t *lock) {
  int result = thrd_success;
  WAIT(condition, lock, LOCK_C11, REAL(mtx_lock)(lock), result = REAL(cnd_wait)(condition, lock),
       false)
  return result;
}

EXPORT int cnd_timedwait(cnd_t *condition, mtx_t *lock, const struct timespec *until) {
  int result = thrd_success;
  WAIT(condition, lock, LOCK_C11, REAL(mtx_lock)(lock),
       result = REAL(cnd_timedwait)(condition, lock, until), result == thrd_timedout)
  return result;
}
