// Collects the common terms at hand, and builds others from them.

#include "CommonTerms.h"

#include "cardinal/Card/Reduction.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

using namespace reduced;

CommonTerms::CommonTerms(const SeparatedPair &Pair, const Coloring &Colors,
                         const Model &Values)
    : Pair(Pair), Colors(Colors), Values(Values) {
  Terms Open;
  for (Term Atom : Pair.Atoms)
    if (Atom.is(Op::Eq) && !Colors.isCommon(Atom) && !isArray(Atom.arg(0)) &&
        Values.holds(Atom))
      Open.push_back(Atom);
  for (size_t Before = SIZE_MAX; Open.size() < Before;) {
    Before = Open.size();
    llvm::erase_if(Open, [&](Term Equation) { return solve(Equation); });
    // Chains of equations run in either direction.
    std::reverse(Open.begin(), Open.end());
  }

  for (Term Read : Pair.Reads)
    if (Term Index = aliasOf(Read.arg(1)); Index.exists())
      IndexesByValue.try_emplace(Values.value(Index), Index);
  for (const Terms *List : {&Pair.Variables, &Pair.Arrays, &Pair.Reads,
                            &Pair.Applications, &Pair.Diffs})
    for (Term T : *List)
      offer(T);
  for (Term Array : Pair.Arrays)
    if (!Pair.TotalArrays)
      offer(length(Array));
  for (Term Array : Pair.Arrays)
    if (!Pair.TotalArrays)
      offer(elIn(Array));
}

void CommonTerms::offer(Term T) {
  if (Term Alias = aliasOf(T); Alias.exists())
    ByValue.try_emplace(Values.value(Alias), Alias);
}

/// Succeeds if all but one operand of \p Equation have a common form.
bool CommonTerms::solve(Term Equation) {
  if (!Equation.arg(0).sort().isInt()) {
    for (unsigned Side : {0, 1})
      if (Term Other = aliasOf(Equation.arg(1 - Side)); Other.exists()) {
        if (aliasOf(Equation.arg(Side)).isNull())
          Aliases[Equation.arg(Side)] = Other;
        return true;
      }
    return false;
  }
  Polynomial Difference = Polynomial::ofAtom(Equation);
  const Polynomial::Monomial *Unknown = nullptr;
  for (const Polynomial::Monomial &M : Difference.monomials()) {
    if (aliasOf(M.Base).exists())
      continue;
    if (Unknown)
      return false;
    Unknown = &M;
  }
  if (Unknown) {
    Term Rest = Difference.term() - num(Unknown->Coefficient) * Unknown->Base;
    Term Alias = intDiv(-aliasOf(Rest), num(Unknown->Coefficient));
    Aliases[Unknown->Base] = Alias;
  }
  return true;
}

Term CommonTerms::aliasOf(Term T) const {
  if (Colors.isCommon(T))
    return T;
  if (Term Alias = Aliases.lookup(T); Alias.exists())
    return Alias;
  // An array with its writes spelled out would make a copy of its side.
  if (Colors.ofHead(T) != Color::Common || isArray(T))
    return {};
  llvm::SmallVector<Term> Args;
  for (Term Arg : T.args())
    if (Args.emplace_back(aliasOf(Arg)).isNull())
      return {};
  return Aliases[T] = rebuild(T, Args);
}

Term CommonTerms::guessFor(Term T) const {
  if (Term Alias = aliasOf(T); Alias.exists())
    return Alias;
  if (Term Cached = Guessed.lookup(T); Cached.exists())
    return Cached;
  Term Value = Values.value(T);
  if (Term Twin = withValue(Value); Twin.exists())
    return Twin;
  if (T.sort().kind() != Sort::Uninterpreted)
    return Value;
  if (!T.is(Op::Apply) || Colors.ofHead(T) != Color::Common)
    return {};
  llvm::SmallVector<Term> Args;
  for (Term Arg : T.args())
    if (Args.emplace_back(guessFor(Arg)).isNull())
      return {};
  return Guessed[T] = rebuild(T, Args);
}

Term CommonTerms::spellIndex(Term Index) const {
  if (Index.isNum() && Index.value() == 0)
    return Index;
  for (const TermMap *Cached : {&IndexesByValue, &ByValue})
    if (Term Twin = Cached->lookup(Index); Twin.exists())
      return Twin;
  return Index;
}

Term CommonTerms::spellOn(Term Base, Term Array,
                          const Standardization &Structure) const {
  Term BaseValue = Structure.evaluate(restoreTerm(Base));
  ArrayValue Wanted(Array), Given(BaseValue);
  if (Wanted.Base != Given.Base)
    return {};
  for (auto [Index, Value] : Given.Cells)
    Wanted.Cells.try_emplace(Index,
                             Structure.evaluate(el(Array.sort().element())));
  for (auto [Index, Value] : Wanted.Cells) {
    if (auto Had = Given.Cells.find(Index);
        Had != Given.Cells.end() && Had->second == Value)
      continue;
    Term Element =
        Value.sort().isArray() ? spell(Value, Structure) : withValue(Value);
    if (Element.isNull() && Rational::of(Value))
      Element = Value;
    if (Element.isNull())
      return {};
    Base = wr(Base, spellIndex(Index), Element);
  }
  return Base;
}

Term CommonTerms::spell(Term Array, const Standardization &Structure) const {
  if (Pair.TotalArrays)
    return {};
  Term Last = spellIndex(ArrayValue(Array).Base.arg(0));
  Term Constant = reduceTerm(constArray(Array.sort(), restoreTerm(Last)));
  Terms Bases;
  for (Term Base : Pair.Arrays)
    if (Base.sort() == Constant.sort() && Colors.isCommon(Base) &&
        meaning(Base) != Op::Store && meaning(Base) != Op::Const)
      Bases.push_back(Base);
  Bases.push_back(Constant);
  Term Best;
  for (Term Base : Bases) {
    Term Spelling = spellOn(Base, Array, Structure);
    if (Spelling.exists() && (Best.isNull() || sizeOf(Spelling) < sizeOf(Best)))
      Best = Spelling;
  }
  return Best;
}

} // namespace cardinal
