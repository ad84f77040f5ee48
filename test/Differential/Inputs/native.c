// Runs each generated program in a process of its own, on seeded inputs, and
// prints a line `ENTRY INPUT... ENDING` for each run.

#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

struct program {
  const char *name;
  void (*run)(void);
};
extern const struct program programs[];

void __ubsan_get_current_report_data(const char **kind, const char **message,
                                     const char **file, unsigned *line,
                                     unsigned *column, char **address);

static unsigned long long state;

static void finish(const char *ending) {
  printf(" %s\n", ending);
  fflush(stdout);
  _exit(0);
}

const char *__asan_default_options(void) {
  return "detect_leaks=0:symbolize=0:detect_stack_use_after_return=0";
}

void __asan_on_error(void) { finish(__asan_get_report_description()); }

void __ubsan_on_report(void) {
  const char *kind, *message, *file;
  unsigned line, column;
  char *address;
  __ubsan_get_current_report_data(&kind, &message, &file, &line, &column,
                                  &address);
  finish(kind);
}

void reach_error(void) { finish("assertion"); }

// What the run has computed becomes an input, which the other two compare with
// what they compute.
void observe(unsigned long long value) { printf(" %llu", value); }

static unsigned long long draw(void) {
  state = state * 6364136223846793005ull + 1442695040888963407ull;
  return state >> 32;
}

static unsigned long long input(int bits) {
  unsigned long long value = draw() % 12;
  switch (draw() % 8) {
  case 0:
    value = draw() << 32 | draw();
    break;
  case 1:
    value = (1ull << (bits - 1)) - draw() % 2;
    break;
  case 2:
  case 3:
    value = -value;
    break;
  }
  observe(value);
  return value;
}

int __VERIFIER_nondet_int(void) { return (int)input(32); }
unsigned __VERIFIER_nondet_uint(void) { return (unsigned)input(32); }
char __VERIFIER_nondet_char(void) { return (char)input(8); }
unsigned short __VERIFIER_nondet_ushort(void) {
  return (unsigned short)input(16);
}
long long __VERIFIER_nondet_longlong(void) { return (long long)input(64); }

int main(int argc, char **argv) {
  int runs = argc > 1 ? atoi(argv[1]) : 1;
  for (const struct program *next = programs; next->name; next++)
    for (int run = 0; run < runs; run++) {
      if (fork() == 0) {
        state = strtoull(next->name + 1, NULL, 10) * 1000003 + run;
        printf("%s", next->name);
        next->run();
        finish("completed");
      }
      int status = 0;
      if (wait(&status) < 0 || status != 0)
        return 1;
    }
  return 0;
}
