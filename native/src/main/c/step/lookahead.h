// What can be told from the instructions ahead, without running them.
#pragma once

#include "instruction.h"

// Recognises `add $1, (m)` and also the load, operation and store of unoptimised code.
struct update look_for_update(const struct instruction *first);
struct first_effect look_for_effect(uintptr_t pc);
