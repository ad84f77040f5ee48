// The summary engine: counters first, since they settle most bounds checks, and
// then closed forms.

#include "../Loops/Counters.h"
#include "../Loops/Summarise.h"
#include "cardinal/Engines/Engine.h"

namespace cardinal {
namespace {

class SummaryEngine final : public Engine {
public:
  explicit SummaryEngine(FactBase &Known) : Known(Known) {}

  Proposal run(Budget Limit) override {
    proveCounterFacts(Known);
    if (Known.provesSafety())
      return Known.proof();
    if (!summariseLoops(Known, Limit))
      return GaveUp{"timeout", /*CanResume=*/true};
    if (Known.provesSafety())
      return Known.proof();
    return GaveUp{"the loop summaries are too weak"};
  }

private:
  FactBase &Known;
};

} // namespace

std::unique_ptr<Engine> makeSummaryEngine(const Task &Work) {
  return std::make_unique<SummaryEngine>(*Work.Known);
}

} // namespace cardinal
