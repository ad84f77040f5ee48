// Work is metered in units that do not depend on the clock or on the load, so
// that a search gives up at the same point on every run.

#ifndef CARDINAL_SUPPORT_BUDGET_H
#define CARDINAL_SUPPORT_BUDGET_H

#include <chrono>
#include <cstdint>

namespace cardinal {

/// Units of work in roughly one millisecond of CPU time.
inline constexpr uint64_t WorkPerMs = 2000;

/// Adds to the meter of this process. Solvers call it for their own work.
void spendWork(uint64_t Units);
uint64_t workSpent();

/// After this time every budget is exhausted and every solver gives up.
void setDeadline(std::chrono::steady_clock::time_point When);
/// Time until the deadline: zero once it has passed, a day if there is none.
std::chrono::milliseconds timeLeft();

class Budget {
public:
  explicit Budget(uint64_t Units) : End(workSpent() + Units) {}
  static Budget ofMs(uint64_t Ms) { return Budget(Ms * WorkPerMs); }
  static Budget unlimited() { return Budget(UINT64_MAX / 2); }

  uint64_t left() const;
  bool exhausted() const { return left() == 0; }

private:
  uint64_t End;
};

} // namespace cardinal

#endif
