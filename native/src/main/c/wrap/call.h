// How a wrapper finds the function that it stands in for, and how it begins and ends.
//
// Every exported function must pair ENTER with leave when its thread is being stepped: the stepper
// hands the thread over on reaching this library, and only leave hands it back.
#pragma once

#include "../record/process.h"
#include "../record/thread.h"

#define EXPORT __attribute__((visibility("default")))

struct real_function {
  void *address;
  const char *name;
  const char *version; // or NULL
  const char *library; // NULL for the C library
} __attribute__((aligned(32)));

void resolve_real_functions(void);
void *resolve(struct real_function *function);

#define DECLARE_REAL_IN(name, version, library)                                                    \
  static struct real_function real_##name                                                          \
      __attribute__((used, section("real_functions"))) = {NULL, #name, version, library}
#define DECLARE_REAL(name) DECLARE_REAL_IN(name, NULL, NULL)
#define REAL(name)                                                                                 \
  ((__typeof__(&(name)))(real_##name.address ? real_##name.address : resolve(&real_##name)))

#define RETURN_SLOT() ((uintptr_t *)__builtin_frame_address(0) + 1)
// The thread, or NULL if this call is not to be recorded.
#define ENTER() enter(RETURN_SLOT())

// Whether a longjmp or a cancellation has taken the thread out of the frame that made it busy.
static inline bool has_left(const struct thread *thread, const uintptr_t *slot) {
  bool was_on_stack = on_stack(thread, (uintptr_t)thread->busy);
  return on_stack(thread, (uintptr_t)slot) == was_on_stack ? slot >= thread->busy : !was_on_stack;
}

static inline struct thread *enter(uintptr_t *slot) {
  struct thread *thread = current;
  if (!thread) {
    thread = LOAD(process_state) == PROCESS_RECORDING ? thread_adopt() : NULL;
  }
  if (!thread || (thread->busy && !has_left(thread, slot))) {
    return NULL;
  }
  thread->busy = slot;
  IN_ORDER();
  if (thread->stepper.state != STEPPER_OFF) {
    stepper_enter_wrapper(thread);
  }
  return thread;
}

static inline void leave(struct thread *thread) {
  if (thread->stepper.state != STEPPER_OFF) {
    stepper_leave_wrapper(thread);
  }
  IN_ORDER();
  thread->busy = NULL;
}
