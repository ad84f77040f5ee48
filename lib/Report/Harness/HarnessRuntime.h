// The fixed pieces of C that a harness is put together from. They include no
// header that declares a function which the harness may have to define.

#ifndef CARDINAL_LIB_REPORT_HARNESS_HARNESSRUNTIME_H
#define CARDINAL_LIB_REPORT_HARNESS_HARNESSRUNTIME_H

namespace cardinal {

inline constexpr const char *HarnessPrelude = R"c(
#include <stdarg.h>
#include <sys/resource.h>

int dprintf(int, const char *, ...);
int execv(const char *, char *const[]);
void exit(int);
// The one allocator that no stub wraps.
void *cardinal_allocate(__SIZE_TYPE__ unit, __SIZE_TYPE__ size)
    __asm__("memalign");

// A definition that gives way to one in the program.
#define CARDINAL_STUB __attribute__((weak))
)c";

/// Needs the type `cardinal_bits`.
inline constexpr const char *HarnessStreams = R"c(
// In round r a row gives first + r * step. A row that has a number of rounds
// ends a group of rows, which is run through that often.
struct cardinal_row {
  cardinal_bits first, step;
  unsigned long long rounds;
  int is_scanf_result;
};

struct cardinal_stream {
  const struct cardinal_row *row, *group, *end;
  unsigned long long round;
};

#define CARDINAL_STREAM(rows) {rows, rows, rows + sizeof rows / sizeof *rows, 0}

static inline cardinal_bits cardinal_next(struct cardinal_stream *s) {
  const struct cardinal_row *row = s->row;
  cardinal_bits value;
  if (row == s->end)
    return cardinal_beyond_inputs();
  value = row->first + row->step * s->round;
  s->row++;
  if (row->rounds != 0 && ++s->round < row->rounds) {
    s->row = s->group;
  } else if (row->rounds != 0) {
    s->group = s->row;
    s->round = 0;
  }
  return value;
}

// Stores characters up to a zero or the limit, and terminates them.
static inline char *cardinal_string(struct cardinal_stream *s, char *to,
                                    unsigned long limit) {
  unsigned long n = 0;
  while (n < limit && (to[n] = (char)cardinal_next(s)))
    n++;
  to[n] = 0;
  return to;
}

static inline void cardinal_bytes(struct cardinal_stream *s, void *to,
                                  long long count) {
  long long n;
  for (n = 0; n < count; n++)
    ((char *)to)[n] = (char)cardinal_next(s);
}
)c";

inline constexpr const char *HarnessFill = R"c(
// For one call: cell k is at offset + k * stride, and holds first + k * step.
struct cardinal_cells {
  unsigned long long call;
  long long offset, stride, count;
  unsigned bytes;
  unsigned long long first, step;
};

struct cardinal_buffers {
  const struct cardinal_cells *next, *end;
  unsigned long long calls;
};

#define CARDINAL_BUFFERS(rows) {rows, rows + sizeof rows / sizeof *rows, 0}

// Gives the buffer of the next call the values that the program reads there.
static void cardinal_fill(struct cardinal_buffers *b, void *start) {
  for (; b->next != b->end && b->next->call == b->calls; b->next++) {
    const struct cardinal_cells *c = b->next;
    long long k;
    for (k = 0; start && k < c->count; k++) {
      unsigned long long value = c->first + c->step * (unsigned long long)k;
      __builtin_memcpy((char *)start + c->offset + k * c->stride, &value,
                       c->bytes);
    }
  }
  b->calls++;
}
)c";

/// A block of exactly the array's size, so that a sanitizer sees its ends.
inline constexpr const char *HarnessArray = R"c(
static void *cardinal_array(struct cardinal_stream *s, __SIZE_TYPE__ count,
                            __SIZE_TYPE__ size, __SIZE_TYPE__ spare) {
  // A block of no bytes would get one, so an empty array is the end of a block.
  __SIZE_TYPE__ bytes = count * size + spare, lead = bytes ? 0 : 16, i;
  void *block = cardinal_allocate(16, lead + bytes);
  char *cells;
  if (!block)
    exit(0);
  cells = (char *)__builtin_memset(block, 0, lead + bytes) + lead;
  for (i = 0; i < count; i++) {
    cardinal_bits value = cardinal_next(s);
    __builtin_memcpy(cells + i * size, &value, size);
  }
  return cells;
}
)c";

/// Linux lays out a process for the limit that it was started with.
inline constexpr const char *HarnessStack = R"c(
// Large local arrays need a large stack, which takes a new start.
static void cardinal_widen_stack(char **argv) {
  struct rlimit limit;
  rlim_t wanted = (rlim_t)1 << 30;
  if (getrlimit(RLIMIT_STACK, &limit) != 0)
    return;
  if (wanted > limit.rlim_max)
    wanted = limit.rlim_max;
  if (limit.rlim_cur >= wanted)
    return;
  limit.rlim_cur = wanted;
  if (setrlimit(RLIMIT_STACK, &limit) == 0)
    execv("/proc/self/exe", argv);
}
)c";

inline constexpr const char *HarnessPaint = R"c(
// Leaves a pattern where the program's local variables are going to be.
static __attribute__((noinline)) void cardinal_fill_stack(unsigned pattern) {
  volatile unsigned words[1 << 20];
  unsigned i;
  for (i = 0; i < sizeof words / sizeof *words; i++)
    words[i] = pattern;
}
)c";

/// The C library would disturb the stack on its own way to `main`.
inline constexpr const char *HarnessCallMain = R"c(
int cardinal_main(int, char **, char **) __asm__("main");

static __attribute__((noinline)) void cardinal_run(int argc, char **argv) {
  volatile char into_the_pattern[256] = {0};
  exit(cardinal_main(argc + into_the_pattern[0], argv, argv + argc + 1));
}
)c";

} // namespace cardinal

#endif
