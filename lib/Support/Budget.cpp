// The work meter and the deadline of this process.

#include "cardinal/Support/Budget.h"

#include <algorithm>
#include <optional>

namespace cardinal {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

static uint64_t Spent = 0;
static std::optional<steady_clock::time_point> Deadline;

void spendWork(uint64_t Units) { Spent += Units; }
uint64_t workSpent() { return Spent; }

void setDeadline(steady_clock::time_point When) { Deadline = When; }

milliseconds timeLeft() {
  if (!Deadline)
    return std::chrono::hours(24);
  auto Left = std::chrono::ceil<milliseconds>(*Deadline - steady_clock::now());
  return std::max(Left, milliseconds(0));
}

uint64_t Budget::left() const {
  return Spent >= End || timeLeft().count() == 0 ? 0 : End - Spent;
}

} // namespace cardinal
