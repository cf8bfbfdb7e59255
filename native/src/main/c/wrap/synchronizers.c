// Semaphores, barriers and once.
#include "../record/order.h"
#include "../step/access.h"
#include "call.h"

#include <pthread.h>
#include <semaphore.h>

// How glibc marks a pthread_once_t whose routine has run.
enum { ONCE_DONE = 2 };

DECLARE_REAL(sem_post);
DECLARE_REAL(pthread_barrier_wait);
DECLARE_REAL(pthread_once);

static void end_wait(struct thread *thread, const void *token, enum wait_reason reason,
                     uint64_t start) {
  uint64_t time = now();
  order_end_wait(thread, token, reason, time, time - start);
  leave(thread);
}

EXPORT int sem_post(sem_t *semaphore) {
  struct thread *thread = ENTER();
  if (!thread) {
    return REAL(sem_post)(semaphore);
  }
  access_by_wrapper(thread, RANGE_OPAQUE, (uintptr_t)semaphore, 1);
  order_signal(thread, semaphore, WAIT_SEMAPHORE);
  int result = REAL(sem_post)(semaphore);
  leave(thread);
  return result;
}

#define WRAP_SEMAPHORE_WAIT(name, parameters, arguments)                                           \
  DECLARE_REAL(name);                                                                              \
  EXPORT int name parameters {                                                                     \
    struct thread *thread = ENTER();                                                               \
    if (!thread) {                                                                                 \
      return REAL(name) arguments;                                                                 \
    }                                                                                              \
    access_by_wrapper(thread, RANGE_OPAQUE, (uintptr_t)semaphore, 1);                              \
    uint64_t start = order_begin_wait(thread);                                                     \
    int result = REAL(name) arguments;                                                             \
    end_wait(thread, result == 0 ? semaphore : NULL, WAIT_SEMAPHORE, start);                       \
    return result;                                                                                 \
  }

WRAP_SEMAPHORE_WAIT(sem_wait, (sem_t * semaphore), (semaphore))
WRAP_SEMAPHORE_WAIT(sem_trywait, (sem_t * semaphore), (semaphore))
WRAP_SEMAPHORE_WAIT(sem_timedwait, (sem_t * semaphore, const struct timespec *until),
                    (semaphore, until))
WRAP_SEMAPHORE_WAIT(sem_clockwait,
                    (sem_t * semaphore, clockid_t clock, const struct timespec *until),
                    (semaphore, clock, until))

EXPORT int pthread_barrier_wait(pthread_barrier_t *barrier) {
  struct thread *thread = ENTER();
  if (!thread) {
    return REAL(pthread_barrier_wait)(barrier);
  }
  order_signal(thread, barrier, WAIT_BARRIER);
  uint64_t start = order_begin_wait(thread);
  int result = REAL(pthread_barrier_wait)(barrier);
  end_wait(thread, barrier, WAIT_BARRIER, start);
  return result;
}

// The routine is the program's code: its locks are recorded, but it is not stepped.
static void run_once(void) {
  struct thread *thread = current;
  uintptr_t *slot = thread->busy;
  void *control = thread->once_control;
  void (*routine)(void) = thread->once_routine;
  stepper_give_up(thread, UNKNOWN_LOST, (uintptr_t)routine);
  thread->busy = NULL;
  routine();
  thread->busy = slot;
  stepper_give_up(thread, UNKNOWN_LOST, (uintptr_t)routine);
  thread->once_control = NULL;
  if (current) { // Not in the child of a fork.
    order_signal(thread, control, WAIT_ONCE);
  }
}

EXPORT int pthread_once(pthread_once_t *control, void (*routine)(void)) {
  struct thread *thread = ENTER();
  if (!thread) {
    return REAL(pthread_once)(control, routine);
  }
  if (LOAD(*control) == ONCE_DONE) {
    leave(thread);
    return 0;
  }
  thread->once_control = control;
  thread->once_routine = routine;
  uint64_t start = order_begin_wait(thread);
  int result = REAL(pthread_once)(control, run_once);
  if (thread->once_control) {
    end_wait(thread, control, WAIT_ONCE, start);
  } else {
    leave(thread);
  }
  return result;
}
