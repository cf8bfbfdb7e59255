#include "update.h"

#include "../record/thread.h"

void update_note_load(struct stepper *stepper, const struct block *block, uintptr_t address,
                      uint64_t *record) {
  struct pending_load *load = &stepper->loads[stepper->next_load++ % MAX_UPDATES];
  load->block = block;
  load->address = address;
  load->record = record;
}

// The update that this store completes, or NULL.
static const struct update *take_load(struct stepper *stepper, const struct block *store) {
  for (int i = 0; i < MAX_UPDATES; i++) {
    struct pending_load *load = &stepper->loads[i];
    const struct block *block = load->block;
    if (block && block->update.store_pc == store->pc) {
      load->block = NULL;
      if (load->address == stepper->write_address) {
        retype(load->record, R_MERGED_READ);
        stepper->operand = block->update.operand;
        return &block->update;
      }
    }
  }
  return NULL;
}

static void watch(struct stepper *stepper, uint32_t registers, uint64_t *record) {
  for (int i = 0; i < MAX_UPDATES; i++) {
    if (!stepper->watched[i].registers) {
      stepper->watched[i].registers = registers;
      stepper->watched[i].record = record;
      stepper->watched_registers |= registers;
      return;
    }
  }
  retype(record, R_USED_UPDATE);
}

bool update_record(struct thread *thread, const struct block *block, const uint64_t *new_value) {
  struct stepper *stepper = &thread->stepper;
  const struct update *update =
      block->update.op == OP_NONE ? take_load(stepper, block) : &block->update;
  if (!update) {
    return false;
  }
  unsigned size = smaller(block->memory.size, sizeof *new_value);
  for (unsigned i = 0; i * size < block->memory.size; i++) {
    watch(stepper, update->leftovers,
          EMIT(thread, R_UPDATE, size | update->op << 4, block->pc,
               with_steps(stepper, stepper->write_address + i * sizeof *new_value),
               stepper->old_value[i], new_value[i], stepper->operand));
  }
  return true;
}

void update_check_watched(struct stepper *stepper, uint32_t reads, uint32_t overwrites) {
  stepper->watched_registers = 0;
  for (int i = 0; i < MAX_UPDATES; i++) {
    struct watched_update *watched = &stepper->watched[i];
    if (watched->registers & reads) {
      retype(watched->record, R_USED_UPDATE);
      watched->registers = 0;
    }
    watched->registers &= ~overwrites;
    stepper->watched_registers |= watched->registers;
  }
}
