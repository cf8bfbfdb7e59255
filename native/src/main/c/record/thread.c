#include "thread.h"

#include "module.h"
#include "window.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { FIRST_HEAP_CREDIT = 256, CONTROL_BLOCK_BYTES = 2048 };

__thread struct thread *current;
struct thread *all_threads;
static __thread bool ended;
static uint32_t last_number;
static pthread_key_t end_key;

struct thread *thread_new(void) {
  struct thread *thread = LOAD(all_threads);
  while (thread && !TRY_TAKE(thread->taken)) {
    thread = thread->next;
  }
  if (thread) {
    memset(&thread->stream, 0, sizeof *thread - offsetof(struct thread, stream));
  } else {
    thread = mmap(NULL, sizeof *thread, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (thread == MAP_FAILED) {
      return NULL;
    }
    thread->taken = true;
    thread->next = LOAD(all_threads);
    while (!__atomic_compare_exchange_n(&all_threads, &thread->next, thread, false,
                                        __ATOMIC_RELEASE, __ATOMIC_RELAXED)) {
    }
  }
  thread->stream.thread = FETCH_ADD(last_number, 1) + 1;
  return thread;
}

void thread_discard(struct thread *thread) {
  STORE(thread->running, false);
  STORE(thread->taken, false);
}

static void find_stack(struct thread *thread, bool may_allocate) {
  pthread_attr_t attributes;
  if (may_allocate && pthread_getattr_np(pthread_self(), &attributes) == 0) {
    void *low = NULL;
    size_t size = 0;
    pthread_attr_getstack(&attributes, &low, &size);
    pthread_attr_destroy(&attributes);
    thread->stack_low = (uintptr_t)low;
    thread->stack_high = (uintptr_t)low + size;
    if (thread->tid == getpid()) { // With no limit, glibc counts everything down to the heap.
      thread->stack_low = thread->stack_high - smaller(size, UINT64_C(64) << 20);
    }
    return;
  }
  // glibc puts a thread's control block at the top of its stack.
  uintptr_t frame = (uintptr_t)__builtin_frame_address(0);
  if (pthread_self() - frame < 64 * PAGE) {
    thread->stack_low = frame - 2 * PAGE;
    thread->stack_high = pthread_self();
  }
}

void thread_begin(struct thread *thread, bool may_allocate) {
  int saved_errno = errno;
  thread->busy = __builtin_frame_address(0);
  current = thread;
  thread->tid = system_call(SYS_gettid, 0, 0, 0, 0);
  thread->heap_credit = FIRST_HEAP_CREDIT;
  thread->tls_low = pthread_self() - static_tls_bytes;
  thread->tls_high = pthread_self() + CONTROL_BLOCK_BYTES;
  find_stack(thread, may_allocate);
  EMIT(thread, R_START, 0, pthread_self(), now(), thread->stack_low, thread->stack_high,
       thread->tls_low, thread->tls_high, (uintptr_t)thread->routine);
  uint64_t *state = reserve(&thread->stream, 1 + sizeof(struct lock_state) / sizeof(uint64_t));
  commit(state, R_LOCKS, 0, 0);
  thread->lock_state = (struct lock_state *)(state + 1);
  pthread_setspecific(end_key, thread);
  STORE(thread->running, true);
  thread->busy = NULL;
  errno = saved_errno;
}

// For a thread that the C library started by itself. It may be inside an allocator.
struct thread *thread_adopt(void) {
  if (ended) {
    return NULL;
  }
  ended = true; // Keeps a wrapped call from coming back here meanwhile.
  struct thread *thread = thread_new();
  if (thread) {
    thread_begin(thread, false);
    ended = false;
  }
  return thread;
}

void thread_record_cpu(struct thread *self, struct thread *thread, uint32_t serial) {
  // How Linux names the CPU clock of a thread.
  uint64_t cpu = read_clock((clockid_t)(~(unsigned)thread->tid << 3 | 6));
  if (cpu > thread->cpu_at_switch) {
    thread->cpu_at_switch = cpu;
    EMIT(self, R_CPU, 0, thread->stream.thread, serial, cpu);
  }
}

void thread_record_queueing(struct thread *self, const struct thread *thread) {
  char text[96];
  (void)snprintf(text, sizeof text, "/proc/self/task/%ld/schedstat", thread->tid);
  long file = system_call(SYS_open, (uintptr_t)text, O_RDONLY | O_CLOEXEC, 0, 0);
  if (file < 0) {
    return;
  }
  long length = system_call(SYS_read, file, (uintptr_t)text, sizeof text - 1, 0);
  system_call(SYS_close, file, 0, 0, 0);
  text[length < 0 ? 0 : length] = '\0';
  const char *second = strchr(text, ' ');
  if (second) {
    EMIT(self, R_QUEUED, 0, thread->stream.thread, strtoull(second, NULL, 10));
  }
}

static void thread_end(void *value) {
  struct thread *thread = value;
  if (thread != current) {
    return;
  }
  // The program's own destructors may take locks, so wait for the last round.
  if (++thread->destructor_rounds < PTHREAD_DESTRUCTOR_ITERATIONS) {
    pthread_setspecific(end_key, thread);
    return;
  }
  ended = true;
  current = NULL;
  stepper_give_up(thread, UNKNOWN_LOST, 0);
  window_before_blocking(thread);
  thread_record_cpu(thread, thread, window_now().serial);
  if (thread->cpu_at_switch > MILLIS / 10) {
    thread_record_queueing(thread, thread);
  }
  thread->lock_state->wanted = 0;
  EMIT(thread, R_END, 0, thread->sections, now());
  thread_discard(thread);
}

void threads_init(void) { pthread_key_create(&end_key, thread_end); }

void threads_forget(void) {
  if (current) {
    current->stepper.state = STEPPER_OFF;
  }
  current = NULL;
  all_threads = NULL;
  last_number = 0;
}
