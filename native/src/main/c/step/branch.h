// Emulates jumps, calls and returns.
#pragma once

#include "block.h"

// Moves the position past the branch, or gives up and leaves it as it is.
void branch_emulate(struct thread *thread, struct block *block, const struct registers *registers,
                    struct position *at);
