#include "solo.h"

#include "order.h"

#include <linux/futex.h>

static struct {
  struct thread *soloist;
  unsigned others;
  uint64_t opened;
  uint64_t measuring_since;
  uint64_t first_section;
  uint64_t first_cpu;
} solo;
static unsigned paused;
// Threads that depend on each other block before they have measured anything. So each
// window that fails doubles the number of chances that are passed over.
static unsigned failures;
static unsigned chances_passed;

bool solo_prepare(uint32_t serial, const struct outcome *timing) {
  struct thread *chosen = NULL;
  unsigned contenders = 0;
  for (struct thread *thread = LOAD(all_threads); thread; thread = thread->next) {
    // A thread may have waited for the lock throughout the window.
    bool active = thread->window_sections >= 16 ||
                  (thread->lock_state && thread->lock_state->wanted && thread->sections >= 16);
    if (LOAD(thread->running) && active) {
      contenders++;
      chosen = chosen && chosen->last_solo <= thread->last_solo ? chosen : thread;
    }
  }
  if (contenders < 2 || ++chances_passed < 1U << failures) {
    return false;
  }
  chances_passed = 0;
  failures += failures < 6;
  chosen->last_solo = serial;
  solo.soloist = chosen;
  solo.others = contenders - 1;
  solo.opened = timing->time;
  solo.measuring_since = 0;
  STORE(paused, 0);
  return true;
}

bool solo_is_running(const struct thread *thread) { return solo.soloist == thread; }

void solo_measure(struct thread *thread, struct window window, uint64_t time) {
  if (!solo.measuring_since) {
    if (time - solo.opened > (LOAD(paused) >= solo.others ? 150 * MICROS : MILLIS)) {
      solo.measuring_since = time;
      solo.first_section = thread->sections;
      solo.first_cpu = read_clock(CLOCK_THREAD_CPUTIME_ID);
    }
  } else if (time - solo.measuring_since > 3 * MILLIS / 2) {
    uint64_t cpu = read_clock(CLOCK_THREAD_CPUTIME_ID) - solo.first_cpu;
    EMIT(thread, R_SOLO, 0, thread->sections - solo.first_section, time, cpu);
    failures = 0;
    window_close(thread, window);
  }
}

void solo_pause(struct thread *thread, struct window window, uint64_t deadline) {
  uint64_t start = now();
  uint64_t time = start;
  FETCH_ADD(paused, 1);
  while (window_now().serial == window.serial) {
    // A soloist that has not begun by then is busy elsewhere, or waits for one of the others.
    uint64_t until = LOAD(solo.measuring_since) ? deadline : solo.opened + 5 * MILLIS / 4;
    if (time >= until) {
      break;
    }
    struct timespec left = {.tv_nsec = (long)smaller(until - time, 4 * MILLIS)};
    system_call(SYS_futex, (uintptr_t)&window_word, FUTEX_WAIT_PRIVATE,
                window.serial << 3 | window.kind, (uintptr_t)&left);
    time = now();
  }
  EMIT(thread, R_WAIT, WAIT_RECORDER, 0, time, thread->sections, time - start, 0);
  window_close(thread, window);
}
