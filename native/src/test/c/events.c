// Scenarios whose traces are checked event by event.
#define _GNU_SOURCE
#include "scenarios.h"

#include <dlfcn.h>
#include <errno.h>
#include <linux/futex.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t other = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static pthread_barrier_t barrier;
static sem_t semaphore;
static volatile union {
  uint64_t whole;
  uint8_t bytes[8];
} word;
static volatile long *volatile pointer;
static long counter;
static long references = 5;
static int flag;

static struct timespec soon(void) {
  struct timespec time;
  clock_gettime(CLOCK_REALTIME, &time);
  time.tv_sec += (time.tv_nsec + 5000000) / 1000000000;
  time.tv_nsec = (time.tv_nsec + 5000000) % 1000000000;
  return time;
}

static void lock_sorts(void) {
  static pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  static pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
  static pthread_spinlock_t spin;
  static mtx_t plain;
  struct timespec until = soon();
  pthread_mutex_lock(&recursive);
  pthread_mutex_trylock(&recursive);
  pthread_mutex_unlock(&recursive);
  pthread_mutex_unlock(&recursive);
  LOCKED(pthread_mutex_trylock(&lock); pthread_mutex_timedlock(&lock, &until));
  pthread_rwlock_rdlock(&table);
  pthread_rwlock_unlock(&table);
  pthread_rwlock_wrlock(&table);
  pthread_rwlock_unlock(&table);
  pthread_spin_init(&spin, 0);
  pthread_spin_lock(&spin);
  pthread_spin_unlock(&spin);
  mtx_init(&plain, mtx_plain);
  mtx_lock(&plain);
  mtx_unlock(&plain);
}

// As a plug-in would bring it in, out of the global scope.
static void glib(void) {
  static void *mutex;
  static void *waiting[2];
  if (dlopen("libglib-2.0.so.0", RTLD_NOW | RTLD_LOCAL)) {
    ((void (*)(void *))dlsym(RTLD_DEFAULT, "g_mutex_lock"))(&mutex);
    ((int (*)(void *, void *, long))dlsym(RTLD_DEFAULT, "g_cond_wait_until"))(waiting, &mutex, 1);
    ((void (*)(void *))dlsym(RTLD_DEFAULT, "g_mutex_unlock"))(&mutex);
  }
}

static void notify(void) { LOCKED(flag = 1; pthread_cond_signal(&condition)); }

static void conditions(void) {
  struct timespec until = soon();
  LOCKED(pthread_cond_timedwait(&condition, &lock, &until));
  pthread_mutex_lock(&lock);
  pthread_t thread = start(notify);
  while (!flag) {
    pthread_cond_wait(&condition, &lock);
  }
  pthread_mutex_unlock(&lock);
  pthread_join(thread, NULL);
}

static void meet(void) {
  sem_post(&semaphore);
  pthread_barrier_wait(&barrier);
}

static void order(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  sem_init(&semaphore, 0, 0);
  pthread_barrier_init(&barrier, NULL, 2);
  pthread_t thread = start(meet);
  sem_wait(&semaphore);
  pthread_barrier_wait(&barrier);
  pthread_join(thread, NULL);
  pthread_once(&once, nothing);
  usleep(2000);
}

static void overlap(void) {
  LOCKED(word.whole = 0x5EC2E75EC2E75EC2);
  LOCKED(word.bytes[3] = 0x5E);
}

static void touch_new_block(void) {
  volatile long *block = malloc(40);
  LOCKED(block[1] = 1);
  printf("%p\n", (void *)block);
  free((void *)block);
}

static void reuse(void) {
  puts("blocks");
  touch_new_block();
  touch_new_block();
}

static void private_memory(void) {
  static __thread volatile long mine;
  static const volatile char *volatile text = "constant";
  const volatile char *constant = text;
  volatile long local = 0;
  LOCKED(volatile long *block = malloc(8); *block = local + *constant; mine = *block; local = mine;
         free((void *)block));
}

static void write_through_pointer(void) {
  volatile long *target = pointer;
  LOCKED(*target = 1);
}

static void lent_local(void) {
  volatile long local = 0;
  pointer = &local;
  in_thread(write_through_pointer);
  LOCKED(local = 2);
  pointer = NULL;
}

static void updates(void) {
  long ticket;
  LOCKED(counter += 3);
  LOCKED(ticket = ++counter);
  LOCKED(if (--references == 0) { puts("never"); });
  printf("%ld\n", ticket);
}

static void input_output(void) { LOCKED(counter = write(1, "x\n", 2)); }

static void strange_instruction(void) {
  LOCKED(__asm__ volatile("mov $3, %%ecx; 1: incq %0; loop 1b" : "+m"(counter) : : "rcx"));
  printf("%ld\n", counter);
}

static void miss_path(void) {
  LOCKED(if (word.whole) { word.whole = 0; });
}

__attribute__((noinline)) static void enter_monitor(void) {
  if (pthread_mutex_lock(&lock) != 0) {
    abort();
  }
}

static void own_wrapper(void) {
  enter_monitor();
  counter++;
  pthread_mutex_unlock(&lock);
}

static void own_futex(void) {
  LOCKED(counter++);
  syscall(SYS_futex, &flag, FUTEX_WAIT_PRIVATE, 0, &(struct timespec){.tv_nsec = 150000000});
  LOCKED(counter++);
}

static void wakes_futex(void) {
  // The call gives the number of threads that it woke.
  while (syscall(SYS_futex, &flag, FUTEX_WAKE_PRIVATE, 1) == 0) {
    usleep(1000);
  }
}

static void futex_order(void) {
  pthread_t waker = start(wakes_futex);
  syscall(SYS_futex, &flag, FUTEX_WAIT_PRIVATE, 0, NULL);
  pthread_join(waker, NULL);
  long changed = syscall(SYS_futex, &flag, FUTEX_WAIT_PRIVATE, 1, NULL);
  int again = errno == EAGAIN;
  long closed = 0;
  LOCKED(closed = syscall(SYS_close, -1));
  int bad = errno == EBADF;
  printf("%ld %d %ld %d\n", changed, again, closed, bad);
}

static void sections_then(int signal) {
  for (int i = 0; i < 100; i++) {
    LOCKED(counter++);
  }
  raise(signal);
}

static void killed(void) { sections_then(SIGKILL); }

static void crashed(void) { sections_then(SIGSEGV); }

static void interrupted(void) {
  signal(SIGINT, SIG_DFL);
  sections_then(SIGINT);
}

static void forwards(void) { LOCKED(pthread_barrier_wait(&barrier); pthread_mutex_lock(&other)); }

static void backwards(void) {
  pthread_mutex_lock(&other);
  pthread_barrier_wait(&barrier);
  LOCKED(pthread_mutex_unlock(&other));
}

static void deadlock(void) {
  pthread_barrier_init(&barrier, NULL, 2);
  start(forwards);
  start(backwards);
  // glibc sets a mutex's first word to 2 when a thread waits for it.
  while (*(volatile int *)&lock != 2 || *(volatile int *)&other != 2) {
    usleep(1000);
  }
  raise(SIGKILL);
}

static void hammer(void) {
  for (int i = 0; i < 1500000; i++) {
    LOCKED(word.whole++);
  }
}

static void busy(void) {
  pthread_t thread = start(hammer);
  hammer();
  pthread_join(thread, NULL);
}

static void all_stripes(void) {
  enum { STRIPES = 40 };
  static pthread_mutex_t stripes[STRIPES];
  for (int i = 0; i < STRIPES; i++) {
    pthread_mutex_lock(&stripes[i]);
  }
  word.whole++;
  for (int i = 0; i < STRIPES; i++) {
    pthread_mutex_unlock(&stripes[i]);
  }
}

static void is_really_locked(void) { LOCKED(printf("%d\n", *(volatile int *)&lock)); }

int main(int argc, char **argv) {
  static const struct scenario scenarios[] = {SCENARIO(lock_sorts),
                                              SCENARIO(glib),
                                              SCENARIO(conditions),
                                              SCENARIO(order),
                                              SCENARIO(overlap),
                                              SCENARIO(reuse),
                                              SCENARIO(private_memory),
                                              SCENARIO(lent_local),
                                              SCENARIO(updates),
                                              SCENARIO(input_output),
                                              SCENARIO(strange_instruction),
                                              SCENARIO(miss_path),
                                              SCENARIO(own_wrapper),
                                              SCENARIO(own_futex),
                                              SCENARIO(futex_order),
                                              SCENARIO(killed),
                                              SCENARIO(crashed),
                                              SCENARIO(interrupted),
                                              SCENARIO(deadlock),
                                              SCENARIO(busy),
                                              SCENARIO(all_stripes),
                                              SCENARIO(is_really_locked),
                                              {0}};
  return argc > 1 ? run_scenario(scenarios, argv[1]) : 0;
}
