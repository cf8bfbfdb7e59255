// Things that a program may do inside a section. Each prints what it observes.
#include "scenarios.h"

#include <atomic>
#include <cerrno>
#include <csetjmp>
#include <csignal>
#include <cstdlib>
#include <dlfcn.h>
#include <execinfo.h>
#include <mutex>
#include <semaphore.h>
#include <stdexcept>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile long shared;
static std::atomic<int> handled;
static sigjmp_buf escape;
static int pipe_ends[2];
static sem_t ready;

struct Witness {
  ~Witness() {
    pthread_mutex_unlock(&lock);
    puts("unwound");
  }
};

static void handle(int number, void (*handler)(int, siginfo_t *, void *), int flags = 0) {
  struct sigaction action = {};
  action.sa_sigaction = handler;
  action.sa_flags = SA_SIGINFO | flags;
  sigaction(number, &action, nullptr);
}

static void count_signal(int) { handled++; }

static void blocked_signals() {
  sigset_t all;
  sigfillset(&all);
  signal(SIGUSR1, count_signal);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  LOCKED(raise(SIGUSR1); shared = handled; pthread_sigmask(SIG_UNBLOCK, &all, nullptr));
  printf("%ld then %d\n", shared, handled.load());
}

static void own_handlers() {
  struct sigaction old;
  signal(SIGUSR1, count_signal);
  sigaction(SIGUSR1, nullptr, &old);
  printf("%d %d\n", old.sa_handler == count_signal, signal(SIGUSR1, SIG_DFL) == count_signal);
}

extern "C" void store_one(char *to);
extern "C" int divide(int by);
extern "C" char store_place[], divide_place[];
asm(".text\n store_one: nop\n store_place: movb $1, (%rdi)\n ret\n"
    "divide: mov $6, %eax\n cltd\n divide_place: idiv %edi\n ret\n");
static char *guarded;

// As a collector or a JIT does: the handler checks where the fault was, mends it and returns.
static void faults() {
  guarded = (char *)mmap(nullptr, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  handle(SIGSEGV, [](int, siginfo_t *info, void *context) {
    char *pc = (char *)((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
    printf("segv %d %d\n", pc == store_place, info->si_addr == guarded);
    mprotect(guarded, 4096, PROT_READ | PROT_WRITE);
  });
  handle(SIGFPE, [](int, siginfo_t *info, void *context) {
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    printf("fpe %d %d\n", (char *)registers[REG_RIP] == divide_place,
           info->si_addr == divide_place);
    registers[REG_RDI] = 2;
  });
  LOCKED(store_one(guarded));
  mprotect(guarded, 4096, PROT_READ);
  LOCKED(store_one(guarded));
  LOCKED(shared = divide(0));
  printf("%d %ld\n", *guarded, shared);
}

// Thousands of signals land at arbitrary points of the stepper. Each handler unwinds and posts.
static void signal_storm() {
  static std::atomic<int> short_stacks;
  static int depth;
  void *frames[64];
  depth = backtrace(frames, 64);
  sem_init(&ready, 0, 0);
  handle(
      SIGALRM,
      [](int, siginfo_t *, void *) {
        void *found[64];
        short_stacks += backtrace(found, 64) < depth;
        sem_post(&ready);
        handled++;
      },
      SA_RESTART);
  itimerval often = {{0, 100}, {0, 100}};
  setitimer(ITIMER_REAL, &often, nullptr);
  long wrong = 0;
  while (handled < 2000) {
    double sum = 0;
    LOCKED(shared = 0; for (int i = 0; i < 100; i++) {
      shared = shared + i;
      sum += i * 0.5;
    });
    wrong += shared != 4950 || sum != 2475;
  }
  often = {};
  setitimer(ITIMER_REAL, &often, nullptr);
  printf("%ld wrong, mostly whole stacks: %d\n", wrong, short_stacks < 100);
}

// Two returns and three calls in a row, which the stepper emulates in one go.
extern "C" void branches_only();
asm(".text\n branches_only: .cfi_startproc\n call 1f\n call 1f\n ret\n"
    "1: call 2f\n ret\n 2: ret\n .cfi_endproc\n");

static void set_trap_flag(long flag) {
  __builtin_ia32_writeeflags_u64((__builtin_ia32_readeflags_u64() & ~0x100L) | flag);
}

// As a sampling profiler might: a handler unwinds after every single instruction.
static void every_instruction() {
  void *frames[64];
  backtrace(frames, 64);
  handle(SIGTRAP, [](int, siginfo_t *, void *) {
    void *found[64];
    handled += backtrace(found, 64) > 2;
  });
  // The first round has the recorder decode the section, which would take long in single steps.
  static volatile long trap_flag;
  for (int round = 0; round < 3; round++) {
    set_trap_flag(trap_flag);
    LOCKED(branches_only(); shared = shared + 1);
    set_trap_flag(0);
    trap_flag = 0x100;
  }
  printf("%ld, unwound: %d\n", shared, handled > 20);
}

static void cancel(void (*blocks)()) {
  static void (*chosen)();
  chosen = blocks;
  sem_init(&ready, 0, 0);
  pthread_t thread = start([] {
    pthread_mutex_lock(&lock);
    Witness witness;
    sem_post(&ready);
    chosen();
  });
  sem_wait(&ready);
  usleep(30000);
  pthread_cancel(thread);
  void *result;
  pthread_join(thread, &result);
  LOCKED(printf("cancelled %d\n", result == PTHREAD_CANCELED));
}

static void cancellation() {
  static pthread_cond_t never = PTHREAD_COND_INITIALIZER;
  if (pipe(pipe_ends) == 0) {
    cancel([] { shared = read(pipe_ends[0], &ready, 1); });
    cancel([] { shared = fgetc(fdopen(pipe_ends[0], "r")); }); // Blocks in a stepped system call.
    cancel([] { pthread_cond_wait(&never, &lock); });
  }
}

static void exceptions() {
  static std::once_flag once;
  for (int i = 0; i < 3; i++) {
    try {
      pthread_mutex_lock(&lock);
      Witness witness;
      if (i > 0) {
        std::call_once(once, [] { throw std::runtime_error("from once"); });
      }
      throw std::runtime_error("plain");
    } catch (const std::exception &error) {
      puts(error.what());
    }
  }
}

static void long_jumps() {
  signal(SIGUSR1, [](int) { siglongjmp(escape, 2); });
  pthread_mutex_lock(&lock);
  int from = sigsetjmp(escape, 1);
  if (from == 0) {
    siglongjmp(escape, 1);
  } else if (from == 1) {
    raise(SIGUSR1);
  }
  pthread_mutex_unlock(&lock);
  LOCKED(printf("from %d\n", from));
}

static void wait_for(pid_t child) {
  int status;
  waitpid(child, &status, 0);
  printf("status %d\n", status);
}

static void fork_and_exec() {
  pid_t child;
  LOCKED(child = fork());
  if (child == 0) {
    in_thread([] { LOCKED(puts("in the child")); });
    _exit(3);
  }
  wait_for(child);
  pthread_mutex_lock(&lock);
  if ((child = vfork()) == 0) {
    execlp("echo", "echo", "executed", nullptr);
    _exit(1);
  }
  pthread_mutex_unlock(&lock);
  wait_for(child);
  LOCKED(printf("status %d\n", system("exit 5")));
}

static void libraries() {
  printf("no stale error: %d\n", dlerror() == nullptr);
  for (int i = 0; i < 2; i++) {
    LOCKED(void *library = dlopen("libresolv.so.2", RTLD_NOW);
           printf("%d\n", dlsym(library, "ns_get16") != nullptr); dlclose(library));
  }
}

static void errors() {
  pthread_mutex_t checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
  errno = 42;
  LOCKED(free(malloc(100)); shared = pthread_mutex_trylock(&lock));
  printf("%d %ld %d\n", errno, shared, pthread_mutex_unlock(&checked));
  pthread_mutex_lock(&checked);
  printf("%d %ld", pthread_mutex_lock(&checked), (long)read(-1, &checked, 1));
  printf(" %d\n", errno);
}

static void small_stack() {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, PTHREAD_STACK_MIN);
  void (*function)() = [] { LOCKED(shared = shared + 1); };
  pthread_create(&thread, &attributes, call, (void *)function);
  pthread_join(thread, nullptr);
  printf("%ld\n", shared);
}

static void main_leaves_first() {
  start([] {
    usleep(10000);
    LOCKED(puts("last"));
  });
  pthread_exit(nullptr);
}

int main(int, char **argv) {
  static const scenario scenarios[] = {SCENARIO(blocked_signals),
                                       SCENARIO(own_handlers),
                                       SCENARIO(faults),
                                       SCENARIO(signal_storm),
                                       SCENARIO(every_instruction),
                                       SCENARIO(cancellation),
                                       SCENARIO(exceptions),
                                       SCENARIO(long_jumps),
                                       SCENARIO(fork_and_exec),
                                       SCENARIO(libraries),
                                       SCENARIO(errors),
                                       SCENARIO(small_stack),
                                       SCENARIO(main_leaves_first),
                                       {}};
  return run_scenario(scenarios, argv[1]);
}
