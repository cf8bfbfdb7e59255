// Which window comes next, and for how long.
#pragma once

#include "window.h"

// The share of the spool, in per cent, at which windows thin out, at which a complete recording
// goes over to windows, and at which only counts remain.
enum { THINNING = 50, WINDOWS_ONLY = 75, COUNTS_ONLY = 92 };

// What happened in the window that just ended.
struct outcome {
  enum window_kind kind;
  uint64_t time;
  uint64_t length;
  uint64_t cost;
  uint64_t sections;
  uint64_t contended_nanos;
};

// A window ends at its deadline, or once recording has cost its allowance.
struct plan {
  enum window_kind kind;
  uint64_t deadline;
  uint64_t allowance;
  uint64_t earliest_end;
};

void schedule_reset(void);
struct plan schedule_next(const struct outcome *last);

// Whether a window that times its sections must end for lack of room. It is asked at each of them.
static inline bool schedule_lacks_room(enum window_kind kind) {
  unsigned most = kind == WINDOW_COMPLETE ? WINDOWS_ONLY : COUNTS_ONLY;
  return LOAD(spool->used) * 100 >= spool_capacity * most;
}
