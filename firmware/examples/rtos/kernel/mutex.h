// A lock for tasks, which enters the kernel only when it is contended. It inherits no priority.
#ifndef MUTEX_H
#define MUTEX_H

#include <stdint.h>

// All zeros is a free mutex.
typedef struct {
  volatile uint32_t state;
} mutex_t;

void mutex_lock(mutex_t *mutex);
void mutex_unlock(mutex_t *mutex);

#endif
