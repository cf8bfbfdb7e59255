// What the recorder knows about one thread.
#pragma once

#include "../step/stepper.h"
#include "spool.h"

enum { MAX_HELD = 24, COUNTER_BITS = 8 };

// A lock that the thread holds.
struct held {
  uintptr_t lock;
  uint32_t context;
  uint32_t reentries;
  bool shared;
  bool timed;
  bool traced;
  bool dropped;
  uint8_t frames_left;  // how many of the acquire's frames have returned
  uint64_t frame_steps; // the stepper's total when the last of them did
  uintptr_t call_slot;  // the return slot of the call that the holder is in, or 0
};

// Lives in the spool, so that a deadlock can be read from it. Bit 0 of a lock marks its read side.
struct lock_state {
  uint64_t wanted;
  uint64_t wanted_context;
  uint64_t count;
  uint64_t locks[MAX_HELD];
};

struct counter {
  uint32_t context;
  uint32_t window;
  uint64_t *sections; // in an R_COUNT record
};

struct thread {
  struct thread *next;
  bool taken;
  bool running;
  // Everything from here on is cleared when the structure serves a new thread.
  struct stream stream;
  uintptr_t *busy; // the frame of the recorder's code that the thread is in, or NULL
  uintptr_t stack_low;
  uintptr_t stack_high;
  uintptr_t tls_low;
  uintptr_t tls_high;
  long tid;
  void *(*routine)(void *);
  void *argument;
  void (*once_routine)(void);
  void *once_control;
  unsigned destructor_rounds;

  uint64_t sections;
  uint64_t contended_nanos;
  uint64_t unpaid_nanos; // the recorder's cost that the window has not been told of
  uint64_t traced_nanos; // the cost of tracing since the thread last gave way
  uint64_t last_poll;
  int until_poll;
  int poll_stride;
  unsigned heap_credit; // how many more allocations outside sections to record
  bool slow_io;

  // Owned by whichever thread changes the window.
  uint64_t sections_at_switch;
  uint64_t contended_at_switch;
  uint64_t cpu_at_switch;
  uint64_t window_sections;
  uint32_t last_solo;

  struct lock_state *lock_state;
  unsigned held_count;
  struct held held[MAX_HELD];
  struct counter counters[1 << COUNTER_BITS];
  struct stepper stepper;
};

extern __thread struct thread *current;
// Structures are reused but never freed, so the list can be walked without a lock.
extern struct thread *all_threads;

void threads_init(void);
void threads_forget(void);
struct thread *thread_new(void);
void thread_discard(struct thread *thread);
void thread_begin(struct thread *thread, bool may_allocate);
struct thread *thread_adopt(void);
void thread_record_cpu(struct thread *self, struct thread *thread, uint32_t serial);
void thread_record_queueing(struct thread *self, const struct thread *thread);

static inline bool on_stack(const struct thread *thread, uintptr_t address) {
  return address >= thread->stack_low && address < thread->stack_high;
}
