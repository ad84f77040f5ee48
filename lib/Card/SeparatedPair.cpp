// Separates formulas, and states what each of CARD's operations means.

#include "cardinal/Card/SeparatedPair.h"

#include "cardinal/Card/Reduction.h"
#include "cardinal/Support/Statistics.h"

namespace cardinal {

using namespace reduced;

static Term inBounds(Term Array, Term Index) {
  return le(zeroIn(Array), Index) && le(Index, length(Array));
}

void SeparatedPair::separate(Term Formula) {
  walk(Formula, Separated, [&](Term T) {
    if (T.is(Op::Eq) || T.is(Op::Le) || T.is(Op::Lt))
      Atoms.push_back(T);
    if (T.is(Op::Apply))
      ReadsOfWrites.erase(T);
  });
  name(Formula);
}

void SeparatedPair::name(Term T) {
  walk(T, Named, [&](Term Part) { enter(Part); });
}

void SeparatedPair::learn(Term Lemma) {
  if (Lemma.isTrue() || !Learned.insert(Lemma).second)
    return;
  // For the solver's work in taking it in, which it does not count itself.
  spendWork(WorkPerMs / 20);
  Lemmas.push_back(Lemma);
  name(Lemma);
}

void SeparatedPair::enter(Term T) {
  if (isArray(T))
    enterArray(T);
  if (T.name().empty())
    return;
  switch (meaning(T)) {
  case Op::Var:
    Variables.push_back(T);
    break;
  case Op::Apply:
    Applications.push_back(T);
    expose(T.args());
    break;
  case Op::Select:
    Reads.push_back(T);
    expose(T);
    break;
  case Op::Store:
    enterWrite(T);
    break;
  case Op::Diff:
    enterDiff(T);
    break;
  case Op::Const:
  case Op::Fill:
    enterConstant(T);
    break;
  case Op::Undef:
  case Op::El: {
    Sort Element = restoreSort(T.sort());
    learn(reduceTerm(ne(undef(Element), el(Element))));
    expose(T);
    break;
  }
  case Op::Len:
    break;
  case Op::Mul:
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    // The order of the operands is an accident of their names.
    learn(eq(T, rebuild(T, {T.arg(1), T.arg(0)})));
    [[fallthrough]];
  default:
    Approximations.push_back(T);
  }
}

void SeparatedPair::expose(llvm::ArrayRef<Term> Operands) {
  for (Term Operand : Operands)
    if (isArray(Operand))
      Exposed.push_back(Operand);
}

void SeparatedPair::enterArray(Term Array) {
  Arrays.push_back(Array);
  if (TotalArrays)
    return;
  name(undefIn(Array));
  learn(le(zeroIn(Array), length(Array)));
}

void SeparatedPair::enterWrite(Term Write) {
  Term Base = Write.arg(0), Index = Write.arg(1), Value = Write.arg(2);
  Term After = rd(Write, Index), Before = rd(Base, Index);
  Writes.push_back(Write);
  expose(Value);
  for (Term Read : {After, Before})
    if (!Separated.contains(Read))
      ReadsOfWrites.insert(Read);
  name(After);
  if (TotalArrays) {
    learn(eq(After, Value));
    return;
  }
  Term TakesEffect = ne(Value, undefIn(Base)) && inBounds(Base, Index);
  learn(eq(length(Write), length(Base)));
  learn(implies(TakesEffect, eq(After, Value)));
  learn(TakesEffect || eq(After, Before));
}

void SeparatedPair::enterDiff(Term Diff) {
  Term A = Diff.arg(0), B = Diff.arg(1);
  Term Differ = ne(rd(A, Diff), rd(B, Diff));
  learn(Differ || eq(A, B));
  // Total arrays may have no last difference, so any one will do.
  if (TotalArrays)
    return;
  Diffs.push_back(Diff);
  learn(le(zeroIn(A), Diff));
  learn(Differ || eq(Diff, zeroIn(A)));
  learn(implies(gt(length(A), length(B)), eq(Diff, length(A))));
  learn(implies(gt(length(B), length(A)), eq(Diff, length(B))));
}

void SeparatedPair::enterConstant(Term Constant) {
  Constants.push_back(Constant);
  if (TotalArrays) {
    expose(Constant.arg(0));
    return;
  }
  Term Last = Constant.arg(0), Zero = zeroIn(Constant);
  learn(implies(ge(Last, Zero), eq(length(Constant), Last)));
  learn(implies(le(Last, Zero), eq(length(Constant), Zero)));
}

static Term instanceOf(Term Definition, Term Index) {
  Term First = Definition.arg(0);
  switch (meaning(Definition)) {
  case Op::Store:
    return eq(Index, Definition.arg(1)) ||
           eq(rd(Definition, Index), rd(First, Index));
  case Op::Diff:
    return implies(gt(Index, Definition),
                   eq(rd(First, Index), rd(Definition.arg(1), Index)));
  case Op::Const:
    return implies(inBounds(Definition, Index),
                   eq(rd(Definition, Index), elIn(Definition)));
  default:
    return eq(rd(Definition, Index), First);
  }
}

void SeparatedPair::instantiate(Term Definition, Term Index) {
  learn(instanceOf(Definition, Index));
}

Terms SeparatedPair::lengthInstances(Term Read) const {
  if (TotalArrays)
    return {};
  Term Inside = inBounds(Read.arg(0), Read.arg(1));
  Term Undefined = eq(Read, undefIn(Read.arg(0)));
  return {Inside || Undefined, !Inside || !Undefined};
}

bool SeparatedPair::hasDiff(Term A, Term B) const {
  return isNamed(maxDiff(A, B)) || isNamed(maxDiff(B, A));
}

Term SeparatedPair::nameDiff(Term A, Term B) {
  for (Term Diff : {maxDiff(A, B), maxDiff(B, A)})
    if (isNamed(Diff))
      return Diff;
  count("card.diffs");
  Term Diff = maxDiff(std::min(A, B), std::max(A, B));
  name(Diff);
  return Diff;
}

} // namespace cardinal
