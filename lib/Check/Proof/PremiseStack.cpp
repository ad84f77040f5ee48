// Keeps the premises indexed by symbol, so that a query stays small however
// many loops come before it.

#include "PremiseStack.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

namespace cardinal {

void PremiseStack::push(Term Path, Term Holds,
                        std::optional<unsigned> Invariant) {
  Term Formula = implies(Path, Holds);
  if (Formula.isTrue() || !Formulas.try_emplace(Formula, Entries.size()).second)
    return;
  Terms Symbols = variablesOf(Holds.isFalse() ? Path : Holds);
  for (Term Symbol : Symbols)
    BySymbol[Symbol].push_back(Entries.size());
  Entries.push_back({Formula, Invariant, std::move(Symbols), conjuncts(Path),
                     disjuncts(!Path)});
}

void PremiseStack::truncate(size_t Size) {
  for (; Entries.size() > Size; Entries.pop_back()) {
    Formulas.erase(Entries.back().Formula);
    for (Term Symbol : Entries.back().Symbols)
      BySymbol[Symbol].pop_back();
  }
}

std::vector<const PremiseStack::Entry *>
PremiseStack::near(Term Goal, size_t Width) const {
  constexpr unsigned Rounds = 3;
  std::set<unsigned> Chosen;
  TermSet Seen;
  Terms Symbols = variablesOf(Goal);
  auto Choose = [&](const auto &Indexes) {
    size_t Left = Width;
    for (unsigned Index : Indexes) {
      const Entry &Next = Entries[Index];
      if (llvm::any_of(Next.OffPath, [&](Term T) { return contains(T); }))
        continue;
      if (Chosen.insert(Index).second)
        llvm::append_range(Symbols, Next.Symbols);
      if (--Left == 0)
        return;
    }
  };
  for (unsigned Round = 0; Round < Rounds; ++Round)
    for (Term Symbol : std::exchange(Symbols, {})) {
      auto Found = BySymbol.find(Symbol);
      if (Found == BySymbol.end() || !Seen.insert(Symbol).second)
        continue;
      llvm::ArrayRef<unsigned> Indexes = Found->second;
      Choose(Indexes);
      Choose(llvm::reverse(Indexes));
    }
  for (unsigned Index : std::vector(Chosen.begin(), Chosen.end()))
    for (Term Part : Entries[Index].OnPath)
      if (contains(Part))
        Chosen.insert(Formulas.at(Part));
  std::vector<const Entry *> Result;
  Result.reserve(Chosen.size());
  for (unsigned Index : Chosen)
    Result.push_back(&Entries[Index]);
  return Result;
}

} // namespace cardinal
