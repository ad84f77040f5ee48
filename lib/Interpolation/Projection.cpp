// Makes as many applications common as the model allows, by finding common
// terms for their arguments. The rest are eliminated like variables.

#include "Projection.h"

#include "Elimination.h"
#include "Equations.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace cardinal {
namespace {

class Projector {
public:
  Projector(const Terms &Given, const Coloring &Colors, const Model &Values,
            Precision Level, bool OrderOnly)
      : Literals(solveEquations(Given, Colors)), Colors(Colors), Values(Values),
        Level(Level), OrderOnly(OrderOnly) {}

  Terms run();

private:
  bool isLocal(Term T) const { return !Colors.isCommon(T); }
  void addCongruence(Term First, Term Second, Terms &Facts) const;
  void addCongruences();
  void replace(Term Unknown, Term Value);
  void useUninterpretedEquations();
  Terms localArguments() const;
  Term pinFor(Term X, Precision Allowed) const;
  bool pinOne(Precision Allowed);
  void makeBoundsStrict();

  Terms Literals;
  const Coloring &Colors;
  const Model &Values;
  Precision Level;
  bool OrderOnly;
  TermSet Replaced;
};

} // namespace

static bool isUninterpreted(Term T) {
  return T.sort().kind() == Sort::Uninterpreted;
}

Terms Projector::run() {
  if (Level != Precision::Loose)
    addCongruences();
  // What an equation says is never given up for what a bound suggests.
  do
    useUninterpretedEquations();
  while (pinOne(Precision::Loose) ||
         (Level != Precision::Loose && pinOne(Precision::Congruent)) ||
         (Level == Precision::Pinned && pinOne(Precision::Pinned)));
  if (Level != Precision::Loose)
    makeBoundsStrict();

  Terms Kept;
  std::vector<Constraint> Linear;
  for (Term Literal : Literals) {
    std::optional<Constraint> C = Constraint::of(Literal);
    if (!isLocal(Literal))
      Kept.push_back(C && C->IsReal ? C->term() : Literal);
    else if (C)
      Linear.push_back(std::move(*C));
  }
  llvm::append_range(Kept, eliminateLocals(std::move(Linear), Colors, Values,
                                           Level != Precision::Loose));
  return conjuncts(conj(Kept));
}

/// Ackermann's constraint on two applications, in the case that the model is.
void Projector::addCongruence(Term First, Term Second, Terms &Facts) const {
  Terms Equations;
  Term Witness;
  for (auto [X, Y] : llvm::zip_equal(First.args(), Second.args())) {
    if (Values.value(X) == Values.value(Y))
      Equations.push_back(eq(X, Y));
    else if ((isUninterpreted(X) && (isLocal(X) || isLocal(Y))) ||
             Witness.isNull() || ne(X, Y).isTrue())
      Witness = ne(X, Y);
  }
  if (Witness.exists()) {
    Facts.push_back(Witness);
    return;
  }
  llvm::append_range(Facts, Equations);
  if (!First.sort().isBool())
    Facts.push_back(eq(First, Second));
}

void Projector::addCongruences() {
  Terms Applications =
      collect(Literals, [](Term T) { return T.is(Op::Apply); });
  auto SameFunction = [](Term First, Term Second) {
    return First.name() == Second.name() && First.sort() == Second.sort() &&
           std::ranges::equal(First.args(), Second.args(), [](Term X, Term Y) {
             return X.sort() == Y.sort();
           });
  };
  Terms Facts;
  for (size_t I = 0; I < Applications.size(); ++I)
    for (Term Earlier : llvm::ArrayRef(Applications).take_front(I))
      if ((isLocal(Earlier) || isLocal(Applications[I])) &&
          SameFunction(Earlier, Applications[I]))
        addCongruence(Earlier, Applications[I], Facts);
  llvm::append_range(Literals, conjuncts(conj(Facts)));
  Literals = solveEquations(std::move(Literals), Colors);
}

/// An application keeps its equation, since it may yet become common.
void Projector::replace(Term Unknown, Term Value) {
  Replaced.insert(Unknown);
  Terms Result = substituteAll(Literals, {{Unknown, Value}});
  if (Term Equation = eq(Unknown, Value);
      !Unknown.isVar() && !llvm::is_contained(Result, Equation))
    Result.push_back(Equation);
  Literals = solveEquations(std::move(Result), Colors);
}

void Projector::useUninterpretedEquations() {
  auto Definition = [&](Term Literal) -> std::optional<std::pair<Term, Term>> {
    if (Literal.is(Op::Eq) && isUninterpreted(Literal.arg(0)))
      for (unsigned Side : {0, 1})
        if (isLocal(Literal.arg(Side)) && !isLocal(Literal.arg(1 - Side)) &&
            !Replaced.contains(Literal.arg(Side)))
          return std::pair(Literal.arg(Side), Literal.arg(1 - Side));
    return std::nullopt;
  };
  for (size_t I = 0; I < Literals.size();)
    if (auto Found = Definition(Literals[I++])) {
      replace(Found->first, Found->second);
      I = 0;
    }
}

/// The local numbers that keep an application from being common, inner first.
Terms Projector::localArguments() const {
  llvm::SetVector<Term, Terms> Found;
  // No pin helps an application to a local array that equals no common one.
  TermSet Hopeful;
  auto CanBecomeCommon = [&](Term T) {
    auto Blocks = [&](Term Arg) {
      return isUninterpreted(Arg) && isLocal(Arg) && !Hopeful.contains(Arg);
    };
    return T.is(Op::Apply) && isLocal(T) && Colors.ofHead(T) == Color::Common &&
           llvm::none_of(T.args(), Blocks) && Hopeful.insert(T).second;
  };
  for (Term Application : collect(Literals, CanBecomeCommon))
    for (Terms Work = Application.args(); !Work.empty();) {
      Term T = Work.back();
      Work.pop_back();
      if (!isLocal(T) || isUninterpreted(T) || Replaced.contains(T))
        continue;
      if (T.name().empty())
        llvm::append_range(Work, T.args());
      else
        Found.insert(T);
    }
  return Found.takeVector();
}

/// A term with the value of \p X, from an equation or a bound on it.
Term Projector::pinFor(Term X, Precision Allowed) const {
  Term Best;
  std::tuple<Integer, bool, bool> BestPrice;
  for (Term Literal : Literals) {
    if (!contains(Literal, X) ||
        (Allowed == Precision::Loose && !Literal.is(Op::Eq)))
      continue;
    std::optional<Constraint> C = Constraint::of(Literal);
    if (!C || C->Sum.coefficient(X) == 0 ||
        C->Relation == Constraint::Unequal || C->Relation == Constraint::Below)
      continue;
    Term Bound = C->solvedFor(X);
    bool IsUnit = C->IsReal || abs(C->Sum.coefficient(X)) == 1;
    if (contains(Bound, X) || (isLocal(Bound) && !(X.isVar() && IsUnit)))
      continue;
    Integer Offset(0);
    if (Allowed == Precision::Pinned && !C->IsReal)
      Offset = Values.integer(X) - Values.integer(Bound);
    else if (Values.value(X) != Values.value(Bound) ||
             (OrderOnly && C->isBound() && C->Sum.constant() != 0))
      continue;
    std::tuple Price(abs(Offset), isLocal(Bound), Bound.isNum());
    if (Best.isNull() || Price < BestPrice) {
      Best = Bound + num(Offset, X.sort());
      BestPrice = Price;
    }
  }
  bool TakesNumeral = Allowed == Precision::Pinned && X.sort().isInt();
  return Best.isNull() && TakesNumeral ? Values.value(X) : Best;
}

bool Projector::pinOne(Precision Allowed) {
  for (Term X : localArguments())
    if (Term Value = pinFor(X, Allowed); Value.exists()) {
      replace(X, Value);
      return true;
    }
  return false;
}

/// An argument that is still local must be free to differ from every common
/// term, also where the other side makes its bounds meet.
void Projector::makeBoundsStrict() {
  Terms Arguments = localArguments();
  for (Term &Literal : Literals) {
    std::optional<Constraint> C = Constraint::of(Literal);
    if (!C || C->Relation != Constraint::AtMost ||
        (!C->IsReal && (!OrderOnly || C->Sum.constant() != 0)) ||
        C->value(Values).sign() == 0)
      continue;
    if (llvm::any_of(Arguments,
                     [&](Term X) { return C->Sum.coefficient(X) != 0; }))
      Literal = C->sideIn(Values).term();
  }
}

Terms projectLiterals(const Terms &Literals, const Coloring &Colors,
                      const Model &Values, Precision Level, bool OrderOnly) {
  return Projector(Literals, Colors, Values, Level, OrderOnly).run();
}

} // namespace cardinal
