#include "context.h"

#include "module.h"
#include "process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unwind.h>

enum {
  MAX_FRAMES = 12,
  MAX_CONTEXTS = 1 << 16,
  MAX_DEEP_CONTEXTS = MAX_CONTEXTS - 8192,
  MAX_CHAIN = 64,
  BUCKET_BITS = 14,
};

struct context {
  struct context *next;
  uintptr_t depth; // from the top of the stack; 0 for a context of one frame at any depth
  uint32_t id;
  uint32_t frames;
  uint32_t offsets[MAX_FRAMES]; // in words from the wrapper's return slot
  uint64_t addresses[MAX_FRAMES];
};

struct walk {
  struct context *context;
  const uintptr_t *slot;
  uintptr_t stack_high;
};

static struct context contexts[MAX_CONTEXTS];
static struct context *buckets[1 << BUCKET_BITS];
static uint32_t context_count;

static _Unwind_Reason_Code add_frame(struct _Unwind_Context *frame, void *argument) {
  struct walk *walk = argument;
  struct context *context = walk->context;
  const uintptr_t *slot = (const uintptr_t *)_Unwind_GetCFA(frame) - 1;
  if (slot <= walk->slot) {
    return _URC_NO_REASON;
  }
  if ((uintptr_t)slot >= walk->stack_high || *slot != _Unwind_GetIP(frame)) {
    return _URC_END_OF_STACK;
  }
  context->offsets[context->frames] = (uint32_t)(slot - walk->slot);
  context->addresses[context->frames] = *slot;
  return ++context->frames < MAX_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

static bool is_dropped(const struct module *module, uintptr_t address) {
  size_t length = strlen(module->path);
  for (const char *line = settings.drop; line; line = strchr(line + 1, '\n')) {
    char *path = NULL;
    if (strtoull(line, &path, 16) == address - module->bias && *path == ' ' &&
        strncmp(path + 1, module->path, length) == 0 && path[1 + length] == '\n') {
      return true;
    }
  }
  return false;
}

static uint32_t add(struct thread *thread, struct context **bucket, uintptr_t depth) {
  uint32_t index = LOAD(context_count) < MAX_CONTEXTS ? FETCH_ADD(context_count, 1) : MAX_CONTEXTS;
  if (index >= MAX_CONTEXTS) {
    return 0;
  }
  int saved_errno = errno;
  struct context *context = &contexts[index];
  *context =
      (struct context){.depth = depth, .id = index + 1, .frames = 1, .addresses = {*thread->busy}};
  if (depth) {
    _Unwind_Backtrace(add_frame, &(struct walk){context, thread->busy, thread->stack_high});
  }
  for (unsigned i = 0; i < context->frames; i++) {
    const struct module *module = module_at(thread, context->addresses[i]);
    if (module && settings.drop && is_dropped(module, context->addresses[i])) {
      context->id |= CONTEXT_DROPPED;
      spool->dropped = true;
    }
  }
  emit_words(&thread->stream, R_CONTEXT, context->frames, context->id, context->addresses,
             context->frames);
  context->next = LOAD(*bucket);
  while (!__atomic_compare_exchange_n(bucket, &context->next, context, false, __ATOMIC_RELEASE,
                                      __ATOMIC_RELAXED)) {
  }
  errno = saved_errno;
  return context->id;
}

static inline bool matches(const struct context *context, const uintptr_t *slot) {
  for (unsigned i = 0; i < context->frames; i++) {
    if (slot[context->offsets[i]] != context->addresses[i]) {
      return false;
    }
  }
  return true;
}

static inline uint32_t find_or_add(struct thread *thread, uintptr_t depth) {
  const uintptr_t *slot = thread->busy;
  struct context **bucket = &buckets[hash_to_bits(*slot + (depth << 24), BUCKET_BITS)];
  unsigned chain = 0;
  for (struct context *context = LOAD(*bucket); context; context = context->next, chain++) {
    if (context->depth == depth && matches(context, slot)) {
      return context->id;
    }
  }
  bool crowded = chain > MAX_CHAIN || LOAD(context_count) > MAX_DEEP_CONTEXTS;
  return depth && crowded ? 0 : add(thread, bucket, depth);
}

uint32_t context_here(struct thread *thread) {
  uintptr_t slot = (uintptr_t)thread->busy;
  uint32_t id = on_stack(thread, slot) ? find_or_add(thread, thread->stack_high - slot) : 0;
  return id ? id : find_or_add(thread, 0);
}

void contexts_forget(void) {
  memset(buckets, 0, sizeof buckets);
  context_count = 0;
}
