#include "cardinal/Engines/Engine.h"
namespace cardinal {
std::unique_ptr<Engine> makeLazyEngine(const Task &) {
  struct None : Engine {
    Proposal run(Budget) override { return GaveUp{"not built"}; }
  };
  return std::make_unique<None>();
}
} // namespace cardinal
