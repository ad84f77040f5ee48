// Interrupts a Z3 check that runs too long. Z3's resource limit does not reach
// all of its non-linear arithmetic, and its own timer does not survive a fork.

#ifndef CARDINAL_LIB_SMT_WATCHDOG_H
#define CARDINAL_LIB_SMT_WATCHDOG_H

#include <chrono>
#include <z3.h>

namespace cardinal {

/// The CPU time that this process has used.
std::chrono::milliseconds cpuTime();

/// While this lives, \p Target is interrupted at the deadline of the process,
/// or when it has used \p Allowed CPU time.
class Watch {
public:
  Watch(Z3_solver Target, std::chrono::milliseconds Allowed);
  Watch(const Watch &) = delete;
  Watch &operator=(const Watch &) = delete;
  ~Watch();
};

} // namespace cardinal

#endif
