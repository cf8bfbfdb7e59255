// Emulates jumps, calls and returns.
#pragma once

#include "block.h"

// Kept apart from the saved registers until both are final, so that an unwinder sees them agree.
struct position {
  uintptr_t pc;
  uintptr_t rsp;
};

// Moves the position past the branch, or gives up and leaves it as it is.
void branch_emulate(struct thread *thread, struct block *block, const struct registers *registers,
                    struct position *at);
