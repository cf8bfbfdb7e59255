// Runs the program's signal handlers through one of the recorder's, which gives them the machine
// state that they would have had without it. The program is always told of its own handlers.
#include "call.h"

#include <errno.h>
#include <signal.h>

typedef void (*handler)(int, siginfo_t *, void *);

DECLARE_REAL(sigaction);
DECLARE_REAL(signal);
DECLARE_REAL(__sysv_signal);

static handler handlers[NSIG];

// On x86-64 the kernel passes all three arguments, with or without SA_SIGINFO.
static void dispatch(int number, siginfo_t *info, void *context) {
  struct thread *thread = current;
  if (thread && stepper_absorbs_signal(thread, number, info, context)) {
    return;
  }
  handler program = LOAD(handlers[number]);
  if (!thread || (!thread->busy && thread->stepper.state == STEPPER_OFF)) {
    program(number, info, context);
    return;
  }
  uintptr_t *busy = thread->busy;
  thread->busy = __builtin_frame_address(0);
  IN_ORDER();
  program(number, info, context);
  IN_ORDER();
  thread->busy = busy;
}

// Remembers the action if it is a function of the program, for `dispatch` to take its place.
static bool intercept(int number, void *action) {
  if (number <= 0 || number >= NSIG || LOAD(process_state) == PROCESS_INERT || action == SIG_DFL ||
      action == SIG_IGN || action == SIG_ERR || action == SIG_HOLD || action == dispatch) {
    return false;
  }
  STORE(handlers[number], (handler)action);
  return true;
}

static handler program_handler(int number) {
  return number > 0 && number < NSIG ? LOAD(handlers[number]) : NULL;
}

// Handlers are process-wide state that the recorder does not follow.
static void end_call(struct thread *thread) {
  if (thread) {
    stepper_give_up(thread, UNKNOWN_SYSTEM_CALL, *thread->busy);
    leave(thread);
  }
}

EXPORT int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
  struct thread *thread = ENTER();
  handler previous = program_handler(number);
  struct sigaction replacement;
  if (action && intercept(number, action->sa_sigaction)) {
    replacement = *action;
    replacement.sa_sigaction = dispatch;
    action = &replacement;
  }
  int result = REAL(sigaction)(number, action, old);
  if (result == 0 && old && old->sa_sigaction == dispatch) {
    old->sa_sigaction = previous;
  }
  end_call(thread);
  return result;
}

static sighandler_t install(struct thread *thread, sighandler_t (*real)(int, sighandler_t),
                            int number, sighandler_t action) {
  handler previous = program_handler(number);
  void *old = real(number, intercept(number, action) ? (void *)dispatch : (void *)action);
  end_call(thread);
  return old == dispatch ? (void *)previous : old;
}

EXPORT sighandler_t signal(int number, sighandler_t action) {
  return install(ENTER(), REAL(signal), number, action);
}

EXPORT sighandler_t __sysv_signal(int number, sighandler_t action) {
  return install(ENTER(), REAL(__sysv_signal), number, action);
}
