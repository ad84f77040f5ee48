// Builds the values of arrays, and evaluates CARD's operations on them.

#include "Standardization.h"

#include "cardinal/Card/Reduction.h"

namespace cardinal {

ArrayValue::ArrayValue(Term Value) : Base(Value) {
  for (; Base.is(Op::Store); Base = Base.arg(0))
    Cells.emplace(Base.arg(1), Base.arg(2));
}

static Rational numberOf(Term Value) {
  return Rational::of(Value).value_or(Rational());
}

Term ArrayValue::term() const {
  std::map<Rational, std::pair<Term, Term>> Ascending;
  for (auto [Index, Value] : Cells)
    Ascending[numberOf(Index)] = {Index, Value};
  Term Result = Base;
  for (const auto &[Number, Cell] : Ascending)
    Result = store(Result, Cell.first, Cell.second);
  return Result;
}

Standardization::Standardization(const SeparatedPair &Pair,
                                 const WeakEquivalence &Graph, Model Reduced,
                                 const Terms &Elsewhere)
    : Values(std::move(Reduced)), TotalArrays(Pair.TotalArrays) {
  std::vector<Contents> ByNode(Graph.size());
  for (const WeakEquivalence::Position &At : Graph.positions()) {
    Terms Cells = Graph.cellsAt(At);
    for (unsigned Node = 0; Node < Graph.size(); ++Node)
      if (Cells[Node].exists())
        ByNode[Node].Cells.emplace_back(At.Index, Cells[Node]);
  }
  for (unsigned Node = 0; Node < Graph.size(); ++Node) {
    if (Graph.members(Node).empty())
      continue;
    Term Array = Graph.members(Node)[0];
    if (TotalArrays)
      ByNode[Node].Elsewhere = Elsewhere[Node];
    else
      ByNode[Node].Last = Values.value(reduced::length(Array));
    Arrays[Values.value(Array)] = std::move(ByNode[Node]);
  }

  for (Term Application : Pair.Applications) {
    Terms Args;
    for (Term Arg : Application.args())
      Args.push_back(valueOf(Arg));
    Term Key = apply(Application.name(), Args, restoreSort(Application.sort()));
    if (Results.try_emplace(Key, valueOf(Application)).second)
      Applications.push_back(Key);
  }
}

Term Standardization::restoreValue(Term Value) const {
  Sort Type = restoreSort(Value.sort());
  if (!Type.isArray())
    return Value;
  if (Term Cached = Restored.lookup(Value); Cached.exists())
    return Cached;
  Term Result = standardArray(Type, Arrays.lookup(Value));
  Restored[Value] = Result;
  return Result;
}

Term Standardization::standardArray(Sort Type, const Contents &Array) const {
  Term Base;
  if (!TotalArrays)
    Base = constArray(
        Type, Array.Last.exists() ? Array.Last : num(Integer(0), Type.index()));
  else
    Base = fill(Type, Array.Elsewhere.exists() ? restoreValue(Array.Elsewhere)
                                               : defaultValue(Type.element()));
  ArrayValue Result(Base);
  // Elements of constant arrays label the positions of every index sort.
  for (auto [Index, Value] : Array.Cells)
    if (Index.sort() == Type.index() &&
        restoreValue(Value) != baseCell(Base, Index))
      Result.Cells[Index] = restoreValue(Value);
  return Result.term();
}

Term Standardization::defaultValue(Sort Type) const {
  return Type.isArray() ? standardArray(Type, {})
                        : Values.value(var("card.default", Type));
}

Term Standardization::baseCell(Term Base, Term Index) const {
  if (Base.is(Op::Fill))
    return Base.arg(0);
  Rational Number = numberOf(Index);
  bool Inside = Number.sign() >= 0 && !(numberOf(Base.arg(0)) < Number);
  Sort Element = Base.sort().element();
  return evaluate(Inside ? el(Element) : undef(Element));
}

Term Standardization::read(Term Array, Term Index) const {
  for (; Array.is(Op::Store); Array = Array.arg(0))
    if (Array.arg(1) == Index)
      return Array.arg(2);
  return baseCell(Array, Index);
}

Term Standardization::write(Term Array, Term Index, Term Value) const {
  if (!TotalArrays) {
    Term Undefined = evaluate(undef(Array.sort().element()));
    if (Value == Undefined || read(Array, Index) == Undefined)
      return Array;
  }
  ArrayValue Result(Array);
  if (Value == baseCell(Result.Base, Index))
    Result.Cells.erase(Index);
  else
    Result.Cells[Index] = Value;
  return Result.term();
}

Term Standardization::lastDifference(Term A, Term B) const {
  ArrayValue First(A), Second(B);
  Terms Candidates;
  for (const ArrayValue *Array : {&First, &Second}) {
    if (!TotalArrays)
      Candidates.push_back(Array->Base.arg(0));
    for (auto [Index, Value] : Array->Cells)
      Candidates.push_back(Index);
  }
  Term Last;
  for (Term Index : Candidates)
    if (read(A, Index) != read(B, Index) &&
        (Last.isNull() || numberOf(Last) < numberOf(Index)))
      Last = Index;
  return Last.exists() ? Last : num(Integer(0), A.sort().index());
}

Term Standardization::evaluateNode(Term T, llvm::ArrayRef<Term> Args) const {
  switch (T.op()) {
  case Op::Var:
  case Op::Undef:
  case Op::El:
    return valueOf(reduceTerm(T));
  case Op::Apply: {
    Term Result = Results.lookup(apply(T.name(), Args, T.sort()));
    return Result.exists() ? Result : defaultValue(T.sort());
  }
  case Op::Eq:
    return boolean(Args[0] == Args[1]);
  case Op::Select:
    return read(Args[0], Args[1]);
  case Op::Store:
    return write(Args[0], Args[1], Args[2]);
  case Op::Len:
    return ArrayValue(Args[0]).Base.arg(0);
  case Op::Diff:
    return TotalArrays ? valueOf(reduceTerm(T))
                       : lastDifference(Args[0], Args[1]);
  case Op::Const:
    return constArray(T.sort(), numberOf(Args[0]).sign() < 0
                                    ? num(Integer(0), Args[0].sort())
                                    : Args[0]);
  case Op::Ite:
  case Op::Fill:
    return rebuild(T, Args);
  default: {
    Term Ground = rebuild(T, Args);
    return Ground.args().empty() ? Ground : Values.value(reduceTerm(Ground));
  }
  }
}

Term Standardization::evaluate(Term T) const {
  if (Term Cached = Evaluated.lookup(T); Cached.exists())
    return Cached;
  llvm::SmallVector<Term> Args;
  for (Term Arg : T.args())
    Args.push_back(evaluate(Arg));
  Term Result = evaluateNode(T, Args);
  Evaluated[T] = Result;
  return Result;
}

} // namespace cardinal
