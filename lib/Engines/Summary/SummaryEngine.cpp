// The summary engine: counters first, since they settle most bounds checks, and
// then closed forms.

#include "../Loops/Counters.h"
#include "../Loops/Summarise.h"
#include "cardinal/Engines/Engine.h"

namespace cardinal {
namespace {

class SummaryEngine final : public Engine {
public:
  explicit SummaryEngine(FactBase &Facts) : Facts(Facts) {}

  Proposal run(Budget Limit) override {
    proveCounterFacts(Facts);
    if (Facts.provesSafety())
      return Facts.proof();
    if (!summariseLoops(Facts, Limit))
      return GaveUp{"timeout", /*CanResume=*/true};
    if (Facts.provesSafety())
      return Facts.proof();
    return GaveUp{"the loop summaries are too weak"};
  }

private:
  FactBase &Facts;
};

} // namespace

std::unique_ptr<Engine> makeSummaryEngine(const Task &Work) {
  return std::make_unique<SummaryEngine>(*Work.Known);
}

} // namespace cardinal
