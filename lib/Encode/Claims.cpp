// Puts the claims among the checks, and adds the help for their proof.

#include "Claims.h"

#include "Tidy.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

/// Without what the type of a variable or a cell says already.
static Term formulaOf(const Claim &Made, const Program &P) {
  Term Subject = Made.Subject;
  if (Made.Same.exists())
    return eq(Subject, Made.Same);
  const Variable *V =
      P.find(Subject.is(Op::Select) ? cellOf(Subject).Array : Subject);
  return Made.Values.beyond(V ? V->Values : std::nullopt).holdsOf(Subject);
}

/// Waives the checks of \p Point, and returns how many claims it adds to them.
static size_t insertClaims(CutPoint &Point,
                           llvm::ArrayRef<const Claim *> Claims,
                           const Program &P) {
  std::vector<Check> Ordinary = std::exchange(Point.Checks, {});
  size_t Done = 0;
  auto WaiveUpTo = [&](size_t End) {
    assert(Done <= End && End <= Ordinary.size() && "claims come in order");
    for (; Done < End; ++Done)
      Point.Checks.emplace_back(std::move(Ordinary[Done])).Waived = true;
  };
  for (const Claim *Each : Claims) {
    WaiveUpTo(Each->At.Checks);
    Term Holds = formulaOf(*Each, P), Path = Each->At.Path;
    if (Holds.isTrue())
      continue;
    if (Each->Condition.exists())
      Path = Path && Each->Condition;
    Point.Checks.push_back(
        {Each->Kind,
         Path,
         Holds,
         Each->At.Place ? locate(*Each->At.Place) : Point.Loc,
         {}});
  }
  WaiveUpTo(Ordinary.size());
  return Point.Checks.size() - Ordinary.size();
}

/// Leaves out those that speak of a symbol which has no new name.
static void addInvariants(Inference &Out, llvm::ArrayRef<BoundAtCut> Found,
                          const TermMap &Names,
                          llvm::function_ref<Term(Term)> Rename) {
  for (const BoundAtCut &Each : Found) {
    Terms Symbols = variablesOf(Each.Bounded);
    if (!llvm::all_of(Symbols, [&](Term T) { return Names.contains(T); }))
      continue;
    CutId At = 0;
    for (Term Symbol : Symbols)
      At = std::max(At, Out.Claims.find(Names.at(Symbol))->Owner);
    for (Term Part : conjuncts(Each.Values.holdsOf(Rename(Each.Bounded))))
      Out.Invariants.push_back({At, Part});
  }
}

std::shared_ptr<const Inference>
inferenceOf(Program Walked, const Oracle &Ranges, const TermSet &Used) {
  std::vector<std::vector<const Claim *>> ByCut(Walked.CutPoints.size());
  for (const auto &[Symbol, Made] : Ranges.narrowed())
    if (Used.contains(Symbol))
      ByCut[Made.At.Cut].push_back(&Made);
  for (const Claim &Made : Ranges.claims())
    ByCut[Made.At.Cut].push_back(&Made);
  size_t Added = 0;
  for (auto [Point, Claims] : llvm::zip_equal(Walked.CutPoints, ByCut)) {
    Added += insertClaims(Point, Claims, Walked);
    Point.Scope.clear();
  }
  count("frontend.claims", Added);
  if (Added == 0)
    return nullptr;

  // A counter may owe its bound to another that no check mentions.
  Terms Related;
  for (const BoundAtCut &Each : Ranges.invariants())
    if (!Each.Bounded.isVar())
      Related.push_back(Each.Bounded);
  auto Result = std::make_shared<Inference>();
  TermMap Names = sliceAndName(Walked, Related), Done = Names;
  Result->Claims = std::move(Walked);
  auto Rename = [&](Term T) {
    return rewrite(T, Done, [](Term Same) { return Same; });
  };
  addInvariants(*Result, Ranges.invariants(), Names, Rename);
  Ranges.guides().addTo(*Result, Rename);
  return Result;
}

} // namespace cardinal::frontend
