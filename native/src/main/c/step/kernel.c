// What system calls touch.
#include "access.h"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>

enum { MAX_VECTORS = 1024 };

// Goes through the kernel, because a bad pointer makes the real call fail and not crash.
static bool copy_in(void *to, uintptr_t from, size_t size) {
  struct iovec local = {to, size};
  struct iovec remote = {(void *)from, size};
  long result = system_call6(SYS_process_vm_readv, spool->pid, (uintptr_t)&local, 1,
                             (uintptr_t)&remote, 1, 0);
  return result == (long)size;
}

static void vectors(struct thread *thread, uintptr_t pc, enum range_kind kind, uintptr_t first,
                    uint64_t count) {
  for (uint64_t i = 0; i < smaller(count, MAX_VECTORS); i++) {
    struct iovec vector = {0};
    if (!copy_in(&vector, first + i * sizeof vector, sizeof vector)) {
      stepper_give_up(thread, UNKNOWN_SYSTEM_CALL, pc);
      return;
    }
    access_range(thread, pc, kind, (uintptr_t)vector.iov_base, vector.iov_len);
  }
}

static void message(struct thread *thread, uintptr_t pc, enum range_kind kind, uintptr_t header) {
  struct iovec list = {0}; // msg_iov and msg_iovlen have the same shape
  if (copy_in(&list, header + offsetof(struct msghdr, msg_iov), sizeof list)) {
    vectors(thread, pc, kind, (uintptr_t)list.iov_base, list.iov_len);
  } else {
    stepper_give_up(thread, UNKNOWN_SYSTEM_CALL, pc);
  }
}

// Records the buffers of a call on a descriptor. False for any other call.
static bool on_descriptor(struct thread *thread, uintptr_t pc, long number, const uint64_t *a) {
  switch (number) {
  case SYS_read:
  case SYS_pread64:
  case SYS_recvfrom:
  case SYS_getdents64:
    access_range(thread, pc, RANGE_WRITE, a[1], a[2]);
    return true;
  case SYS_write:
  case SYS_pwrite64:
  case SYS_sendto:
    access_range(thread, pc, RANGE_READ, a[1], a[2]);
    return true;
  case SYS_readv:
  case SYS_preadv:
    vectors(thread, pc, RANGE_WRITE, a[1], a[2]);
    return true;
  case SYS_writev:
  case SYS_pwritev:
    vectors(thread, pc, RANGE_READ, a[1], a[2]);
    return true;
  case SYS_recvmsg:
  case SYS_sendmsg:
    message(thread, pc, number == SYS_recvmsg ? RANGE_WRITE : RANGE_READ, a[1]);
    return true;
  case SYS_fstat:
    access_range(thread, pc, RANGE_WRITE, a[1], sizeof(struct stat));
    return true;
  case SYS_accept:
  case SYS_accept4:
  case SYS_close:
  case SYS_connect:
  case SYS_epoll_ctl:
  case SYS_epoll_wait:
  case SYS_fadvise64:
  case SYS_fallocate:
  case SYS_fcntl:
  case SYS_fdatasync:
  case SYS_flock:
  case SYS_fsync:
  case SYS_ftruncate:
  case SYS_getpeername:
  case SYS_getsockname:
  case SYS_getsockopt:
  case SYS_ioctl:
  case SYS_lseek:
  case SYS_setsockopt:
  case SYS_shutdown:
    return true;
  default:
    return false;
  }
}

void access_by_system_call(struct thread *thread, uintptr_t pc, long number,
                           const uint64_t *arguments) {
  if (on_descriptor(thread, pc, number, arguments)) {
    access_range(thread, pc, RANGE_DESCRIPTOR, (uint32_t)arguments[0], 1);
    return;
  }
  switch (number) {
  case SYS_access:
  case SYS_mkdir:
  case SYS_newfstatat:
  case SYS_open:
  case SYS_openat:
  case SYS_readlink:
  case SYS_rename:
  case SYS_rmdir:
  case SYS_stat:
  case SYS_statx:
  case SYS_unlink:
  case SYS_unlinkat:
    access_range(thread, pc, RANGE_FILE_SYSTEM, 0, 1);
    return;
  case SYS_futex:
    access_range(thread, pc, RANGE_OPAQUE, arguments[0], sizeof(uint32_t));
    return;
  case SYS_getrandom:
  case SYS_madvise:
  case SYS_munmap:
    access_range(thread, pc, RANGE_OPAQUE, arguments[0], arguments[1]);
    return;
  // These only ask, wait, or concern the calling thread or fresh memory.
  case SYS_brk:
  case SYS_clock_gettime:
  case SYS_clock_nanosleep:
  case SYS_getcpu:
  case SYS_geteuid:
  case SYS_getpid:
  case SYS_getppid:
  case SYS_getrusage:
  case SYS_gettid:
  case SYS_gettimeofday:
  case SYS_getuid:
  case SYS_mmap:
  case SYS_nanosleep:
  case SYS_rt_sigprocmask:
  case SYS_sched_getaffinity:
  case SYS_sched_yield:
  case SYS_times:
    return;
  default: // Among them clone, fork, exec, exit and sigreturn, which must not run from a copy.
    stepper_give_up(thread, UNKNOWN_SYSTEM_CALL, pc);
  }
}
