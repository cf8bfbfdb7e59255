#include "heap.h"

#include "../step/access.h"
#include "call.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum { KNOWN_BITS = 12 };

struct early_block {
  uint64_t size;
  uintptr_t callers[2];
};

// The blocks that the spool knows, or will know, so that their end is recorded too.
static void *known[1 << KNOWN_BITS];
static struct early_block early[1 << KNOWN_BITS];

DECLARE_REAL(malloc);
DECLARE_REAL(calloc);
DECLARE_REAL(realloc);
DECLARE_REAL(aligned_alloc);
DECLARE_REAL(memalign);
DECLARE_REAL(posix_memalign);
DECLARE_REAL(free);

static inline uint32_t index_of(const void *block) {
  return hash_to_bits((uintptr_t)block, KNOWN_BITS);
}

// Inside a section every allocation is recorded. Outside, traced sections earn credit for some.
static inline struct thread *enter_if_recorded(uintptr_t *slot) {
  struct thread *thread = current;
  return thread && (thread->heap_credit || thread->stepper.state != STEPPER_OFF) ? enter(slot)
                                                                                 : NULL;
}

// If the caller is operator new, its own return address is two words further up.
static void *allocated(struct thread *thread, const uintptr_t *slot, void *block, size_t size) {
  if (thread) {
    if (block) {
      EMIT(thread, R_ALLOCATE, 0, (uintptr_t)block, now(), size, slot[0], slot[2]);
      known[index_of(block)] = block;
      thread->heap_credit -= thread->heap_credit > 0;
    }
    leave(thread);
  } else if (block && process_state == PROCESS_WAITING) {
    known[index_of(block)] = block;
    early[index_of(block)] = (struct early_block){size, {slot[0], slot[2]}};
  }
  return block;
}

// Freeing a block under a lock conflicts with every use of it.
static void freeing(struct thread *thread, void *block) {
  if (thread && block && thread->stepper.state != STEPPER_OFF) {
    access_by_wrapper(thread, RANGE_OPAQUE, (uintptr_t)block, malloc_usable_size(block));
  }
  if (block && known[index_of(block)] == block) {
    known[index_of(block)] = NULL;
    if (thread) {
      EMIT(thread, R_FREE, 0, (uintptr_t)block, now());
    }
  }
}

static inline struct thread *enter_to_free(uintptr_t *slot, const void *block) {
  struct thread *thread = current;
  return thread && (thread->stepper.state != STEPPER_OFF || known[index_of(block)] == block)
             ? enter(slot)
             : NULL;
}

#define ALLOCATE(call, size)                                                                       \
  struct thread *thread = enter_if_recorded(RETURN_SLOT());                                        \
  void *block = allocated(thread, RETURN_SLOT(), call, size);                                      \
  return block

EXPORT void *malloc(size_t size) { ALLOCATE(REAL(malloc)(size), size); }

EXPORT void *calloc(size_t count, size_t size) {
  // Before glibc 2.34 dlsym calls calloc, and manages without.
  static bool resolving;
  if (!real_calloc.address) {
    if (resolving) {
      return NULL;
    }
    resolving = true;
    resolve(&real_calloc);
  }
  ALLOCATE(REAL(calloc)(count, size), count * size);
}

EXPORT void *aligned_alloc(size_t alignment, size_t size) {
  ALLOCATE(REAL(aligned_alloc)(alignment, size), size);
}

EXPORT void *memalign(size_t alignment, size_t size) {
  ALLOCATE(REAL(memalign)(alignment, size), size);
}

EXPORT int posix_memalign(void **result, size_t alignment, size_t size) {
  struct thread *thread = enter_if_recorded(RETURN_SLOT());
  int error = REAL(posix_memalign)(result, alignment, size);
  if (thread) {
    access_by_wrapper(thread, RANGE_WRITE, (uintptr_t)result, sizeof *result);
  }
  allocated(thread, RETURN_SLOT(), error ? NULL : *result, size);
  return error;
}

EXPORT void *realloc(void *old, size_t size) {
  struct thread *thread = enter_to_free(RETURN_SLOT(), old);
  if (thread && old && thread->stepper.state != STEPPER_OFF) {
    access_by_wrapper(thread, RANGE_READ, (uintptr_t)old, malloc_usable_size(old));
  }
  freeing(thread, old);
  return allocated(thread, RETURN_SLOT(), REAL(realloc)(old, size), size);
}

EXPORT void free(void *block) {
  struct thread *thread = enter_to_free(RETURN_SLOT(), block);
  freeing(thread, block);
  REAL(free)(block);
  if (thread) {
    leave(thread);
  }
}

void heap_record_early_blocks(struct thread *thread) {
  uint64_t time = now();
  for (size_t i = 0; i < COUNT_OF(known) && spool_percent_used() < 10; i++) {
    if (known[i] && early[i].size) {
      EMIT(thread, R_ALLOCATE, 0, (uintptr_t)known[i], time, early[i].size, early[i].callers[0],
           early[i].callers[1]);
    }
    early[i].size = 0;
  }
}
