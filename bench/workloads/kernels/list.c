// A list of jobs on the heap, sorted by one key and then another through a function pointer.
#include <stdlib.h>

#include "kernels.h"

#define JOBS 48

typedef struct job {
  struct job *next;
  uint32_t deadline;
  uint16_t owner;
  uint8_t priority;
} job_t;

typedef int (*order_t)(const job_t *, const job_t *);

static int by_deadline(const job_t *left, const job_t *right) {
  return (int32_t)(left->deadline - right->deadline);
}

static int by_priority(const job_t *left, const job_t *right) {
  return left->priority != right->priority ? right->priority - left->priority
                                           : left->owner - right->owner;
}

static job_t *merge(job_t *left, job_t *right, order_t order) {
  job_t *head, **tail = &head;
  while (left && right) {
    job_t **first = order(left, right) <= 0 ? &left : &right;
    *tail = *first;
    tail = &(*first)->next;
    *first = *tail;
  }
  *tail = left ? left : right;
  return head;
}

static job_t *sort(job_t *list, order_t order) {
  if (!list->next) {
    return list;
  }
  job_t *middle = list;
  for (job_t *ahead = list->next; ahead && ahead->next; ahead = ahead->next->next) {
    middle = middle->next;
  }
  job_t *rest = middle->next;
  middle->next = NULL;
  return merge(sort(list, order), sort(rest, order), order);
}

uint32_t kernel_list(uint32_t seed) {
  job_t *list = NULL;
  for (int i = 0; i < JOBS; i++) {
    job_t *job = malloc(sizeof *job);
    if (!job) {
      abort();
    }
    uint32_t random = next_random(&seed);
    *job = (job_t){list, random >> 8, random % 5, random >> 29};
    list = job;
  }
  uint32_t digest = 0;
  for (job_t *job = sort(sort(list, by_deadline), by_priority); job; job = list) {
    digest = mix(digest, job->deadline);
    list = job->next;
    free(job);
  }
  return digest;
}
