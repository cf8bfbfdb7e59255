#include "stepper.h"

#include "../record/window.h"
#include "access.h"
#include "block.h"
#include "branch.h"
#include "holder.h"
#include "update.h"

#include <ucontext.h>

// What running one block costs, roughly. It sets the length of traced windows.
enum { BLOCK_NANOS = 35 };
enum { MAX_STEPS = 2000000, MAX_CUTS = 4 };
// The stepper's frame leaves room for the stack pointer to move this many words under it.
enum { MAX_STACK_MOVES = 4 };

#define CALLER_SAVED                                                                               \
  (BIT(RAX) | BIT(RCX) | BIT(RDX) | BIT(RSI) | BIT(RDI) | BIT(R8) | BIT(R9) | BIT(R10) |           \
   BIT(R11) | -BIT(FLAGS))

// Unlike `current`, this outlives a fork from a signal handler in the middle of a step.
static __thread struct thread *stepped;

void stepper_resume(void);
uintptr_t stepper_step(struct registers *registers);

// How often in a row the sections of each context were too long. Each time quarters their budget.
static uint8_t *cuts_of(uint32_t context) {
  static uint8_t cuts[4096];
  return &cuts[context % COUNT_OF(cuts)];
}

static void cut_short(struct thread *thread, uintptr_t pc) {
  uint8_t *cuts = cuts_of(thread->stepper.context);
  *cuts = smaller(*cuts + 1, MAX_CUTS);
  stepper_give_up(thread, UNKNOWN_TOO_LONG, pc);
}

static void stop(struct thread *thread) {
  struct stepper *stepper = &thread->stepper;
  update_see_registers(stepper, UINT32_MAX, 0);
  stepper->state = STEPPER_OFF;
  stepper->reported_steps = stepper->steps;
  thread->traced_nanos += stepper->blocks * BLOCK_NANOS;
  thread->unpaid_nanos += stepper->blocks * BLOCK_NANOS;
  stepper->blocks = 0;
  window_pay(thread);
}

void stepper_give_up(struct thread *thread, enum unknown_reason reason, uintptr_t pc) {
  if (thread->stepper.state != STEPPER_OFF) {
    commit(reserve(&thread->stream, 1), R_UNKNOWN, reason, pc);
    for (unsigned i = 0; i < thread->held_count; i++) {
      thread->held[i].traced = false;
    }
    stop(thread);
  }
}

void stepper_open_section(struct thread *thread, struct held *held) {
  struct stepper *stepper = &thread->stepper;
  if (stepper->state == STEPPER_OFF) {
    uint64_t limit = MAX_STEPS >> 2 * *cuts_of(held->context);
    stepper->context = held->context;
    stepper->state = STEPPER_IN_WRAPPER;
    stepper->wrapper_slot = NULL;
    stepper->scratch_top = (uintptr_t)thread->busy;
    stepper->step_limit = stepper->steps + limit;
    stepper->accesses_left = smaller(limit / 10, spool_capacity / 512);
  }
  held->frame_steps = stepper->steps;
  access_open_section(stepper);
  if (!blocks_ready()) {
    stepper_give_up(thread, UNKNOWN_NO_DECODER, 0);
  }
}

void stepper_close_section(struct thread *thread) {
  for (unsigned i = 0; i < thread->held_count; i++) {
    if (thread->held[i].traced) {
      return;
    }
  }
  if (*cuts_of(thread->stepper.context)) {
    *cuts_of(thread->stepper.context) = 0;
  }
  stop(thread);
}

void stepper_enter_wrapper(struct thread *thread) {
  struct stepper *stepper = &thread->stepper;
  if (stepper->state != STEPPER_IN_WRAPPER || stepper->wrapper_slot != thread->busy) {
    stepper_give_up(thread, UNKNOWN_LOST, *thread->busy);
  }
}

void stepper_leave_wrapper(struct thread *thread) {
  struct stepper *stepper = &thread->stepper;
  volatile uintptr_t *slot = thread->busy;
  holder_leave_wrapper(thread, (uintptr_t)slot);
  stepper->resume_pc = *slot;
  stepped = thread;
  stepper->state = STEPPER_ON;
  *slot = (uintptr_t)stepper_resume;
}

// Catches up with the block that has just run, and gives the address after it.
static inline uintptr_t finish(struct thread *thread, struct registers *registers) {
  const struct block *block = block_of_slot(registers->pc);
  if (!block) {
    return thread->stepper.resume_pc;
  }
  if (block->borrowed != NO_REGISTER) {
    registers->general[block->borrowed] = thread->stepper.borrowed_value;
  }
  if (thread->stepper.state == STEPPER_ON) {
    access_after(thread, block, registers);
    update_see_registers(&thread->stepper, block->rest.reads, block->rest.overwrites);
  }
  return block->pc + block->length;
}

// Gives the address of the block's copy, or 0 if it must run natively.
static inline uintptr_t start(struct thread *thread, const struct block *block,
                              struct registers *registers, uint64_t rsp) {
  struct stepper *stepper = &thread->stepper;
  if (!access_before(thread, block, registers, rsp)) {
    return 0;
  }
  stepper->steps += block->instructions;
  if (block->borrowed != NO_REGISTER) {
    stepper->borrowed_value = registers->general[block->borrowed];
    registers->general[block->borrowed] = block->pc + block->length;
  }
  return block->copy;
}

static inline void finish_move(struct stepper *stepper) {
  struct registers *registers = stepper->moving;
  if (registers) {
    registers->general[RSP] = stepper->moving_to.rsp;
    registers->pc = stepper->moving_to.pc;
    IN_ORDER();
    stepper->moving = NULL;
  }
}

// Shows the position to unwinders. A signal that lands between its two stores finishes them first.
static inline void move(struct stepper *stepper, struct registers *registers, struct position to) {
  if (to.rsp == registers->general[RSP]) {
    registers->pc = to.pc;
  } else {
    stepper->moving_to = to;
    IN_ORDER();
    stepper->moving = registers;
    IN_ORDER();
    finish_move(stepper);
  }
  IN_ORDER();
}

// Called by entry.S. Emulates branches up to the next block to run, and gives where to go on.
uintptr_t stepper_step(struct registers *registers) {
  struct thread *thread = stepped;
  struct stepper *stepper = &thread->stepper;
  thread->busy = (uintptr_t *)registers;
  IN_ORDER();
  uintptr_t first_rsp = registers->general[RSP];
  struct position at = {finish(thread, registers), first_rsp};
  move(stepper, registers, at);
  uintptr_t next = 0;
  while (stepper->state == STEPPER_ON && !next) {
    struct block *block = block_at(thread, at.pc);
    stepper->blocks++;
    if (!block || block->kind == BLOCK_UNSUPPORTED) {
      stepper_give_up(thread, UNKNOWN_INSTRUCTION, at.pc);
    } else if (block->kind == BLOCK_WRAPPER) {
      update_see_registers(stepper, BIT(RDI), CALLER_SAVED);
      stepper->wrapper_slot = (uintptr_t *)at.rsp;
      stepper->state = STEPPER_IN_WRAPPER;
    } else if (stepper->steps > stepper->step_limit || !stepper->accesses_left) {
      cut_short(thread, at.pc);
    } else if (at.rsp - first_rsp + sizeof at.rsp * MAX_STACK_MOVES >
               2 * sizeof at.rsp * MAX_STACK_MOVES) {
      stepper->resume_pc = at.pc;
      next = (uintptr_t)stepper_resume;
    } else {
      update_see_registers(stepper, block->first.reads, block->first.overwrites);
      if (block->copy) {
        next = start(thread, block, registers, at.rsp);
      } else {
        branch_emulate(thread, block, registers, &at);
        move(stepper, registers, at);
      }
    }
  }
  IN_ORDER();
  thread->busy = NULL;
  return next ? next : at.pc;
}

bool stepper_absorbs_signal(struct thread *thread, int number, siginfo_t *info, void *context) {
  static const int places[] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX,
                               REG_RSP, REG_RBP, REG_RSI, REG_RDI};
  greg_t *saved = ((ucontext_t *)context)->uc_mcontext.gregs;
  uintptr_t pc = saved[REG_RIP];
  finish_move(&thread->stepper);
  bool memory_fault = number == SIGSEGV || number == SIGBUS;
  if (memory_fault && pc >= (uintptr_t)peek && pc < (uintptr_t)peek_failed) {
    saved[REG_RIP] = (greg_t)peek_failed;
    return true;
  }
  const struct block *block = block_of_slot(pc);
  if (!block || pc % SLOT_BYTES > SLOT_TAIL) {
    return false;
  }
  uintptr_t original = block->pc + (pc - block->copy);
  saved[REG_RIP] = (greg_t)original;
  if (block->borrowed != NO_REGISTER) {
    saved[places[block->borrowed]] = (greg_t)thread->stepper.borrowed_value;
  }
  if ((number == SIGFPE || number == SIGILL) && info->si_addr == (void *)pc) {
    info->si_addr = (void *)original;
  }
  stepper_give_up(thread, UNKNOWN_SIGNAL, original);
  return false;
}
