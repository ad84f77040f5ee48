// A loop that tests its condition last leaves its arrays one step past its
// head. Ghosts name those arrays, so that the loop's facts can be stated of
// them.

#include "Counters.h"

#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

static bool isUsedAfter(const Program &P, const Transition &Exit, Term Value) {
  constexpr size_t Lookahead = 4;
  auto Uses = [&](Term T) { return contains(T, Value); };
  for (const CutPoint &Cut :
       llvm::ArrayRef(P.CutPoints).drop_front(Exit.To).take_front(Lookahead)) {
    if (Uses(Cut.checksPass()))
      return true;
    for (const Transition &Edge : Cut.Out)
      if (Uses(Edge.Guard) || llvm::any_of(Edge.Values, Uses))
        return true;
  }
  return false;
}

void carryPastLastIteration(FactBase &Facts, CutId At) {
  const ProofView &View = Facts.view();
  LoopTable &Table = Facts.loops();
  const Transition *Exit = View.onlyEntry(At);
  if (!Exit || View.graph().inLoop(At, Exit->From))
    return;
  const CutPoint &Head = View.program().CutPoints[Exit->From];
  auto Back = llvm::find_if(Head.Out,
                            [](const Transition &E) { return E.To == E.From; });
  if (Back == Head.Out.end())
    return;

  TermMap Names;
  std::vector<Fact> Carried;
  for (auto [Array, Value] : llvm::zip_equal(Head.Variables, Back->Values)) {
    if (!Array.sort().isArray() || Value.isVar() ||
        !isUsedAfter(View.program(), *Exit, Value))
      continue;
    Term Final = var("final." + Array.name().str(), Array.sort());
    if (!View.owner(Final)) {
      Ghost Record{Final, At, {}};
      for (const Transition *Edge : View.graph().incoming(At))
        Record.Values.emplace_back(Edge->From, Edge == Exit ? Value : Final);
      Facts.add(std::move(Record));
    }
    Names[Value] = Table.FinalArrays[Value] = Final;
    Carried.push_back(
        {At, eq(anyCell(Final), expandReads(anyCell(Value))), false, {}});
    if (Table.Alternatives.contains(Array))
      Table.Alternatives[Final] = Table.Alternatives.lookup(Array);
  }
  Terms Finals;
  for (const auto &Entry : Names)
    Finals.push_back(Entry.second);
  for (unsigned Index :
       Names.empty() ? llvm::ArrayRef<unsigned>() : View.factsAt(Exit->From)) {
    const Fact &F = View.proof().Facts[Index];
    Term After = substitute(View.before(*Back, F.Formula), Names);
    if (!F.IsLemma && containsAny(After, Finals))
      Carried.push_back({At, After, false, {}});
  }
  Facts.keepInductive(Carried);
}

} // namespace cardinal
