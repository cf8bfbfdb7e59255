#include "lock.h"

#include <errno.h>
#include <pthread.h>

#define WRAP_ACQUIRE(name, parameters, arguments, flags, reentered)                                \
  DECLARE_REAL(name);                                                                              \
  EXPORT int name parameters {                                                                     \
    int result = 0;                                                                                \
    ACQUIRE(lock, flags, result = REAL(name) arguments, result == 0 || result == EOWNERDEAD,       \
            reentered)                                                                             \
    return result;                                                                                 \
  }

#define WRAP_RELEASE(name, type)                                                                   \
  DECLARE_REAL(name);                                                                              \
  EXPORT int name(type *lock) {                                                                    \
    int result = 0;                                                                                \
    RELEASE(lock, result = REAL(name)(lock))                                                       \
    return result;                                                                                 \
  }

// A lock's four ways in: plain, try, with a deadline, and with a deadline on a given clock.
#define WRAP_ACQUIRES(prefix, suffix, type, flags, reentered)                                      \
  WRAP_ACQUIRE(prefix##suffix, (type * lock), (lock), flags, reentered)                            \
  WRAP_ACQUIRE(prefix##try##suffix, (type * lock), (lock), (flags) | LOCK_MAY_FAIL, reentered)     \
  WRAP_ACQUIRE(prefix##timed##suffix, (type * lock, const struct timespec *until), (lock, until),  \
               (flags) | LOCK_MAY_FAIL, reentered)                                                 \
  WRAP_ACQUIRE(prefix##clock##suffix,                                                              \
               (type * lock, clockid_t clock, const struct timespec *until), (lock, clock, until), \
               (flags) | LOCK_MAY_FAIL, reentered)

#define WRAP_WAIT(name, version, parameters, arguments)                                            \
  DECLARE_REAL_IN(name, version, NULL);                                                            \
  EXPORT int name parameters {                                                                     \
    int result = 0;                                                                                \
    WAIT(condition, lock, LOCK_MUTEX | (lock->__data.__count > 1 ? LOCK_REENTRANT : 0),            \
         REAL(pthread_mutex_lock)(lock), result = REAL(name) arguments, result == ETIMEDOUT)       \
    return result;                                                                                 \
  }

#define WRAP_NOTIFY(name)                                                                          \
  DECLARE_REAL_IN(name, CONDITIONS, NULL);                                                         \
  EXPORT int name(pthread_cond_t *condition) {                                                     \
    int result = 0;                                                                                \
    NOTIFY(condition, result = REAL(name)(condition))                                              \
    return result;                                                                                 \
  }

// Plain dlsym may find the functions for the conditions of before 2003.
#define CONDITIONS "GLIBC_2.3.2"

WRAP_ACQUIRES(pthread_mutex_, lock, pthread_mutex_t, LOCK_MUTEX, lock->__data.__count > 1)
WRAP_RELEASE(pthread_mutex_unlock, pthread_mutex_t)

WRAP_ACQUIRES(pthread_rwlock_, rdlock, pthread_rwlock_t, LOCK_READ_WRITE | LOCK_SHARED, false)
WRAP_ACQUIRES(pthread_rwlock_, wrlock, pthread_rwlock_t, LOCK_READ_WRITE, false)
WRAP_RELEASE(pthread_rwlock_unlock, pthread_rwlock_t)

WRAP_ACQUIRE(pthread_spin_lock, (pthread_spinlock_t * lock), (lock), LOCK_SPIN, false)
WRAP_ACQUIRE(pthread_spin_trylock, (pthread_spinlock_t * lock), (lock), LOCK_SPIN | LOCK_MAY_FAIL,
             false)
WRAP_RELEASE(pthread_spin_unlock, pthread_spinlock_t)

WRAP_NOTIFY(pthread_cond_signal)
WRAP_NOTIFY(pthread_cond_broadcast)
WRAP_WAIT(pthread_cond_wait, CONDITIONS, (pthread_cond_t * condition, pthread_mutex_t *lock),
          (condition, lock))
WRAP_WAIT(pthread_cond_timedwait, CONDITIONS,
          (pthread_cond_t * condition, pthread_mutex_t *lock, const struct timespec *until),
          (condition, lock, until))
WRAP_WAIT(pthread_cond_clockwait, NULL,
          (pthread_cond_t * condition, pthread_mutex_t *lock, clockid_t clock,
           const struct timespec *until),
          (condition, lock, clock, until))
