// Drops literals, and replaces bounds by their sums, while a cube is refuted.

#include "Generalization.h"

#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

namespace cardinal {

/// Sums take a check for each pair, and do little for cubes larger than this.
static constexpr size_t MostRelatedLiterals = 12;

Term withoutGap(Term Literal) {
  std::optional<Constraint> C = Constraint::of(Literal);
  if (!C || C->IsReal || !C->isBound() || comparesElements(*C) ||
      C->Sum.constant() <= 1)
    return Literal;
  return le(Literal.arg(0), num(-1));
}

/// Half of an equation on a remainder says the same, less clearly.
static bool hasUsefulHalves(Term Literal) {
  return Literal.is(Op::Eq) && !Literal.arg(0).is(Op::Mod) &&
         Constraint::of(Literal);
}

static Terms splitEquations(const Terms &Cube) {
  Terms Split;
  for (Term Literal : Cube)
    if (hasUsefulHalves(Literal))
      Split.insert(Split.end(), {le(Literal.arg(0), Literal.arg(1)),
                                 ge(Literal.arg(0), Literal.arg(1))});
    else
      Split.push_back(Literal);
  return conjuncts(conj(Split));
}

static Terms without(Terms Cube, Term Literal) {
  llvm::erase(Cube, Literal);
  return Cube;
}

bool Generalizer::refuted(const Terms &Cube) {
  if (Other.check(Cube, Work) != Answer::Unsat)
    return false;
  Core = Other.core();
  return true;
}

Answer Generalizer::generalize(Terms &Cube, const Model &Values) {
  Cube = splitEquations(Cube);
  Answer Result = Other.check(Cube, Work);
  if (Result != Answer::Unsat)
    return Result;
  Core = Other.core();
  dropDisliked(Cube);
  minimize(Cube);
  boundDisequalities(Cube, Values);
  while (!cutoff("interpolation-literals", Cube.size() > MostRelatedLiterals) &&
         relate(Cube))
    minimize(Cube);
  return Answer::Unsat;
}

/// Whether \p Literal compares one number, other than a cell, with a numeral.
static bool isConcrete(Term Literal) {
  std::optional<Constraint> C = Constraint::of(Literal);
  return C && C->Sum.monomials().size() == 1 && !comparesElements(*C) &&
         C->Sum.constant() != 0;
}

/// The core is not followed yet, as it may lack what could replace them.
void Generalizer::dropDisliked(Terms &Cube) {
  for (bool Avoided : {true, false})
    for (Term Literal : Terms(Cube))
      if ((Avoided ? containsAny(Literal, Avoid) : isConcrete(Literal)) &&
          (!llvm::is_contained(Core, Literal) ||
           refuted(without(Cube, Literal))))
        llvm::erase(Cube, Literal);
}

/// Leaves a part of the core from which no literal can be dropped.
void Generalizer::minimize(Terms &Cube) {
  Cube = Core;
  for (Term Literal : Terms(Cube))
    if (llvm::is_contained(Cube, Literal) && refuted(without(Cube, Literal)))
      Cube = Core;
}

/// A run of disequalities on one index spells out a range that a bound states.
void Generalizer::boundDisequalities(Terms &Cube, const Model &Values) {
  llvm::MapVector<Term, Terms> Runs;
  for (Term Literal : Cube)
    if (std::optional<Constraint> C = Constraint::of(Literal);
        C && C->Relation == Constraint::Unequal && !C->IsReal &&
        !comparesElements(*C))
      Runs[Literal.arg(0).arg(0)].push_back(Literal);
  Terms Bounded = Cube;
  for (Term &Literal : Bounded)
    if (std::optional<Constraint> C = Constraint::of(Literal);
        C && C->Relation == Constraint::Unequal &&
        Runs.lookup(Literal.arg(0).arg(0)).size() > 1)
      Literal = C->sideIn(Values).term();
  if (Bounded != Cube && refuted(conjuncts(conj(Bounded))))
    minimize(Cube);
}

/// A sum is more general where it cancels an unknown, or relates two that had
/// concrete bounds. It must not leave the fragment.
bool Generalizer::isWorthAdding(const Constraint &P, const Constraint &Q,
                                Constraint &Sum) const {
  size_t Left = P.Sum.monomials().size(), Right = Q.Sum.monomials().size();
  Sum = addBounds(Integer(1), P, Integer(1), Q);
  size_t Both = Sum.Sum.monomials().size();
  if (Both == 0 || (Both == Left + Right && Both > 2))
    return false;
  return Language == Fragment::Linear || Sum.isDifference() ||
         comparesElements(Sum);
}

/// Replaces two bounds by their sum, as Farkas' lemma would.
bool Generalizer::relate(Terms &Cube) {
  std::vector<std::pair<Term, Constraint>> Bounds;
  for (Term Literal : Cube)
    if (std::optional<Constraint> C = Constraint::of(Literal);
        C && C->isBound())
      Bounds.emplace_back(Literal, std::move(*C));
  for (size_t I = 0; I < Bounds.size(); ++I)
    for (const auto &[Literal, Bound] : llvm::ArrayRef(Bounds).take_front(I)) {
      Constraint Sum;
      if (Bound.IsReal != Bounds[I].second.IsReal ||
          !isWorthAdding(Bound, Bounds[I].second, Sum))
        continue;
      Terms Weaker = without(without(Cube, Literal), Bounds[I].first);
      Weaker.push_back(Language == Fragment::Order ? withoutGap(Sum.term())
                                                   : Sum.term());
      if (refuted(Weaker))
        return true;
    }
  return false;
}

} // namespace cardinal
