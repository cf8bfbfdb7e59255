// Executes traced sections out of line, so that every access can be recorded.
//
// Straight-line code runs from copies, with the program's real registers and stack. Branches,
// calls and returns are emulated. So the stepper can let go between any two instructions, and the
// program carries on natively. Nothing here may touch a vector register.
#pragma once

#include "../record/spool.h"

#include <signal.h>

struct thread;
struct held;
struct block;

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, FLAGS = 16, NO_REGISTER = 0xFF };
// The first vector registers follow the flags in a set of registers.
enum { FIRST_VECTOR = FLAGS + 1, VECTORS = 32 - FIRST_VECTOR };
enum { MAX_VALUE_WORDS = 8, MAX_UPDATES = 8, OWN_FILTER_BITS = 6 };

#define BIT(n) (UINT32_C(1) << (n))

// The program's state, as entry.S lays it out.
struct registers {
  uint64_t general[16];
  uint64_t flags;
  uint64_t pc;
};

// Where the program is. An unwinder must never see one half change without the other.
struct position {
  uintptr_t pc;
  uintptr_t rsp;
};

enum stepper_state {
  STEPPER_OFF,
  STEPPER_ON,
  STEPPER_IN_WRAPPER, // which runs natively, and resumes the stepper when it returns
};

// A load that looks like the start of an update.
struct pending_load {
  const struct block *block;
  uintptr_t address;
  uint64_t *record;
};

// An update whose result is still in some registers. If they are read, it was no pure update.
struct watched_update {
  uint32_t registers;
  uint64_t *record;
};

struct stepper {
  enum stepper_state state;
  uintptr_t *wrapper_slot;
  uintptr_t resume_pc;
  uintptr_t scratch_top; // stack memory below this belongs to frames that began in the section
  uint32_t context;      // of the section that the stepping began with
  uint64_t steps;
  uint64_t reported_steps;
  uint64_t step_limit;
  uint64_t accesses_left;
  uint64_t blocks;
  uint64_t *last_call;
  struct registers *moving; // while `moving_to` is being stored into them
  struct position moving_to;

  // About the block that is running.
  uint64_t borrowed_value;
  uint64_t string_source;
  uint64_t string_target;
  uintptr_t write_address; // 0 if it writes nothing that is recorded with values
  uint64_t old_value[MAX_VALUE_WORDS];
  uint64_t operand;

  unsigned next_load;
  uint32_t watched_registers;
  struct pending_load loads[MAX_UPDATES];
  struct watched_update watched[MAX_UPDATES];
  uint64_t own_filter[1 << OWN_FILTER_BITS];
};

void stepper_open_section(struct thread *thread, struct held *held);
void stepper_close_section(struct thread *thread);
// Makes the open sections unknown and lets the thread run natively. Harmless if it already does.
void stepper_give_up(struct thread *thread, enum unknown_reason reason, uintptr_t pc);
void stepper_enter_wrapper(struct thread *thread);
void stepper_leave_wrapper(struct thread *thread);
// Turns the context into the program's own. True if the signal was the recorder's doing.
bool stepper_absorbs_signal(struct thread *thread, int number, siginfo_t *info, void *context);

// Packs the instructions run since the last record above a 48-bit address.
static inline uint64_t with_steps(struct stepper *stepper, uintptr_t address) {
  uint64_t steps = smaller(stepper->steps - stepper->reported_steps, UINT16_MAX);
  stepper->reported_steps += steps;
  return steps << 48 | (address & (UINT64_MAX >> 16));
}
