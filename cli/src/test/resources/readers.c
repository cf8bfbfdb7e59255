/* Two threads read a value under one mutex. */
#include <pthread.h>
#include <stdio.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static volatile unsigned long setting = 3;

static void *read_many(void *result) {
  unsigned long sum = 0;
  for (int i = 0; i < 20000; i++) {
    pthread_mutex_lock(&lock);
    sum += setting;
    for (int step = 0; step < 500; step++) {
      sum = sum * sum + 1;
    }
    pthread_mutex_unlock(&lock);
  }
  *(unsigned long *)result = sum;
  return NULL;
}

int main(void) {
  pthread_t threads[2];
  unsigned long results[2];
  for (int i = 0; i < 2; i++) {
    pthread_create(&threads[i], NULL, read_many, &results[i]);
  }
  for (int i = 0; i < 2; i++) {
    pthread_join(threads[i], NULL);
  }
  printf("%lu\n", results[0] + results[1]);
  return 0;
}
