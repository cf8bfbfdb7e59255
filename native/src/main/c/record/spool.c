#include "spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define MAGIC UINT64_C(0x314C4F4F50535050) // "PPSPOOL1"
#define POPULATE_WRITE 23                  // MADV_POPULATE_WRITE, which older headers lack

enum { SMALLEST_CHUNK = 1024, LARGEST_CHUNK = 128 * 1024, SMALLEST_SPOOL = 64 * 1024 };

struct spool_header *spool;
uint64_t spool_capacity;
static char path[PATH_MAX];

// Gets disk space before it is written to: on a full disk a plain store would raise SIGBUS.
static bool back_with_disk(const void *base, uint64_t offset, uint64_t bytes) {
  uint64_t first = offset & -PAGE;
  uint64_t length = offset + bytes - first;
  long result = system_call(SYS_madvise, (uintptr_t)base + first, length, POPULATE_WRITE, 0);
  if (result != -EINVAL) {
    return result == 0;
  }
  long file = system_call(SYS_open, (uintptr_t)path, O_RDWR | O_CLOEXEC, 0, 0);
  result = system_call(SYS_fallocate, file, 0, first, length);
  system_call(SYS_close, file, 0, 0, 0);
  return result == 0;
}

static uint64_t within_limits(uint64_t capacity) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0) {
    capacity = smaller(capacity, limit.rlim_cur);
  }
  if (getrlimit(RLIMIT_AS, &limit) == 0) {
    capacity = smaller(capacity, limit.rlim_cur / 16);
  }
  return capacity & -PAGE;
}

bool spool_open(const char *folder, uint64_t capacity) {
  capacity = within_limits(capacity);
  int length = snprintf(path, sizeof path, "%s/%d-XXXXXX.spool", folder, getpid());
  if (capacity < SMALLEST_SPOOL || length >= (int)sizeof path) {
    return false;
  }
  int file = mkostemps(path, sizeof ".spool" - 1, O_CLOEXEC);
  if (file < 0) {
    return false;
  }
  void *memory = ftruncate(file, (off_t)capacity) == 0
                     ? mmap(NULL, capacity, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                     : MAP_FAILED;
  system_call(SYS_close, file, 0, 0, 0);
  if (memory == MAP_FAILED) {
    return false;
  }
  madvise(memory, capacity, MADV_DONTDUMP);
  madvise(memory, capacity, MADV_RANDOM); // Reading ahead would zero megabytes at a time.
  if (!back_with_disk(memory, 0, PAGE)) {
    munmap(memory, capacity);
    return false;
  }
  spool = memory;
  spool_capacity = capacity;
  spool->used = PAGE;
  spool->magic = MAGIC;
  return true;
}

void spool_extend(struct stream *stream, unsigned words) {
  uint64_t bytes = smaller(2 * (uint64_t)stream->chunk_bytes, LARGEST_CHUNK);
  bytes = larger(smaller(bytes, (spool_capacity / 256) & -(uint64_t)SMALLEST_CHUNK),
                 ((words + 1) * sizeof(uint64_t) + SMALLEST_CHUNK) & -(uint64_t)SMALLEST_CHUNK);
  if (!LOAD(spool->full_time)) {
    uint64_t offset = FETCH_ADD(spool->used, bytes);
    if (offset + bytes <= spool_capacity && back_with_disk(spool, offset, bytes)) {
      uint64_t *chunk = (uint64_t *)((char *)spool + offset);
      chunk[0] = (uint64_t)stream->thread << 32 | bytes;
      stream->next = chunk + 1;
      stream->end = chunk + bytes / sizeof(uint64_t);
      stream->chunk_bytes = (uint32_t)bytes;
      return;
    }
    STORE(spool->full_time, read_clock(CLOCK_MONOTONIC));
  }
  // Threads overwrite each other here, so nothing may depend on what a record holds.
  static uint64_t scratch[512];
  stream->next = scratch;
  stream->end = scratch + COUNT_OF(scratch);
}
