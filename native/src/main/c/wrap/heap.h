// Tells the spool of heap blocks, so that they have names and reused memory is a new location.
#pragma once

#include "../record/thread.h"

// Records the blocks that were allocated before the recording began.
void heap_record_early_blocks(struct thread *thread);
