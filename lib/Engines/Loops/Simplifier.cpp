// Works from the root down, so that a definition is expanded only on branches
// that can be taken.

#include "Simplifier.h"

#include "Summation.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Simplifier::Simplifier(FactBase &Facts, CutId At)
    : Facts(Facts), Table(Facts.loops()), At(At), L(Table.loopAt(At)) {}

void Simplifier::assume(Term Formula) {
  Context.push_back(withPlainDivision(Formula));
  if (Logic)
    Logic->assume(Context.back());
  Refuted.clear();
}

bool Simplifier::implied(Term Formula, Term Given) {
  Term Fails = withPlainDivision(Given && !Formula);
  if (Fails.isFalse())
    return true;
  if (auto Found = Refuted.find(Fails); Found != Refuted.end())
    return Found->second;
  if (!Logic) {
    llvm::append_range(Focus, Context);
    Focus.push_back(Fails);
    Logic.emplace(Facts.proverAt(At, Focus));
    Logic->limitWork(30 * WorkPerMs);
    for (Term Part : Context)
      Logic->assume(Part);
  }
  return Refuted[Fails] = Logic->check(conjuncts(Fails)) == Answer::Unsat;
}

Term Simplifier::decide(Term Atom, Term Given) {
  if (Atom.isTrue() || Atom.isFalse())
    return Atom;
  if (implied(Atom, Given))
    return boolean(true);
  return implied(!Atom, Given) ? boolean(false) : Atom;
}

bool Simplifier::isExpanded(Term Symbol) const {
  std::optional<CutId> Owner = Facts.view().owner(Symbol);
  return Owner && !Facts.view().graph().inLoop(At, *Owner) &&
         (ExpandAll || (L && Table.variesIn(*L, Symbol)));
}

Term Simplifier::expand(Term Variable, llvm::ArrayRef<Term> Indexes,
                        Term Given) {
  Term Read = selectCell(Variable, Indexes);
  if (!isExpanded(Variable) || Active.contains(Read))
    return Read;
  Term Value = Table.Definitions.lookup(Variable);
  const Loop *Owner = Table.loopAt(Facts.view().owner(Variable).value_or(0));
  if (Owner && Owner->ClockVariable == Variable) {
    Term Trips =
        Table.trips(*Owner, L && Table.variesIn(*L, Variable) ? L : nullptr);
    if (Trips.exists())
      Value = substitute(Owner->Counters.lookup(Variable), tau(), Trips);
  }
  if (Value.isNull())
    return Read;
  Active.insert(Read);
  Value = substitute(Value, boundIndexes(Indexes.size()), Indexes);
  Term Result = visit(expandReads(Value), Given);
  Active.erase(Read);
  return Result;
}

Term Simplifier::visitJunction(Term T, Term Given) {
  Terms Parts;
  for (Term Part : T.args()) {
    Parts.push_back(visit(Part, Given));
    Given = Given && (T.is(Op::And) ? Parts.back() : !Parts.back());
    if (Given.isFalse())
      break;
  }
  return rebuild(T, Parts);
}

Term Simplifier::visitNode(Term T, Term Given) {
  if (T.sort().isArray())
    return T;
  if (T.isVar())
    return expand(T, {}, Given);
  if (T.is(Op::And) || T.is(Op::Or))
    return visitJunction(T, Given);
  if (T.is(Op::Ite)) {
    Term Condition = visit(T.arg(0), Given);
    if (Condition.isTrue() || Condition.isFalse())
      return visit(T.arg(Condition.isTrue() ? 1 : 2), Given);
    Term Then = visit(T.arg(1), Given && Condition);
    Term Else = visit(T.arg(2), Given && !Condition);
    // A first cell or iteration that is set apart often follows the same rule.
    if (T.sort().isInt() && !(Then - Else).isNum() &&
        !anySubterm(ite(Condition, Then, Else), isCellRead)) {
      if (implied(eq(Then, Else), Given && Condition))
        return Else;
      if (implied(eq(Then, Else), Given && !Condition))
        return Then;
    }
    return ite(Condition, Then, Else);
  }
  if (T.is(Op::Select)) {
    Cell Read = cellOf(T);
    for (Term &Index : Read.Indexes)
      Index = visit(Index, Given);
    return expand(Read.Array, Read.Indexes, Given);
  }

  Terms Args;
  for (Term Arg : T.args())
    Args.push_back(visit(Arg, Given));
  if (T.is(Op::Mod) &&
      (!Args[1].isNum() || Args[1].value() >= LeastWrappingModulus) &&
      implied(within(Args[0], num(0), Args[1]), Given))
    return Args[0];
  Term Result = rebuild(T, Args);
  return T.is(Op::Le) || T.is(Op::Eq) ? decide(Result, Given) : Result;
}

Term Simplifier::visit(Term T, Term Given) {
  if (T.isNum() || Limit.exhausted())
    return T;
  if (Active.contains(T))
    return T;
  if (Term Earlier = Done.lookup({T, Given}); Earlier.exists())
    return Earlier;
  spendWork(4);
  Term Result = visitNode(T, Given);
  return Done[{T, Given}] = Result;
}

Term Simplifier::start(Term T, Term Given, bool All) {
  Done.clear();
  ExpandAll = All;
  Limit = Budget::ofMs(300);
  Focus.push_back(T);
  Term Result = visit(expandReads(T), Given);
  cutoff("simplifier-work", Limit.exhausted());
  return Result;
}

Term Simplifier::withInnerLoops(Term T) {
  T = expandReads(T);
  ExpandAll = false;
  bool HasInner = anySubterm(
      T, [&](Term Part) { return Part.isVar() && isExpanded(Part); });
  return HasInner ? start(T, boolean(true), false) : T;
}

Term Simplifier::fully(Term T, Term Given) { return start(T, Given, true); }

} // namespace cardinal
