// Linked with a task to run it natively. It supplies the inputs, reports calls
// of the error functions, and forks once for each run so that the sanitizers
// start only once. native.py reads what it writes to standard error.

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

// CPU time for one run, and for all of them on average. Slow programs get
// fewer.
enum { RunMicroseconds = 100000, AverageMicroseconds = 12000 };
enum Style { Small, Signed, Ascending, Bits, Constant, Extreme, Styles };

static int Run;
static long long Drawn;
static uint64_t State;

// Knuth's MMIX generator; its high bits are the good ones.
static long long between(long long Low, long long High) {
  State = State * 6364136223846793005ULL + 1442695040888963407ULL;
  return Low + (long long)((State >> 33) % (uint64_t)(High - Low + 1));
}

static long long nextInput(void) {
  static const long long Extremes[] = {INT_MIN, -1, 0, 1, 255, INT_MAX};
  int Round = Run / Styles;
  // The first input is most often a length.
  if (Drawn++ == 0 && Run % Styles != Constant)
    return between(1, 8 + Round % 8);
  switch (Run % Styles) {
  case Small:
    return between(1, 9);
  case Signed:
    return between(-20, 20);
  case Ascending:
    return Drawn;
  case Bits:
    return between(0, 1 + Round % 3);
  case Constant:
    return (Round + 2) % 12 - 1;
  default:
    return Extremes[between(0, 5)];
  }
}

#define INPUT(Name, Type)                                                      \
  __attribute__((weak)) Type __VERIFIER_nondet_##Name(void) {                  \
    return (Type)nextInput();                                                  \
  }
INPUT(bool, _Bool)
INPUT(char, char)
INPUT(uchar, unsigned char)
INPUT(short, short)
INPUT(ushort, unsigned short)
INPUT(int, int)
INPUT(uint, unsigned)
INPUT(unsigned, unsigned)
INPUT(long, long)
INPUT(ulong, unsigned long)
INPUT(longlong, long long)
INPUT(ulonglong, unsigned long long)
INPUT(size_t, size_t)
INPUT(float, float)
INPUT(double, double)

__attribute__((weak)) void __VERIFIER_assume(int Condition) {
  if (!Condition)
    _exit(0);
}

static _Noreturn void reportCall(const char *Function) {
  fprintf(stderr, "\nnative: call %s\n", Function);
  _exit(0);
}

void reach_error(void) { reportCall(__func__); }
void __VERIFIER_error(void) { reportCall(__func__); }
void __assert_fail(const char *Text, const char *File, unsigned Line,
                   const char *Function) {
  (void)Text, (void)File, (void)Line, (void)Function;
  reportCall(__func__);
}

static long long microsecondsSpent(void) {
  struct rusage Used;
  getrusage(RUSAGE_CHILDREN, &Used);
  return (Used.ru_utime.tv_sec + Used.ru_stime.tv_sec) * 1000000LL +
         Used.ru_utime.tv_usec + Used.ru_stime.tv_usec;
}

// Each child returns from here into main.
__attribute__((constructor)) static void forkRuns(void) {
  const char *Text = getenv("NATIVE_RUNS");
  long Runs = Text ? strtol(Text, NULL, 10) : 1;
  for (; Run < Runs && microsecondsSpent() / Runs < AverageMicroseconds;
       ++Run) {
    fprintf(stderr, "\nnative: run %d\n", Run);
    pid_t Child = fork();
    if (Child == 0) {
      State = (uint64_t)Run * 0x9E3779B97F4A7C15ULL;
      struct itimerval Limit = {{0, 0}, {0, RunMicroseconds}};
      setitimer(ITIMER_PROF, &Limit, NULL);
      return;
    }
    if (Child < 0 || waitpid(Child, NULL, 0) < 0)
      _exit(1);
  }
  _exit(0);
}
