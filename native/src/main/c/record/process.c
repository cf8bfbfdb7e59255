#include "process.h"

#include "../step/block.h"
#include "../wrap/call.h"
#include "../wrap/heap.h"
#include "context.h"
#include "module.h"
#include "window.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum process_state process_state;
struct settings settings;
// Copies, since programs overwrite their environment to change their title.
static char folder[PATH_MAX];
static char command[sizeof spool->command];
static uint64_t start_time;
static uint64_t start_cpu;

static void wait_for_threads(void) {
  start_time = now();
  start_cpu = read_clock(CLOCK_THREAD_CPUTIME_ID);
  process_state = PROCESS_WAITING;
}

// The parent's spool stays mapped, because a wrapper further up the stack may still write to it.
static void after_fork_in_child(void) {
  if (process_state == PROCESS_RECORDING) {
    threads_forget();
    contexts_forget();
    blocks_forget_branches();
  }
  if (process_state != PROCESS_INERT) {
    wait_for_threads();
  }
}

static void remember_command(int count, char **arguments) {
  for (int i = 0; i < count; i++) {
    strncat(command, i ? " " : "", sizeof command - strlen(command) - 1);
    strncat(command, arguments[i], sizeof command - strlen(command) - 1);
  }
}

__attribute__((constructor)) static void load(int count, char **arguments) {
  int saved_errno = errno;
  resolve_real_functions();
  const char *spool_folder = getenv("PERFPLAY_SPOOL");
  const char *max_bytes = getenv("PERFPLAY_MAX_BYTES");
  const char *drop = getenv("PERFPLAY_DROP");
  if (spool_folder && max_bytes) {
    (void)snprintf(folder, sizeof folder, "%s", spool_folder);
    settings = (struct settings){.max_bytes = strtoull(max_bytes, NULL, 10),
                                 .complete = getenv("PERFPLAY_COMPLETE") != NULL,
                                 .solo = getenv("PERFPLAY_SOLO") != NULL,
                                 .drop = drop ? strdup(drop) : NULL};
    remember_command(count, arguments);
    threads_init();
    modules_measure_tls();
    pthread_atfork(NULL, NULL, after_fork_in_child);
    wait_for_threads();
  }
  errno = saved_errno;
}

// A timed section reads the clock three times, and its other work costs about one reading more.
static uint64_t measure_probes(void) {
  enum { ROUNDS = 8, READINGS = 32 };
  uint64_t best = UINT64_MAX;
  for (int round = 0; round < ROUNDS; round++) {
    uint64_t start = now();
    for (int i = 1; i < READINGS; i++) {
      now();
    }
    best = smaller(best, now() - start);
  }
  return 4 * best / READINGS;
}

static void describe_process(void) {
  cpu_set_t cores;
  spool->cores = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 0;
  spool->pid = getpid();
  spool->start_time = start_time;
  spool->start_cpu = start_cpu;
  spool->probe_nanos = measure_probes();
  memcpy(spool->command, command, sizeof command);
}

void process_start_recording(void) {
  enum process_state waiting = PROCESS_WAITING;
  if (!__atomic_compare_exchange_n(&process_state, &waiting, PROCESS_INERT, false, __ATOMIC_ACQ_REL,
                                   __ATOMIC_RELAXED)) {
    return;
  }
  int saved_errno = errno;
  struct thread *thread = NULL;
  if (!module_is_loaded("/libjvm.so") && spool_open(folder, settings.max_bytes)) {
    describe_process();
    if (!settings.drop) {
      blocks_init(folder);
    }
    thread = thread_new();
  }
  if (thread) {
    thread_begin(thread, true);
    thread->busy = __builtin_frame_address(0);
    modules_record_all(thread);
    heap_record_early_blocks(thread);
    window_open_first(thread);
    thread->busy = NULL;
    STORE(process_state, PROCESS_RECORDING);
  }
  errno = saved_errno;
}

__attribute__((destructor)) void process_finish(void) {
  // The child of a vfork shares this memory.
  if (LOAD(process_state) != PROCESS_RECORDING || spool->pid != (uint64_t)getpid()) {
    return;
  }
  struct thread *self = ENTER();
  if (self) {
    stepper_give_up(self, UNKNOWN_LOST, 0);
    for (struct thread *thread = LOAD(all_threads); thread; thread = thread->next) {
      if (LOAD(thread->running)) {
        thread_record_cpu(self, thread, window_now().serial);
        thread_record_queueing(self, thread);
      }
    }
    spool->exiting_thread = self->stream.thread;
    leave(self);
  }
  spool->end_time = now();
}
