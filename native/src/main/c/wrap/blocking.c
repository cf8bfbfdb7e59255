// Sleep and blocking I/O, which take time but no core.
//
// These wrappers pass six integer registers through, whatever the function's parameters, so they
// need none of the C library's declarations and must not include them.
#include "../record/order.h"
#include "../record/window.h"
#include "../step/access.h"
#include "call.h"

typedef long (*any_function)(long, long, long, long, long, long);

// Shorter calls did not leave the core.
#define SHORTEST_IDLE (20 * MICROS)

enum behaviour { SLEEPS, POLLS, TRANSFERS };

// A transfer may spend its time copying. Reading the CPU clock tells, but costs a system call, so
// only a thread whose last transfer was slow does it.
static long call_blocking(struct thread *thread, any_function real, enum behaviour behaviour,
                          long number, const long *a) {
  if (thread->stepper.state != STEPPER_OFF) {
    access_by_system_call(thread, *thread->busy - 1, number, (const uint64_t *)a);
  }
  bool measure_cpu = behaviour == TRANSFERS && thread->slow_io;
  uint64_t cpu = measure_cpu ? read_clock(CLOCK_THREAD_CPUTIME_ID) : 0;
  uint64_t start = order_begin_wait(thread);
  long result = real(a[0], a[1], a[2], a[3], a[4], a[5]);
  uint64_t time = now();
  uint64_t idle = time - start;
  if (behaviour == TRANSFERS) {
    thread->slow_io = idle > SHORTEST_IDLE;
  }
  if (measure_cpu && thread->slow_io) {
    idle -= smaller(idle, read_clock(CLOCK_THREAD_CPUTIME_ID) - cpu);
  }
  if (idle > SHORTEST_IDLE) {
    order_end_wait(thread, NULL, behaviour == SLEEPS ? WAIT_SLEEP : WAIT_IO, time, idle);
  }
  leave(thread);
  return result;
}

#define WRAP(name, behaviour, number)                                                              \
  DECLARE_REAL(name);                                                                              \
  EXPORT long wrap_##name(long, long, long, long, long, long) __asm__(#name);                      \
  long wrap_##name(long a, long b, long c, long d, long e, long f) {                               \
    any_function real = real_##name.address ? real_##name.address : resolve(&real_##name);         \
    struct thread *thread = ENTER();                                                               \
    long result =                                                                                  \
        thread ? call_blocking(thread, real, behaviour, number, (const long[]){a, b, c, d, e, f})  \
               : real(a, b, c, d, e, f);                                                           \
    return result;                                                                                 \
  }

WRAP(sleep, SLEEPS, SYS_nanosleep)
WRAP(usleep, SLEEPS, SYS_nanosleep)
WRAP(nanosleep, SLEEPS, SYS_nanosleep)
WRAP(clock_nanosleep, SLEEPS, SYS_nanosleep)
WRAP(thrd_sleep, SLEEPS, SYS_nanosleep)
WRAP(pause, SLEEPS, SYS_nanosleep)
WRAP(sigwait, SLEEPS, SYS_rt_sigtimedwait)
WRAP(sigwaitinfo, SLEEPS, SYS_rt_sigtimedwait)
WRAP(sigtimedwait, SLEEPS, SYS_rt_sigtimedwait)
WRAP(waitpid, SLEEPS, SYS_wait4)

WRAP(poll, POLLS, SYS_poll)
WRAP(__poll_chk, POLLS, SYS_poll)
WRAP(ppoll, POLLS, SYS_poll)
WRAP(select, POLLS, SYS_select)
WRAP(pselect, POLLS, SYS_select)
WRAP(epoll_wait, POLLS, SYS_epoll_wait)
WRAP(epoll_pwait, POLLS, SYS_epoll_wait)
WRAP(accept, POLLS, SYS_accept)
WRAP(accept4, POLLS, SYS_accept)
WRAP(connect, POLLS, SYS_connect)

WRAP(read, TRANSFERS, SYS_read)
WRAP(__read_chk, TRANSFERS, SYS_read)
WRAP(pread, TRANSFERS, SYS_read)
WRAP(pread64, TRANSFERS, SYS_read)
WRAP(recv, TRANSFERS, SYS_read)
WRAP(recvfrom, TRANSFERS, SYS_read)
WRAP(readv, TRANSFERS, SYS_readv)
WRAP(recvmsg, TRANSFERS, SYS_recvmsg)
WRAP(write, TRANSFERS, SYS_write)
WRAP(pwrite, TRANSFERS, SYS_write)
WRAP(pwrite64, TRANSFERS, SYS_write)
WRAP(send, TRANSFERS, SYS_write)
WRAP(sendto, TRANSFERS, SYS_write)
WRAP(writev, TRANSFERS, SYS_writev)
WRAP(sendmsg, TRANSFERS, SYS_sendmsg)
WRAP(fsync, TRANSFERS, SYS_fsync)
WRAP(fdatasync, TRANSFERS, SYS_fsync)
