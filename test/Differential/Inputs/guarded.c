// Runs each library call in a process of its own, and prints a line
// `ENTRY RESULT... ENDING` for it. AddressSanitizer sees only the functions that
// it intercepts, so buffers also end at a page that cannot be accessed.

#include <sanitizer/asan_interface.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct program {
  const char *name;
  void (*run)(void);
};
extern const struct program programs[];

static int report;

const char *__asan_default_options(void) {
  return "detect_leaks=0:symbolize=0:handle_segv=0";
}

void __asan_on_error(void) { _exit(1); }

void observe(unsigned long long value) { dprintf(report, " %llu", value); }

static void forbid(char *page) {
  mprotect(page, getpagesize(), PROT_NONE);
  ASAN_POISON_MEMORY_REGION(page, getpagesize());
}

void *place(size_t size) {
  char *pages = mmap(NULL, 2 * getpagesize(), PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  forbid(pages + getpagesize());
  return pages + getpagesize() - size;
}

void release(void *buffer) {
  forbid((char *)buffer - (size_t)buffer % getpagesize());
}

int main(void) {
  static char input[] = "1234567\n";
  report = dup(STDOUT_FILENO);
  if (!freopen("/dev/null", "w", stdout) || !freopen("/dev/null", "w", stderr))
    return 1;
  stdin = fmemopen(input, sizeof input - 1, "r");
  for (const struct program *next = programs; next->name; next++) {
    dprintf(report, "%s", next->name);
    if (fork() == 0) {
      next->run();
      _exit(0);
    }
    int status = 0;
    if (wait(&status) < 0)
      return 1;
    dprintf(report, " %s\n", status == 0 ? "completed" : "failed");
  }
  return 0;
}
