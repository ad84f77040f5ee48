// One thread for each process, which looks at the running check now and then.

#include "Watchdog.h"

#include "Z3Bridge.h"
#include "cardinal/Support/Budget.h"

#include <ctime>
#include <mutex>
#include <thread>
#include <unistd.h>

namespace cardinal {

std::chrono::milliseconds cpuTime() {
  return std::chrono::milliseconds(std::clock() / (CLOCKS_PER_SEC / 1000));
}

namespace {

struct Watchdog {
  pid_t Process = getpid();
  std::mutex Lock;
  Z3_solver Target = nullptr;
  std::chrono::milliseconds CpuLimit{};
  std::chrono::steady_clock::time_point WallLimit;

  [[noreturn]] void patrol() {
    for (;;) {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      std::lock_guard Guard(Lock);
      if (Target && (cpuTime() >= CpuLimit ||
                     std::chrono::steady_clock::now() >= WallLimit))
        Z3_solver_interrupt(z3(), Target);
    }
  }
};

} // namespace

static Watchdog &watchdog() {
  static Watchdog *Current = nullptr;
  if (!Current || Current->Process != getpid()) {
    Current = new Watchdog;
    std::thread(&Watchdog::patrol, Current).detach();
  }
  return *Current;
}

Watch::Watch(Z3_solver Target, std::chrono::milliseconds Allowed) {
  Watchdog &Dog = watchdog();
  std::lock_guard Guard(Dog.Lock);
  Dog.Target = Target;
  Dog.CpuLimit = cpuTime() + Allowed;
  Dog.WallLimit = std::chrono::steady_clock::now() + timeLeft();
}

Watch::~Watch() {
  Watchdog &Dog = watchdog();
  std::lock_guard Guard(Dog.Lock);
  Dog.Target = nullptr;
}

} // namespace cardinal
