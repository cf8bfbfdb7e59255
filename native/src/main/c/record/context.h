// Numbers the call stacks from which wrappers are called.
//
// A stack is unwound once. After that it is recognised by its depth and by finding the same return
// addresses in the same places, which is cheap enough for every acquire.
#pragma once

#include "thread.h"

// Contexts count from 1. This bit is set on those whose locks `verify` leaves out.
#define CONTEXT_DROPPED (UINT32_C(1) << 31)

// The context of the wrapper that the thread is in, or 0 if there is no room for another.
uint32_t context_here(struct thread *thread);
void contexts_forget(void);
