#include "order.h"

#include "context.h"
#include "window.h"

#include <errno.h>

// What an event is taken to cost, so that a timing window with many of them ends sooner.
enum { EVENT_NANOS = 50 };

void order_signal(struct thread *thread, const void *token, enum wait_reason reason) {
  if (window_now().kind < WINDOW_THINNED) {
    uint64_t time = now();
    EMIT(thread, R_SIGNAL, reason, (uintptr_t)token, time, thread->sections);
    thread->unpaid_nanos += EVENT_NANOS;
    window_poll(thread, time);
  }
}

uint64_t order_begin_wait(struct thread *thread) {
  window_before_blocking(thread);
  return now();
}

void order_end_wait(struct thread *thread, const void *token, enum wait_reason reason,
                    uint64_t time, uint64_t waited) {
  enum window_kind kind = window_now().kind;
  if (kind < WINDOW_THINNED || (kind == WINDOW_THINNED && waited > 10 * MILLIS)) {
    uint32_t context = context_here(thread);
    EMIT(thread, R_WAIT, reason | (thread->held_count ? WAIT_HOLDING : 0),
         kind == WINDOW_THINNED ? 0 : (uintptr_t)token, time, thread->sections, waited, context);
    thread->unpaid_nanos += EVENT_NANOS;
  }
  window_poll(thread, time);
}
