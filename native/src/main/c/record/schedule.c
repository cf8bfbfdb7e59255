#include "schedule.h"

#include "process.h"

static uint64_t started;
static uint64_t next_traced;
static bool wants_counts;

void schedule_reset(void) {
  started = now();
  next_traced = 0;
  wants_counts = false;
}

// Windows move apart as the run goes on, so a trace grows with the logarithm of its length.
static uint64_t spaced(uint64_t nanos) {
  unsigned used = spool_percent_used();
  return used < THINNING ? nanos : nanos << smaller((used - THINNING) / 10 + 1, 5);
}

static struct plan plan_for(enum window_kind kind, uint64_t time, uint64_t length) {
  struct plan plan = {kind, time + length, UINT64_MAX, time};
  // Recording writes about a byte a nanosecond, and no window may take much of a small spool.
  if (kind == WINDOW_TRACED) {
    plan.allowance = smaller(3 * MILLIS, spool_capacity / 32);
  } else if (kind == WINDOW_TIMING) {
    plan.allowance = smaller(MILLIS / 2, spool_capacity / 32);
    plan.earliest_end += 4 * plan.allowance;
  }
  return plan;
}

static struct plan traced(uint64_t time) { return plan_for(WINDOW_TRACED, time, 300 * MILLIS); }

static struct plan after_traced(const struct outcome *last) {
  if (last->cost * 100 <= last->length && spool_percent_used() < THINNING) {
    return traced(last->time);
  }
  uint64_t elapsed = last->time - started;
  uint64_t affordable = smaller(40 * last->cost, larger(20 * MILLIS, 2 * elapsed));
  next_traced = last->time + spaced(larger(larger(affordable, 3 * last->length), elapsed / 10));
  return plan_for(WINDOW_SETTLING, last->time, larger(MILLIS, last->cost / 4));
}

static bool deserves_solo(const struct outcome *timing) {
  return settings.solo && timing->sections * 50 * MICROS > timing->length &&
         timing->contended_nanos * 25 > timing->length;
}

struct plan schedule_next(const struct outcome *last) {
  uint64_t time = last->time;
  uint64_t elapsed = time - started;
  uint64_t period = larger(smaller(40 * MILLIS, 10 * MILLIS + elapsed / 4), elapsed / 20);
  if (settings.drop || LOAD(spool->full_time)) {
    return plan_for(WINDOW_OFF, time, UINT64_MAX - time);
  }
  if (schedule_lacks_room(WINDOW_TIMING)) {
    return plan_for(WINDOW_THINNED, time, larger(SECONDS, period));
  }
  if (settings.complete && !schedule_lacks_room(WINDOW_COMPLETE)) {
    return plan_for(WINDOW_COMPLETE, time, SECONDS);
  }
  if (last->kind <= WINDOW_TRACED) {
    return after_traced(last);
  }
  if (last->kind == WINDOW_TIMING) {
    wants_counts = last->length < period * 3 / 4 || spool_percent_used() >= THINNING;
    if (deserves_solo(last)) {
      // Waking a waiter takes microseconds and looks like work in a timed section. Counts, set
      // against the pace of a solo, show it as the loss that it is.
      wants_counts = true;
      return plan_for(WINDOW_SOLO, time, 4 * MILLIS);
    }
  }
  if ((last->kind == WINDOW_TIMING || last->kind == WINDOW_SOLO) && wants_counts) {
    enum window_kind kind = spool_percent_used() < THINNING ? WINDOW_COUNT : WINDOW_THINNED;
    return plan_for(kind, time, spaced(period));
  }
  return time >= next_traced ? traced(time) : plan_for(WINDOW_TIMING, time, period);
}
