// Which window comes next, and for how long.
#pragma once

#include "window.h"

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

static inline bool schedule_must_leave_complete(void) {
  return LOAD(spool->used) > spool_capacity / 4 * 3;
}
