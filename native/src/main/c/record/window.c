#include "window.h"

#include "schedule.h"
#include "solo.h"

#include <linux/futex.h>

enum { MAX_POLL_STRIDE = 64 };
#define LONGEST_SWITCH (100 * MILLIS)

uint32_t window_word __attribute__((aligned(64))) = WINDOW_OFF;
static struct plan plan __attribute__((aligned(64)));
static uint64_t opened;
// When a thread began to open the next window, or 0.
static uint64_t switching_since __attribute__((aligned(64)));

static struct outcome take_stock(struct thread *self, struct window window) {
  struct outcome outcome = {.kind = window.kind};
  for (struct thread *thread = LOAD(all_threads); thread; thread = thread->next) {
    if (LOAD(thread->running)) {
      thread_record_cpu(self, thread, window.serial);
      thread->window_sections = LOAD(thread->sections) - thread->sections_at_switch;
      thread->sections_at_switch += thread->window_sections;
      uint64_t contended = LOAD(thread->contended_nanos) - thread->contended_at_switch;
      thread->contended_at_switch += contended;
      outcome.sections += thread->window_sections;
      outcome.contended_nanos += contended;
    }
  }
  outcome.time = now();
  outcome.length = outcome.time - opened;
  outcome.cost = __atomic_exchange_n(&spool->window_cost, 0, __ATOMIC_RELAXED);
  return outcome;
}

static void open_next(struct thread *thread, struct window last) {
  struct outcome outcome = take_stock(thread, last);
  uint32_t serial = last.serial + 1;
  struct plan next = schedule_next(&outcome);
  if (next.kind == WINDOW_SOLO && !solo_prepare(serial, &outcome)) {
    outcome.kind = WINDOW_SOLO;
    next = schedule_next(&outcome);
  }
  plan = next;
  opened = outcome.time;
  EMIT(thread, R_WINDOW, next.kind, serial, opened, outcome.cost);
  STORE(window_word, serial << 3 | next.kind);
  if (last.kind == WINDOW_SOLO) {
    system_call(SYS_futex, (uintptr_t)&window_word, FUTEX_WAKE_PRIVATE, INT32_MAX, 0);
  }
}

void window_open_first(struct thread *thread) {
  switching_since = 0;
  schedule_reset();
  open_next(thread, (struct window){0, WINDOW_OFF});
}

void window_close(struct thread *thread, struct window window) {
  uint64_t nobody = 0;
  if (__atomic_compare_exchange_n(&switching_since, &nobody, now(), false, __ATOMIC_ACQUIRE,
                                  __ATOMIC_RELAXED)) {
    if (window_now().serial == window.serial) {
      open_next(thread, window);
    }
    STORE(switching_since, 0);
  }
}

void window_pay(struct thread *thread) {
  FETCH_ADD(spool->window_cost, thread->unpaid_nanos);
  thread->unpaid_nanos = 0;
}

// A window of long sections goes on until it has seen a few, or it would hold no pair.
static bool is_spent(uint64_t time) {
  uint64_t cost = LOAD(spool->window_cost);
  if (cost < plan.allowance || time < plan.earliest_end) {
    return false;
  }
  uint64_t sections = 0;
  for (struct thread *thread = LOAD(all_threads); thread; thread = thread->next) {
    sections += LOAD(thread->sections) - thread->sections_at_switch;
  }
  return sections >= 6 || cost >= 16 * plan.allowance;
}

static void nap(void) {
  system_call(SYS_nanosleep, (uintptr_t) & (struct timespec){.tv_nsec = 1}, 0, 0, 0);
}

// The thread that is switching may have lost its core, and the others would fill the spool
// meanwhile.
static void await_switch(struct window window) {
  for (uint64_t since = LOAD(switching_since);
       since && window_now().serial == window.serial && now() - since < LONGEST_SWITCH;
       since = LOAD(switching_since)) {
    nap();
  }
}

void window_poll(struct thread *thread, uint64_t time) {
  struct window window = window_now();
  if (thread->unpaid_nanos > 20 * MICROS) {
    window_pay(thread);
  }
  bool overflowing = window_times(window) && schedule_lacks_room(window.kind);
  if (time >= plan.deadline || overflowing || is_spent(time)) {
    window_close(thread, window);
  }
  if (overflowing) {
    await_switch(window);
  }
}

void window_before_blocking(struct thread *thread) {
  struct window window = window_now();
  if (window.kind == WINDOW_SOLO && solo_is_running(thread)) {
    window_close(thread, window);
  }
}

// Reads the clock about every 50 microseconds, however fast the sections come.
static void poll_now_and_then(struct thread *thread, struct window window) {
  uint64_t time = now();
  bool soon = time - thread->last_poll < 50 * MICROS;
  thread->poll_stride = soon ? (int)smaller(2 * thread->poll_stride + 1, MAX_POLL_STRIDE) : 0;
  thread->until_poll = thread->poll_stride;
  thread->last_poll = time;
  if (window.kind == WINDOW_SOLO && solo_is_running(thread)) {
    solo_measure(thread, window, time);
  }
  window_poll(thread, time);
}

// A traced thread holds its lock nearly all the time, and a mutex is not fair. Unless it steps
// aside, a window sees one thread's sections and no pairs.
static void give_way(struct thread *thread) {
  uint64_t start = now();
  if (LOAD(spool->window_cost) * 4 > start - opened) {
    nap();
  }
  thread->traced_nanos = 0;
}

struct window window_for_request(struct thread *thread, uint64_t *time) {
  struct window window = window_now();
  if (window.kind == WINDOW_SOLO && thread->held_count == 0 && !solo_is_running(thread)) {
    solo_pause(thread, window, plan.deadline);
  } else if (window_times(window)) {
    if (window.kind == WINDOW_TRACED && thread->traced_nanos > 150 * MICROS &&
        thread->held_count == 0) {
      give_way(thread);
    }
    *time = now();
    window_poll(thread, *time);
    if (window_now().serial == window.serial) {
      return window;
    }
  } else if (window.kind != WINDOW_OFF && --thread->until_poll < 0) {
    poll_now_and_then(thread, window);
  } else {
    return window;
  }
  window = window_now();
  *time = window_times(window) ? now() : 0;
  return window;
}
