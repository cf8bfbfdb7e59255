// Records what a stepped thread reads and writes.
#pragma once

#include "../record/thread.h"
#include "block.h"

void access_open_section(struct stepper *stepper);
// False if the stepper has given up, and the block must run natively.
bool access_before(struct thread *thread, const struct block *block,
                   const struct registers *registers, uint64_t rsp);
void access_after(struct thread *thread, const struct block *block,
                  const struct registers *registers);
// An access whose values are not known.
void access_range(struct thread *thread, uintptr_t pc, enum range_kind kind, uintptr_t address,
                  uint64_t size);
// Gives up on a call that it does not know.
void access_by_system_call(struct thread *thread, uintptr_t pc, long number,
                           const uint64_t *arguments);

static inline void access_by_wrapper(struct thread *thread, enum range_kind kind, uintptr_t address,
                                     uint64_t size) {
  if (thread->stepper.state != STEPPER_OFF) {
    access_range(thread, *thread->busy - 1, kind, address, size);
  }
}

static inline uintptr_t thread_pointer(void) { return (uintptr_t)__builtin_thread_pointer(); }

static inline uintptr_t address_of(const struct memory_operand *memory,
                                   const struct registers *registers, uint64_t rsp) {
  uint64_t address = memory->displacement;
  if (memory->base != NO_REGISTER) {
    address += memory->base == RSP ? rsp : registers->general[memory->base];
  }
  if (memory->index != NO_REGISTER) {
    address += registers->general[memory->index] * memory->scale;
  }
  if (memory->bit_offset != NO_REGISTER) {
    unsigned unused = 64 - 8 * memory->size;
    int64_t bit = (int64_t)(registers->general[memory->bit_offset] << unused) >> unused;
    address += (bit >> 3) & -(int64_t)memory->size;
  }
  return (memory->narrow ? (uint32_t)address : address) +
         (memory->thread_local ? thread_pointer() : 0);
}
