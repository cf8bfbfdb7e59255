// Tells an update such as `hits++` from a read and a write, by following where its result goes.
#pragma once

#include "block.h"

void update_note_load(struct stepper *stepper, const struct block *block, uintptr_t address,
                      uint64_t *record);
// Records the write that the block has made, if it completes an update.
bool update_record(struct thread *thread, const struct block *block, const uint64_t *new_value);
void update_check_watched(struct stepper *stepper, uint32_t reads, uint32_t overwrites);

static inline void update_see_registers(struct stepper *stepper, uint32_t reads,
                                        uint32_t overwrites) {
  if (stepper->watched_registers & (reads | overwrites)) {
    update_check_watched(stepper, reads, overwrites);
  }
}
