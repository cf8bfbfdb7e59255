// Templates for the wrappers of locks and conditions, whichever library they belong to.
#pragma once

#include "../record/order.h"
#include "../record/section.h"
#include "../step/access.h"
#include "call.h"

// The body of an acquire. `acquired` and `reentered` are looked at after `call` has set `result`,
// which must start out as the value for success.
#define ACQUIRE(address, lock_flags, call, acquired, reentered)                                    \
  struct thread *thread = ENTER();                                                                 \
  struct request request = {.lock = (uintptr_t)(address), .flags = (lock_flags)};                  \
  bool really = !thread || section_request(thread, &request);                                      \
  if (really) {                                                                                    \
    call;                                                                                          \
  }                                                                                                \
  if (thread) {                                                                                    \
    if (acquired) {                                                                                \
      request.flags |= really && (reentered) ? LOCK_REENTRANT : 0;                                 \
      section_begin(thread, &request);                                                             \
    } else {                                                                                       \
      section_fail(thread, &request);                                                              \
    }                                                                                              \
    leave(thread);                                                                                 \
  }

#define RELEASE(address, call)                                                                     \
  struct thread *thread = ENTER();                                                                 \
  if (!thread || section_end(thread, (const void *)(address))) {                                   \
    call;                                                                                          \
  }                                                                                                \
  if (thread) {                                                                                    \
    leave(thread);                                                                                 \
  }

// Waking a waiter changes the condition. A section that does only that still needs its lock.
#define NOTIFY(condition, call)                                                                    \
  struct thread *thread = ENTER();                                                                 \
  if (thread) {                                                                                    \
    access_by_wrapper(thread, RANGE_OPAQUE, (uintptr_t)(condition), 1);                            \
    order_signal(thread, condition, WAIT_CONDITION);                                               \
  }                                                                                                \
  call;                                                                                            \
  if (thread) {                                                                                    \
    leave(thread);                                                                                 \
  }

// `relock` really takes a lock that was left out, since the wait will let go of it.
#define WAIT(condition, address, lock_flags, relock, call, timed_out)                              \
  struct thread *thread = ENTER();                                                                 \
  uint64_t start = 0;                                                                              \
  if (thread) {                                                                                    \
    access_by_wrapper(thread, RANGE_READ, (uintptr_t)(condition), 1);                              \
    if (!section_end(thread, address)) {                                                           \
      relock;                                                                                      \
    }                                                                                              \
    start = order_begin_wait(thread);                                                              \
  }                                                                                                \
  call;                                                                                            \
  if (thread) {                                                                                    \
    struct request request = {.lock = (uintptr_t)(address), .flags = (lock_flags)};                \
    wake_up(thread, &request, (timed_out) ? NULL : (condition), start);                            \
    leave(thread);                                                                                 \
  }

// Ends a condition wait and begins the section after it. With no condition, the wait ran out.
void wake_up(struct thread *thread, struct request *request, const void *condition, uint64_t start);
