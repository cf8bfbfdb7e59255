// Futexes reached through syscall(), on which C++ builds its futures, latches and semaphores.
#include "../record/order.h"
#include "../record/window.h"
#include "../step/access.h"
#include "call.h"

#include <errno.h>
#include <linux/futex.h>

typedef long (*syscall_function)(long, long, long, long, long, long, long);

enum { LARGEST_ERROR = 4095 };

DECLARE_REAL(syscall);

// An allocator may call before this library has started, and looking a function up can allocate.
static long without_libc(long number, long a, long b, long c, long d, long e, long f) {
  long result = system_call6(number, a, b, c, d, e, f);
  if (result < 0 && result >= -LARGEST_ERROR) {
    errno = (int)-result;
    return -1;
  }
  return result;
}

static long call_recorded(struct thread *thread, syscall_function real, long number,
                          const long *a) {
  if (thread->stepper.state != STEPPER_OFF) {
    access_by_system_call(thread, *thread->busy - 1, number, (const uint64_t *)a);
  }
  int operation = number == SYS_futex ? (int)a[1] & FUTEX_CMD_MASK : -1;
  bool waits = operation == FUTEX_WAIT || operation == FUTEX_WAIT_BITSET;
  if (operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET) {
    order_signal(thread, (const void *)a[0], WAIT_FUTEX);
  }
  uint64_t start = waits ? order_begin_wait(thread) : 0;
  long result = real(number, a[0], a[1], a[2], a[3], a[4], a[5]);
  int error = errno;
  if (waits && (result == 0 || error != EAGAIN)) {
    uint64_t time = now();
    order_end_wait(thread, result == 0 ? (const void *)a[0] : NULL, WAIT_FUTEX, time, time - start);
  }
  leave(thread);
  errno = error;
  return result;
}

EXPORT long wrap_syscall(long, long, long, long, long, long, long) __asm__("syscall");
long wrap_syscall(long number, long a, long b, long c, long d, long e, long f) {
  syscall_function found = real_syscall.address;
  syscall_function real = found ? found : without_libc;
  bool matters = current && (number == SYS_futex || current->stepper.state != STEPPER_OFF);
  struct thread *thread = matters ? ENTER() : NULL;
  if (!thread) {
    return real(number, a, b, c, d, e, f);
  }
  return call_recorded(thread, real, number, (const long[]){a, b, c, d, e, f});
}
