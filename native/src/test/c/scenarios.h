// A test program is a set of scenarios, of which its argument names one.
#pragma once

#include <pthread.h>
#include <stdio.h>
#include <string.h>

struct scenario {
  const char *name;
  void (*run)(void);
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void *call(void *function) {
  ((void (*)(void))function)();
  return NULL;
}

static pthread_t start(void (*function)(void)) {
  pthread_t thread;
  pthread_create(&thread, NULL, call, (void *)function);
  return thread;
}

static void in_thread(void (*function)(void)) { pthread_join(start(function), NULL); }

static void nothing(void) {}

// Starts a thread first, since the recording begins with that.
static int run_scenario(const struct scenario *scenarios, const char *name) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  for (; scenarios->name; scenarios++) {
    if (strcmp(scenarios->name, name) == 0) {
      in_thread(nothing);
      scenarios->run();
      return 0;
    }
  }
  return 2;
}

#define SCENARIO(name)                                                                             \
  { #name, name }
#define LOCKED(statements)                                                                         \
  do {                                                                                             \
    pthread_mutex_lock(&lock);                                                                     \
    statements;                                                                                    \
    pthread_mutex_unlock(&lock);                                                                   \
  } while (0)
