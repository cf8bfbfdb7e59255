// Follows the function that holds each traced lock: what it calls, which way it branches, and
// whether it is a mere wrapper that returns with the lock held.
#pragma once

#include "block.h"

void holder_call(struct thread *thread, uintptr_t pc, uintptr_t callee, uintptr_t slot);
// A jump through a table: if the last call led to it, the table entry names the callee better.
void holder_pass_stub(struct thread *thread, uintptr_t pc, uintptr_t entry);
void holder_return(struct thread *thread, uintptr_t slot);
void holder_leave_wrapper(struct thread *thread, uintptr_t slot);
void holder_branch(struct thread *thread, struct block *block, bool taken);
