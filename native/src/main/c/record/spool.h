// The file that a process records into. It is mapped, so a kill loses nothing that was written.
//
// After the header come chunks, each owned by one thread. A chunk's first word holds the thread's
// number and the chunk's size, and records follow until a zero word. A record's first word is
// `type | detail << 8 | subject << 16`. RecordType.java reads what this file lists.
#pragma once

#include "system.h"

// Each comment gives: detail; subject; the words that follow.
enum record_type {
  R_START = 1,   // -; pthread_t; time, stack low, stack high, TLS low, TLS high, routine
  R_END,         // -; sections; time
  R_FORK,        // -; child; time, sections
  R_JOIN,        // -; pthread_t; time, sections, waited
  R_ACQUIRE,     // lock_flags; lock; time, waited, context, timeout
  R_RELEASE,     // -; lock; time, steps << 48 | caller
  R_SIGNAL,      // reason; token; time, sections
  R_WAIT,        // reason | WAIT_HOLDING; token, or 0 if idle; time, sections, waited, context
  R_SOLO,        // -; sections; time, CPU
  R_ALLOCATE,    // -; address; time, size, caller, the caller's caller if that is operator new
  R_FREE,        // -; address; time
  R_READ,        // size; pc; steps << 48 | address, value...
  R_WRITE,       // size; pc; steps << 48 | address, old value..., new value...
  R_MODIFY,      // as R_WRITE, and the old value was read
  R_UPDATE,      // size | op << 4; pc; steps << 48 | address, old, new, operand
  R_USED_UPDATE, // as R_UPDATE, but the result was used
  R_MERGED_READ, // as R_READ, but a later R_UPDATE stands for it
  R_RANGE,       // range_kind; pc; steps << 48 | address, size
  R_UNKNOWN,     // unknown_reason; pc
  R_CALL,        // -; pc; steps << 48 | lock, callee or its GOT entry (0 in the dynamic loader)
  R_RETURN,      // -; -; steps << 48 | lock
  R_WRAPPER,     // index of a frame that returned at once with the lock held; context
  R_BRANCH,      // -; context; side taken, other side, pc of its first effect, its callee
  R_WINDOW,      // window_kind; serial; time, what the last window cost
  R_COUNT,       // -; context; window serial, sections
  R_CPU,         // -; thread; window serial, CPU so far
  R_QUEUED,      // -; thread; time spent waiting for a core
  R_CONTEXT,     // frames; context; return addresses...
  R_MODULE,      // words of the path; load bias; low, high, path...
  R_LOCKS,       // -; -; struct lock_state
};

enum range_kind { RANGE_READ, RANGE_WRITE, RANGE_OPAQUE, RANGE_DESCRIPTOR, RANGE_FILE_SYSTEM };

enum unknown_reason {
  UNKNOWN_INSTRUCTION,
  UNKNOWN_TOO_LONG,
  UNKNOWN_SYSTEM_CALL,
  UNKNOWN_SIGNAL,
  UNKNOWN_LOST,
  UNKNOWN_NO_DECODER,
};

struct spool_header {
  uint64_t magic;
  uint64_t used;
  uint64_t pid;
  uint64_t start_time;
  uint64_t end_time; // 0 unless the process exited
  uint64_t start_cpu;
  uint64_t cores;
  uint64_t probe_nanos;
  uint64_t full_time; // 0 while there is room
  uint64_t exiting_thread;
  uint64_t dropped;       // whether a lock was left out, for `verify`
  uint64_t held_too_many; // whether a lock went unrecorded because its thread held so many
  char command[2048];
  uint64_t window_cost; // of the present window; far from the fields that all threads read
};

// One thread's place in the spool.
struct stream {
  uint64_t *next;
  uint64_t *end;
  uint32_t thread;
  uint32_t chunk_bytes;
};

extern struct spool_header *spool;
extern uint64_t spool_capacity;

bool spool_open(const char *folder, uint64_t capacity);
void spool_extend(struct stream *stream, unsigned words);

static inline unsigned spool_percent_used(void) {
  return (unsigned)(LOAD(spool->used) * 100 / spool_capacity);
}

// Room for a record, to fill from index 1 and then commit. A full spool gives scratch memory.
static inline uint64_t *reserve(struct stream *stream, unsigned words) {
  if (stream->end - stream->next < (ptrdiff_t)words) {
    spool_extend(stream, words);
  }
  uint64_t *record = stream->next;
  stream->next += words;
  return record;
}

static inline void commit(uint64_t *record, enum record_type type, unsigned detail,
                          uint64_t subject) {
  IN_ORDER();
  record[0] = type | detail << 8 | subject << 16;
}

static inline void retype(uint64_t *record, enum record_type type) {
  *(uint8_t *)record = (uint8_t)type;
}

static inline uint64_t *emit_words(struct stream *stream, enum record_type type, unsigned detail,
                                   uint64_t subject, const uint64_t *words, unsigned count) {
  uint64_t *record = reserve(stream, 1 + count);
  for (unsigned i = 0; i < count; i++) {
    record[1 + i] = words[i];
  }
  commit(record, type, detail, subject);
  return record;
}

#define EMIT(thread, type, detail, subject, ...)                                                   \
  emit_words(&(thread)->stream, type, detail, subject, (const uint64_t[]){__VA_ARGS__},            \
             sizeof((const uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))
