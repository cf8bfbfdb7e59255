#include "lock.h"

#include "../record/context.h"

void wake_up(struct thread *thread, struct request *request, const void *condition,
             uint64_t start) {
  uint64_t time = now();
  order_end_wait(thread, condition, WAIT_CONDITION, time, time - start);
  // The lock came back inside the real function, so its wait is part of the condition's.
  request->flags |= LOCK_AFTER_WAIT;
  request->context = context_here(thread) & ~CONTEXT_DROPPED;
  request->window = window_now();
  request->timeout = condition ? 0 : time - start;
  section_begin(thread, request);
}
