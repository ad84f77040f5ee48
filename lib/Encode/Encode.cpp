// Walks the Code until the ranges of its loops are stable, and tidies the
// result.

#include "cardinal/Encode/Encode.h"

#include "Claims.h"
#include "Tidy.h"
#include "Walk.h"
#include "cardinal/Support/Statistics.h"

namespace cardinal::frontend {

Encoding encode(const Code &C, const Memory &Mem) {
  State Parts(C, Mem);
  source::CheckIds Ids;
  LoopGuesses Loops;
  std::optional<Walk> Last;
  do {
    count("frontend.walks");
    Loops.startWalk();
    Last.emplace(C, Mem, Parts, Ids, Loops).run();
  } while (Loops.Weakened);

  // The claims hold whatever a call returns, so they need no procedures.
  Program Walked = Last->finish(), P = Walked;
  Last->procedures().addTo(P, C);
  P.SourceChecks = listSourceChecks(C, P, Last->checks().settled(), Ids);
  for (const auto &[Symbol, Made] : Last->ranges().narrowed())
    P.Variables[Symbol].Values = Made.Values.closed();
  TermSet Used = tidy(P, Last->pinned());
  P.Inferred = inferenceOf(std::move(Walked), Last->ranges(), Used);
  return {std::move(P), Last->checks().assumptions().sorted()};
}

} // namespace cardinal::frontend
