// Sections: what every sort of lock has in common.
#pragma once

#include "window.h"

enum lock_flags {
  // The low three bits say what sort of lock it is.
  LOCK_MUTEX = 0,
  LOCK_READ_WRITE = 1,
  LOCK_SPIN = 2,
  LOCK_GLIB = 3,
  LOCK_C11 = 4,
  LOCK_SHARED = 8,
  LOCK_TRACED = 16,
  LOCK_AFTER_WAIT = 32,
  LOCK_FAILED = 64,
  // The rest is not stored.
  LOCK_MAY_FAIL = 256,
  LOCK_REENTRANT = 512,
};

struct request {
  uintptr_t lock;
  unsigned flags;
  uint32_t context;
  struct window window;
  uint64_t time;
  uint64_t timeout; // of the condition wait that ran out before
};

// False if the lock is left out, so that the real function must not be called.
bool section_request(struct thread *thread, struct request *request);
void section_begin(struct thread *thread, const struct request *request);
void section_fail(struct thread *thread, const struct request *request);
// False if the lock was left out.
bool section_end(struct thread *thread, const void *lock);
