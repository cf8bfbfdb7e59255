#include "access.h"

#include "update.h"

enum { RSEQ_CRITICAL_SECTION = 8 };

// Where glibc keeps the thread's restartable sequence, from version 2.35.
extern const ptrdiff_t rseq_offset __asm__("__rseq_offset")
    __attribute__((weak, visibility("default")));

void access_open_section(struct stepper *stepper) {
  for (size_t i = 0; i < COUNT_OF(stepper->own_filter); i++) {
    stepper->own_filter[i] = 0;
  }
  for (int i = 0; i < MAX_UPDATES; i++) {
    stepper->loads[i].block = NULL;
  }
}

static inline bool is_own(const struct thread *thread, uintptr_t address) {
  return on_stack(thread, address) || (address >= thread->tls_low && address < thread->tls_high);
}

// A thread may have handed out the address of a local, so the first access to each in a section is
// recorded, and is dropped afterwards unless another thread touches the same bytes.
static inline bool is_worth_recording(struct thread *thread, enum range_kind kind,
                                      uintptr_t address, uint64_t size) {
  struct stepper *stepper = &thread->stepper;
  if (on_stack(thread, address) && address < stepper->scratch_top &&
      on_stack(thread, stepper->scratch_top)) {
    return false;
  }
  uint64_t key = address << 16 ^ size << 1 ^ kind;
  uint64_t *seen = &stepper->own_filter[hash_to_bits(key, OWN_FILTER_BITS)];
  bool first = *seen != key;
  *seen = key;
  return first;
}

void access_range(struct thread *thread, uintptr_t pc, enum range_kind kind, uintptr_t address,
                  uint64_t size) {
  if (size && (!is_own(thread, address) || is_worth_recording(thread, kind, address, size))) {
    thread->stepper.accesses_left -= thread->stepper.accesses_left > 0;
    EMIT(thread, R_RANGE, kind, pc, with_steps(&thread->stepper, address), size);
  }
}

static inline unsigned words_for(unsigned size) { return (size + 7) / 8; }

static inline bool peek_value(uint64_t *value, uintptr_t address, unsigned size) {
  value[words_for(size) - 1] = 0;
  return peek(value, address, size);
}

static inline bool before_memory(struct thread *thread, const struct block *block,
                                 const struct registers *registers, uintptr_t address) {
  struct stepper *stepper = &thread->stepper;
  const struct memory_operand *memory = &block->memory;
  if (is_own(thread, address) || memory->masked || memory->size > sizeof stepper->old_value) {
    if (memory->reads) {
      access_range(thread, block->pc, RANGE_READ, address, memory->size);
    }
    if (memory->writes) {
      access_range(thread, block->pc, RANGE_WRITE, address, memory->size);
    }
    return true;
  }
  if (!peek_value(stepper->old_value, address, memory->size)) {
    stepper_give_up(thread, UNKNOWN_SIGNAL, block->pc);
    return false;
  }
  stepper->accesses_left--;
  if (memory->writes) {
    uint8_t source = block->update.operand_register;
    stepper->write_address = address;
    stepper->operand = block->update.op == OP_NONE || source == NO_REGISTER
                           ? block->update.operand
                           : registers->general[source];
    return true;
  }
  uint64_t *record = reserve(&thread->stream, 2 + words_for(memory->size));
  record[1] = with_steps(stepper, address);
  for (unsigned i = 0; i < words_for(memory->size); i++) {
    record[2 + i] = stepper->old_value[i];
  }
  commit(record, R_READ, memory->size, block->pc);
  if (block->update.op != OP_NONE) {
    update_note_load(stepper, block, address, record);
  }
  return true;
}

bool access_before(struct thread *thread, const struct block *block,
                   const struct registers *registers, uint64_t rsp) {
  struct stepper *stepper = &thread->stepper;
  const uint64_t *general = registers->general;
  const struct memory_operand *memory = &block->memory;
  stepper->write_address = 0;
  if (block->kind == BLOCK_SYSTEM_CALL) {
    access_by_system_call(thread, block->pc, (long)general[RAX],
                          (const uint64_t[]){general[RDI], general[RSI], general[RDX]});
    return stepper->state == STEPPER_ON;
  }
  if (block->kind == BLOCK_STRING) {
    stepper->string_source = general[RSI];
    stepper->string_target = general[RDI];
    return true;
  }
  if (!memory->size || block->is_linker || (block->is_vdso && !memory->writes)) {
    return true;
  }
  uintptr_t address = address_of(memory, registers, rsp);
  // The kernel restarts such a sequence by its address, so it must not run from a copy.
  if (memory->writes && &rseq_offset &&
      address == thread_pointer() + rseq_offset + RSEQ_CRITICAL_SECTION) {
    stepper_give_up(thread, UNKNOWN_INSTRUCTION, block->pc);
    return false;
  }
  return memory->thread_local || before_memory(thread, block, registers, address);
}

static void after_string(struct thread *thread, const struct block *block, unsigned access,
                         uint64_t before, uint64_t after) {
  if (access) {
    uintptr_t low = after < before ? after + block->memory.size : before;
    uint64_t size = after < before ? before - after : after - before;
    thread->stepper.steps += size / 16;
    access_range(thread, block->pc, access - 1, low, size);
  }
}

void access_after(struct thread *thread, const struct block *block,
                  const struct registers *registers) {
  struct stepper *stepper = &thread->stepper;
  unsigned size = block->memory.size;
  if (block->kind == BLOCK_STRING && !block->is_linker) {
    after_string(thread, block, block->source_access, stepper->string_source,
                 registers->general[RSI]);
    after_string(thread, block, block->target_access, stepper->string_target,
                 registers->general[RDI]);
  }
  if (!stepper->write_address) {
    return;
  }
  uint64_t value[MAX_VALUE_WORDS];
  if (!peek_value(value, stepper->write_address, size)) {
    access_range(thread, block->pc, RANGE_WRITE, stepper->write_address, size);
  } else if (!update_record(thread, block, value)) {
    unsigned words = words_for(size);
    uint64_t *record = reserve(&thread->stream, 2 + 2 * words);
    record[1] = with_steps(stepper, stepper->write_address);
    for (unsigned i = 0; i < words; i++) {
      record[2 + i] = stepper->old_value[i];
      record[2 + words + i] = value[i];
    }
    commit(record, block->memory.reads ? R_MODIFY : R_WRITE, size, block->pc);
  }
}
