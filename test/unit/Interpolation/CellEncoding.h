// An encoding of CARD that shares nothing with the reduction: an array of at
// most Width cells is its length and one term for each cell.

#ifndef CARDINAL_TEST_UNIT_INTERPOLATION_CELLENCODING_H
#define CARDINAL_TEST_UNIT_INTERPOLATION_CELLENCODING_H

#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal {

/// For arrays with integer indexes whose elements are not arrays.
class CellEncoding {
public:
  static constexpr int64_t Width = 4;

  /// Whether \p Formula has a model in which no array is longer than that.
  static Answer decide(Term Formula) {
    CellEncoding Encoding;
    Encoding.Decider.add(Encoding.scalar(Formula));
    return Encoding.Decider.check();
  }

private:
  /// The last index, then the cells. Those past the last index hold undef.
  using Cells = Terms;

  Term undefined(Sort Element) {
    Decider.add(ne(undef(Element), el(Element)));
    return undef(Element);
  }

  Cells allocate(Sort Type, Term Last,
                 llvm::function_ref<Term(int64_t)> CellAt) {
    Term Undef = undefined(Type.element());
    Decider.add(within(Last, num(0), num(Width)));
    Cells Result{Last};
    for (int64_t I = 0; I < Width; ++I) {
      Decider.add(ne(CellAt(I), Undef));
      Result.push_back(ite(le(num(I), Last), CellAt(I), Undef));
    }
    return Result;
  }

  Cells encodeArray(Term T) {
    Sort Element = T.sort().element();
    if (T.isVar())
      return allocate(T.sort(), var(T.name().str() + ".last"), [&](int64_t I) {
        return var(T.name().str() + "." + std::to_string(I), Element);
      });
    if (T.is(Op::Const)) {
      Term Last = scalar(T.arg(0));
      return allocate(T.sort(), ite(le(Last, num(0)), num(0), Last),
                      [&](int64_t) { return el(Element); });
    }
    Cells Result = array(T.arg(0));
    Term Index = scalar(T.arg(1)), Value = scalar(T.arg(2));
    Term Allowed = le(Index, Result[0]) && ne(Value, undefined(Element));
    for (int64_t I = 0; I < Width; ++I)
      Result[I + 1] = ite(Allowed && eq(Index, num(I)), Value, Result[I + 1]);
    return Result;
  }

  Cells array(Term T) {
    if (!Arrays.contains(T)) {
      Cells Encoded = encodeArray(T);
      Arrays[T] = Encoded;
    }
    return Arrays[T];
  }

  Term encodeScalar(Term T) {
    if (T.is(Op::Undef) || T.is(Op::El))
      undefined(T.sort());
    // A free function takes the cells of an array as so many arguments.
    Terms Args;
    for (Term Arg : T.args())
      for (Term Part : Arg.sort().isArray() ? array(Arg) : Terms{scalar(Arg)})
        Args.push_back(Part);
    if (T.is(Op::Apply))
      return apply(T.name(), Args, T.sort());
    if (T.args().empty() || !T.arg(0).sort().isArray())
      return rebuild(T, Args);
    if (T.is(Op::Len))
      return Args[0];

    Term Result = T.is(Op::Select) ? undefined(T.sort())
                  : T.is(Op::Diff) ? num(0)
                                   : boolean(true);
    for (int64_t I = 0; I < Width; ++I) {
      Term Cell = Args[I + 1];
      if (T.is(Op::Select))
        Result = ite(eq(Args.back(), num(I)), Cell, Result);
      else if (Term Same = eq(Cell, Args[Width + I + 2]); T.is(Op::Diff))
        Result = ite(Same, Result, num(I));
      else
        Result = Result && Same;
    }
    return Result;
  }

  Term scalar(Term T) {
    if (!Scalars.contains(T)) {
      Term Encoded = encodeScalar(T);
      Scalars[T] = Encoded;
    }
    return Scalars[T];
  }

  Solver Decider;
  llvm::DenseMap<Term, Cells> Arrays;
  TermMap Scalars;
};

} // namespace cardinal

#endif
