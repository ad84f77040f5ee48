// Each test function is safe as it stands, and has a fault with -DBUG=1.

#include <cardinal.h>

#ifndef BUG
#define BUG 0
#endif

#define NULL ((void *)0)
#define any() __VERIFIER_nondet_int()
#define assume(condition) __VERIFIER_assume(condition)
#define expect(condition) ((condition) ? (void)0 : reach_error())

typedef __SIZE_TYPE__ size_t;
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t);
void free(void *), abort(void), exit(int);
void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t), *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t);
size_t strlen(const char *);
char *strcpy(char *, const char *), *strcat(char *, const char *);
char *strncpy(char *, const char *, size_t), *strchr(const char *, int);
int strcmp(const char *, const char *);
int printf(const char *, ...), scanf(const char *, ...), rand(void);

// No guessed run gets past this, so a FALSE shows that the formulas allow the
// failing run.
static inline void lock(void) {
  int key = any();
  assume(key / 1000 == 123456 && key % 1000 == 789);
}

static inline int between(int low, int high) {
  int value = any();
  assume(low <= value && value <= high);
  return value;
}
