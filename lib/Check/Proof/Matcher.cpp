// Matching modulo linear arithmetic: `a[2k + 1]` meets `a[t]` at k = (t-1)/2.

#include "Matcher.h"

#include "cardinal/Check/Prover.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

bool Trigger::is(Term T) { return isCellRead(T) || T.is(Op::Apply); }

Trigger::Trigger(Term T, unsigned Generation) : Generation(Generation) {
  Cell Parts = T.is(Op::Apply) ? Cell{var(T.name()), T.args()} : cellOf(T);
  Head = Parts.Array;
  Args = Parts.Indexes;
}

static bool isComplete(const Terms &Values) {
  return llvm::all_of(Values, [](Term T) { return T.exists(); });
}

Matcher::Matcher(Term Formula)
    : Bound(boundIndexesOf(Formula)), Covered(Bound.size()) {
  std::vector<Trigger> Whole;
  for (Term T : collect(Formula, Trigger::is)) {
    Trigger Pattern(T);
    std::optional<Terms> Own = solve(Pattern, Trigger(atAnyIndex(T)));
    if (!Own)
      continue;
    Patterns.push_back(Pattern);
    if (isComplete(*Own))
      Whole.push_back(Pattern);
    for (auto [I, Value] : llvm::enumerate(*Own))
      Covered[I] = Covered[I] || Value.exists();
  }
  if (!Whole.empty())
    Patterns = Whole;
  for (Term Choice : collect(Formula, [](Term T) { return T.is(Op::Ite); })) {
    Term Test = Choice.arg(0);
    if (Bound.size() != 1 || !Test.is(Op::Eq) || !Test.arg(0).sort().isInt())
      continue;
    Terms Value(1);
    solveIndex(Test.arg(0), Test.arg(1), Value);
    if (Value[0].exists() && !Value[0].isNum() &&
        !contains(Choice.arg(1), Bound[0]))
      Special.push_back(Value[0]);
  }
}

/// For a flattened index `row * Stride + column`: the part of \p T that is a
/// multiple of the stride, divided by it.
static Term multiplesOf(Term T, Term Stride) {
  if (Stride.isNum()) {
    Polynomial Whole(T), Result(num(Whole.constant() / Stride.value()));
    for (const auto &[Base, Coefficient] : Whole.monomials())
      Result.add(Base, Coefficient / Stride.value());
    return Result.term();
  }
  std::optional<Terms> Parts = coefficientsIn(T, Stride);
  return Parts && Parts->size() == 2 ? (*Parts)[1] : num(0);
}

void Matcher::solveIndex(Term Pattern, Term Ground, Terms &Values) const {
  std::vector<size_t> Open;
  for (auto [I, Index] : llvm::enumerate(Bound))
    if (Values[I].exists())
      Pattern = substitute(Pattern, Index, Values[I]);
    else if (contains(Pattern, Index))
      Open.push_back(I);

  if (Open.size() == 1) {
    auto Form = linearIn(Pattern, Bound[Open[0]]);
    if (Form && Form->Slope != 0)
      Values[Open[0]] = intDiv(Ground - Form->Rest, num(Form->Slope));
    return;
  }
  for (size_t Row : Open) {
    std::optional<Terms> Parts = coefficientsIn(Pattern, Bound[Row]);
    if (Open.size() != 2 || !Parts || Parts->size() != 2)
      continue;
    Term Stride = (*Parts)[1];
    if (containsAny(Stride, Bound) ||
        (Stride.isNum() && abs(Stride.value()) == 1))
      continue;
    Values[Row] = multiplesOf(Ground, Stride);
    return solveIndex(Pattern, Ground, Values);
  }
}

std::optional<Terms> Matcher::solve(const Trigger &Pattern,
                                    const Trigger &Ground) const {
  if (Pattern.Head != Ground.Head || Pattern.Args.size() != Ground.Args.size())
    return std::nullopt;
  Terms Values(Bound.size());
  for (auto [Wanted, Given] : llvm::zip_equal(Pattern.Args, Ground.Args)) {
    if (Wanted.sort().isInt() && Given.sort().isInt())
      solveIndex(Wanted, Given, Values);
    else if (Wanted != Given)
      return std::nullopt;
  }
  if (llvm::none_of(Values, [](Term T) { return T.exists(); }))
    return std::nullopt;
  return Values;
}

void Matcher::record(const Match &Found, std::vector<Match> &Complete) {
  constexpr size_t MostMatches = 400;
  Terms Key = Found.Values;
  std::replace(Key.begin(), Key.end(), Term(), boolean(false));
  if (cutoff("prover-matches", Seen.size() >= MostMatches) ||
      !Seen.insert(Key).second)
    return;
  if (isComplete(Found.Values)) {
    Complete.push_back(Found);
    return;
  }
  size_t Earlier = Partial.size();
  Partial.push_back(Found);
  for (size_t I = 0; I < Earlier; ++I) {
    Match Joined = Partial[I];
    bool Disjoint = true;
    for (auto [Old, New] : llvm::zip_equal(Joined.Values, Found.Values)) {
      Disjoint &= Old.isNull() || New.isNull() || Old == New;
      Old = Old.isNull() ? New : Old;
    }
    Joined.Generation = std::max(Joined.Generation, Found.Generation);
    if (Disjoint)
      record(Joined, Complete);
  }
}

std::vector<Matcher::Match> Matcher::start() {
  Match Free{Terms(Bound.size()), 0};
  for (auto [I, Index] : llvm::enumerate(Bound))
    if (!Covered[I])
      Free.Values[I] = atAnyIndex(Index);
  std::vector<Match> Complete;
  if (Bound.empty() || llvm::is_contained(Covered, false))
    record(Free, Complete);
  for (Term Index : Special)
    record({{Index}, 1}, Complete);
  return Complete;
}

std::vector<Matcher::Match> Matcher::match(const Trigger &Ground) {
  std::vector<Match> Complete;
  for (const Trigger &Pattern : Patterns)
    if (std::optional<Terms> Values = solve(Pattern, Ground))
      record({*Values, Ground.Generation}, Complete);
  return Complete;
}

} // namespace cardinal
