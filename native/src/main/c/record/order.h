// Order between threads other than by locks, and blocking.
#pragma once

#include "thread.h"

enum wait_reason {
  WAIT_OTHER,
  WAIT_SLEEP,
  WAIT_IO,
  WAIT_CONDITION,
  WAIT_SEMAPHORE,
  WAIT_BARRIER,
  WAIT_ONCE,
  WAIT_RECORDER,
  WAIT_FUTEX,
  WAIT_HOLDING = 0x80,
};

void order_signal(struct thread *thread, const void *token, enum wait_reason reason);
// Gives the time at which the wait began.
uint64_t order_begin_wait(struct thread *thread);
// With no token, nothing that is recorded woke the thread.
void order_end_wait(struct thread *thread, const void *token, enum wait_reason reason,
                    uint64_t time, uint64_t waited);
