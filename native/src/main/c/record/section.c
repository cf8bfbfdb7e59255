#include "section.h"

#include "context.h"

// What tracing a section costs beyond its instructions.
enum { TRACED_SECTION_NANOS = 100, HEAP_CREDIT = 32, MAX_HEAP_CREDIT = 1024 };

static inline struct held *find_held(struct thread *thread, uintptr_t lock) {
  for (unsigned i = thread->held_count; i-- > 0;) {
    if (thread->held[i].lock == lock) {
      return &thread->held[i];
    }
  }
  return NULL;
}

static inline void remove_held(struct thread *thread, const struct held *held) {
  unsigned count = --thread->held_count;
  for (unsigned i = held - thread->held; i < count; i++) {
    thread->held[i] = thread->held[i + 1];
    thread->lock_state->locks[i] = thread->lock_state->locks[i + 1];
  }
  thread->lock_state->count = count;
}

// The count is kept in its record, so nothing is left to flush.
static inline void count(struct thread *thread, const struct request *request) {
  struct counter *counter = &thread->counters[request->context & ((1 << COUNTER_BITS) - 1)];
  uint32_t serial = request->window.serial;
  if (counter->context != request->context || counter->window != serial) {
    uint64_t *record = EMIT(thread, R_COUNT, 0, request->context, serial, 0);
    *counter = (struct counter){request->context, serial, &record[2]};
  }
  ++*counter->sections;
  thread->sections++;
}

static void record_acquire(struct thread *thread, const struct request *request, unsigned flags) {
  uint64_t time = now();
  uint64_t waited = request->time ? time - request->time : 0;
  EMIT(thread, R_ACQUIRE, flags & 0xFF, request->lock, time, waited, request->context,
       request->timeout);
  thread->contended_nanos += waited > 3 * spool->probe_nanos ? waited : 0;
  thread->unpaid_nanos += spool->probe_nanos;
}

bool section_request(struct thread *thread, struct request *request) {
  request->context = context_here(thread);
  if (request->context & CONTEXT_DROPPED && thread->held_count < MAX_HELD) {
    return false;
  }
  request->context &= ~CONTEXT_DROPPED;
  request->window = window_for_request(thread, &request->time);
  if (!(request->flags & LOCK_MAY_FAIL)) {
    thread->lock_state->wanted_context = request->context;
    thread->lock_state->wanted = request->lock | !!(request->flags & LOCK_SHARED);
  }
  return true;
}

void section_begin(struct thread *thread, const struct request *request) {
  thread->lock_state->wanted = 0;
  bool shared = request->flags & LOCK_SHARED;
  bool dropped = request->context & CONTEXT_DROPPED;
  struct held *held = find_held(thread, request->lock);
  if (held && !held->dropped && !dropped) {
    if (request->flags & LOCK_REENTRANT || (shared && held->shared)) {
      held->reentries++;
      return;
    }
    remove_held(thread, held); // Another thread let go of it for this one.
  }
  if (thread->held_count == MAX_HELD) {
    if (!LOAD(spool->held_too_many)) {
      STORE(spool->held_too_many, 1);
    }
    return;
  }
  bool traced = window_traces(request->window) || thread->stepper.state != STEPPER_OFF;
  thread->lock_state->locks[thread->held_count] = request->lock | shared;
  held = &thread->held[thread->held_count++];
  thread->lock_state->count = thread->held_count;
  *held = (struct held){.lock = request->lock,
                        .context = request->context,
                        .shared = shared,
                        .timed = !dropped && (traced || window_times(request->window)),
                        .traced = !dropped && traced,
                        .dropped = dropped};
  if (dropped) {
    return;
  }
  count(thread, request);
  if (held->timed) {
    record_acquire(thread, request, request->flags | (traced ? LOCK_TRACED : 0));
  }
  if (traced) {
    thread->unpaid_nanos += TRACED_SECTION_NANOS;
    thread->heap_credit = smaller(thread->heap_credit + HEAP_CREDIT, MAX_HEAP_CREDIT);
    stepper_open_section(thread, held);
  }
}

void section_fail(struct thread *thread, const struct request *request) {
  thread->lock_state->wanted = 0;
  if (window_times(request->window)) {
    record_acquire(thread, request, request->flags | LOCK_FAILED);
  }
}

bool section_end(struct thread *thread, const void *lock) {
  struct held *held = find_held(thread, (uintptr_t)lock);
  if (!held) {
    return true;
  }
  if (held->reentries) {
    held->reentries--;
    return true;
  }
  bool dropped = held->dropped;
  bool traced = held->traced;
  if (held->timed) {
    EMIT(thread, R_RELEASE, 0, held->lock, now(), with_steps(&thread->stepper, *thread->busy));
  }
  remove_held(thread, held);
  if (traced) {
    stepper_close_section(thread);
  }
  return !dropped;
}
