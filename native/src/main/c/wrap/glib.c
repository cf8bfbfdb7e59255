// GLib's mutexes and conditions use futexes directly. Its other locks are built on pthreads.
#include "lock.h"

#define DECLARE_GLIB(name) DECLARE_REAL_IN(name, NULL, "libglib-2.0.so.0")

DECLARE_GLIB(g_mutex_lock);
DECLARE_GLIB(g_mutex_trylock);
DECLARE_GLIB(g_mutex_unlock);
DECLARE_GLIB(g_cond_signal);
DECLARE_GLIB(g_cond_broadcast);
DECLARE_GLIB(g_cond_wait);
DECLARE_GLIB(g_cond_wait_until);

EXPORT void g_mutex_lock(void *lock) {
  ACQUIRE(lock, LOCK_GLIB, REAL(g_mutex_lock)(lock), true, false)
}

EXPORT int g_mutex_trylock(void *lock) {
  int taken = true;
  ACQUIRE(lock, LOCK_GLIB | LOCK_MAY_FAIL, taken = REAL(g_mutex_trylock)(lock), taken, false)
  return taken;
}

EXPORT void g_mutex_unlock(void *lock) { RELEASE(lock, REAL(g_mutex_unlock)(lock)); }

EXPORT void g_cond_signal(void *condition) { NOTIFY(condition, REAL(g_cond_signal)(condition)); }

EXPORT void g_cond_broadcast(void *condition) {
  NOTIFY(condition, REAL(g_cond_broadcast)(condition));
}

EXPORT void g_cond_wait(void *condition, void *lock) {
  WAIT(condition, lock, LOCK_GLIB, REAL(g_mutex_lock)(lock), REAL(g_cond_wait)(condition, lock),
       false);
}

EXPORT int g_cond_wait_until(void *condition, void *lock, int64_t until) {
  int signalled = true;
  WAIT(condition, lock, LOCK_GLIB, REAL(g_mutex_lock)(lock),
       signalled = REAL(g_cond_wait_until)(condition, lock, until), !signalled)
  return signalled;
}
