// The beginnings and ends of threads and of the process.
#include "../record/order.h"
#include "call.h"

#include <pthread.h>
#include <threads.h>
#include <unistd.h>

DECLARE_REAL(pthread_create);
DECLARE_REAL(thrd_create);
DECLARE_REAL(_exit);

// Ends in a tail call, so the program's stacks hold no frame of the recorder.
static void *run(void *argument) {
  struct thread *thread = argument;
  thread_begin(thread, true);
  return thread->routine(thread->argument);
}

// Gives the new thread's structure, or NULL if it is to start unrecorded.
static struct thread *prepare(struct thread *parent, void *(*routine)(void *), void *argument) {
  struct thread *child = parent ? thread_new() : NULL;
  if (child) {
    child->routine = routine;
    child->argument = argument;
    stepper_give_up(parent, UNKNOWN_SYSTEM_CALL, *parent->busy);
    EMIT(parent, R_FORK, 0, child->stream.thread, now(), parent->sections);
  }
  return child;
}

static int conclude(struct thread *parent, struct thread *child, int error) {
  if (child && error) {
    thread_discard(child);
  }
  if (parent) {
    leave(parent);
  }
  return error;
}

EXPORT int pthread_create(pthread_t *handle, const pthread_attr_t *attributes,
                          void *(*routine)(void *), void *argument) {
  process_start_recording();
  struct thread *parent = ENTER();
  struct thread *child = prepare(parent, routine, argument);
  return conclude(parent, child,
                  child ? REAL(pthread_create)(handle, attributes, run, child)
                        : REAL(pthread_create)(handle, attributes, routine, argument));
}

// The two sorts of routine differ only in how much of the result register counts.
EXPORT int thrd_create(thrd_t *handle, thrd_start_t routine, void *argument) {
  process_start_recording();
  struct thread *parent = ENTER();
  struct thread *child = prepare(parent, (void *(*)(void *))(void *)routine, argument);
  return conclude(parent, child,
                  child ? REAL(thrd_create)(handle, (thrd_start_t)(void *)run, child)
                        : REAL(thrd_create)(handle, routine, argument));
}

static void end_join(struct thread *thread, pthread_t handle, uint64_t start, int error) {
  uint64_t time = now();
  if (error) {
    order_end_wait(thread, NULL, WAIT_OTHER, time, time - start);
  } else {
    EMIT(thread, R_JOIN, 0, handle, time, thread->sections, time - start);
  }
  leave(thread);
}

#define WRAP_JOIN(name, parameters, arguments)                                                     \
  DECLARE_REAL(name);                                                                              \
  EXPORT int name parameters {                                                                     \
    struct thread *thread = ENTER();                                                               \
    uint64_t start = thread ? order_begin_wait(thread) : 0;                                        \
    int error = REAL(name) arguments;                                                              \
    if (thread) {                                                                                  \
      end_join(thread, handle, start, error);                                                      \
    }                                                                                              \
    return error;                                                                                  \
  }

WRAP_JOIN(pthread_join, (pthread_t handle, void **result), (handle, result))
WRAP_JOIN(pthread_tryjoin_np, (pthread_t handle, void **result), (handle, result))
WRAP_JOIN(pthread_timedjoin_np, (pthread_t handle, void **result, const struct timespec *until),
          (handle, result, until))
WRAP_JOIN(thrd_join, (thrd_t handle, int *result), (handle, result))

EXPORT void _exit(int status) {
  process_finish();
  REAL(_exit)(status);
  __builtin_unreachable();
}
