#include "holder.h"

#include "../record/thread.h"

enum { MAX_WRAPPER_STEPS = 24, NO_MORE_WRAPPERS = 0xFF, ENDBR_BYTES = 4 };

#define FOR_TRACED(held, thread)                                                                   \
  for (struct held *held = (thread)->held; held < (thread)->held + (thread)->held_count; held++)   \
    if (held->traced)

void holder_call(struct thread *thread, uintptr_t pc, uintptr_t callee, uintptr_t slot) {
  struct stepper *stepper = &thread->stepper;
  FOR_TRACED (held, thread) {
    if (!held->call_slot) {
      held->call_slot = slot;
      stepper->last_call = EMIT(thread, R_CALL, 0, pc, with_steps(stepper, held->lock), callee);
    }
  }
}

void holder_pass_stub(struct thread *thread, uintptr_t pc, uintptr_t entry) {
  uint64_t *call = thread->stepper.last_call;
  if (call && pc - call[2] <= ENDBR_BYTES) {
    call[2] = entry;
  }
}

static void end_call(struct thread *thread, struct held *held, uintptr_t slot) {
  if (slot >= held->call_slot) {
    held->call_slot = 0;
    EMIT(thread, R_RETURN, 0, 0, with_steps(&thread->stepper, held->lock));
  }
}

static void leave_frame(struct thread *thread, struct held *held) {
  uint64_t steps = thread->stepper.steps;
  if (held->frames_left == NO_MORE_WRAPPERS || steps - held->frame_steps > MAX_WRAPPER_STEPS) {
    held->frames_left = NO_MORE_WRAPPERS;
    return;
  }
  commit(reserve(&thread->stream, 1), R_WRAPPER, held->frames_left++, held->context);
  held->frame_steps = steps;
}

void holder_return(struct thread *thread, uintptr_t slot) {
  FOR_TRACED (held, thread) {
    if (held->call_slot) {
      end_call(thread, held, slot);
    } else {
      leave_frame(thread, held);
    }
  }
  // Whatever is below the caller's frame is dead now, and new frames will take its place.
  thread->stepper.scratch_top = larger(thread->stepper.scratch_top, slot);
}

void holder_leave_wrapper(struct thread *thread, uintptr_t slot) {
  FOR_TRACED (held, thread) {
    if (held->call_slot) {
      end_call(thread, held, slot);
    }
  }
}

void holder_branch(struct thread *thread, struct block *block, bool taken) {
  FOR_TRACED (held, thread) {
    if (!held->call_slot) {
      uintptr_t after = block->pc + block->length;
      uintptr_t other = taken ? after : block->target;
      struct first_effect effect = block_find_effect(other);
      __atomic_fetch_or(&block->sides_seen, BIT(taken), __ATOMIC_RELAXED);
      EMIT(thread, R_BRANCH, 0, held->context, taken ? block->target : after, other, effect.pc,
           effect.callee);
    }
  }
}
