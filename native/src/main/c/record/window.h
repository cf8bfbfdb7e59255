// Cuts the run into windows. The recorder has no thread of its own: the first thread to notice
// that a window is over opens the next one.
#pragma once

#include "thread.h"

enum window_kind {
  WINDOW_COMPLETE, // times and accesses, whatever they cost
  WINDOW_TRACED,   // the same on an allowance; the times count only if it turns out cheap
  WINDOW_SETTLING, // counts, while the last traced sections end
  WINDOW_TIMING,
  WINDOW_SOLO,
  WINDOW_COUNT,
  WINDOW_THINNED,
  WINDOW_OFF,
};

struct window {
  uint32_t serial;
  enum window_kind kind;
};

// serial << 3 | kind, in a cache line that is written only when the window changes.
extern uint32_t window_word;

static inline struct window window_now(void) {
  uint32_t word = LOAD(window_word);
  return (struct window){word >> 3, (enum window_kind)(word & 7)};
}

static inline bool window_traces(struct window window) { return window.kind <= WINDOW_TRACED; }

static inline bool window_times(struct window window) {
  return window_traces(window) || window.kind == WINDOW_TIMING;
}

void window_open_first(struct thread *thread);
// Opens the next window if the present one is over.
void window_poll(struct thread *thread, uint64_t time);
void window_close(struct thread *thread, struct window window);
// Tells the window what the thread has spent on recording.
void window_pay(struct thread *thread);
void window_before_blocking(struct thread *thread);
// Called before a lock is requested. May pause the thread. Gives the time in a timed window.
struct window window_for_request(struct thread *thread, uint64_t *time);
