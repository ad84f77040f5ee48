// Programs with procedures, built by hand.

#ifndef CARDINAL_TEST_UNIT_CHECK_PROCEDURES_H
#define CARDINAL_TEST_UNIT_CHECK_PROCEDURES_H

#include "cardinal/Check/Proof.h"

namespace cardinal::test {

/// Cut point N is at line N + 1 of calls.c.
class ProgramBuilder {
public:
  explicit ProgramBuilder(unsigned CutPoints) {
    P.CutPoints.resize(CutPoints);
    for (CutId At = 0; At < CutPoints; ++At) {
      P.CutPoints[At].Kind = At == 0 ? CutPoint::Entry : CutPoint::Join;
      P.CutPoints[At].Loc = {"calls.c", At + 1, 1, "main"};
    }
  }

  /// An array if it has a \p Length.
  Term variable(CutId At, const std::string &Name, Term Length = {}) {
    Term Symbol = declare(At, Name, Length);
    P.CutPoints[At].Variables.push_back(Symbol);
    P.CutPoints[At].Scope.push_back({Name, Symbol, ""});
    return Symbol;
  }

  Term input(CutId At, const std::string &Name, Term Length = {}) {
    Term Symbol = declare(At, Name, Length);
    P.Variables[Symbol].Input.emplace();
    P.CutPoints[At].Inputs.push_back(Symbol);
    return Symbol;
  }

  void edge(CutId From, CutId To, Term Guard, const Terms &Values) {
    P.CutPoints[From].Out.push_back({From, To, Guard, Values});
  }

  /// Returns the condition under which a run enters the callee.
  Term call(CutId From, Term Path, const ProcedureCall &Call) {
    Term Enters = eq(input(From, "enters"), num(1));
    edge(From, P.Procedures[Call.Callee].Entry, Path && Enters, Call.Arguments);
    edge(From, Call.Return, Path && !Enters, {});
    P.Calls.push_back(Call);
    return Enters;
  }

  void assertThat(CutId At, Term Holds) {
    P.CutPoints[At].Checks.push_back({CheckKind::UnreachCall, boolean(true),
                                      Holds, P.CutPoints[At].Loc, "it fails"});
  }

  Proof proofOf(Term Precondition, Term Relation) const {
    return {{}, {}, {}, {{0, Precondition, Relation}}};
  }

  Program P;
  Term True = boolean(true), Zero = num(0);

private:
  Term declare(CutId At, const std::string &Name, Term Length) {
    Term Symbol = var(Name + "." + std::to_string(At),
                      Sort::intArray(Length.exists() ? 1 : 0));
    P.Variables[Symbol] = {Symbol, Name, At, {}, {}, {}};
    if (Length.exists())
      P.Variables[Symbol].Lengths = {Length};
    return Symbol;
  }
};

/// int next(int n) { assert(n >= 0); return n + 1; }
/// if (x >= 0) assert(next(next(x)) == x + Added);
struct TwoCalls : ProgramBuilder {
  explicit TwoCalls(int64_t Added = 2) : ProgramBuilder(5) {
    P.Procedures = {{"next", 3, 4}};
    call(0, ge(X, Zero), {0, 1, {X}, {Y}});
    call(1, True, {0, 2, {Y}, {Z}});
    assertThat(2, eq(Z, X + Added));
    assertThat(3, ge(N, Zero));
    edge(3, 4, True, {N + 1});
  }

  Term X = input(0, "x"), Y = input(1, "y"), Z = input(2, "z");
  Term N = variable(3, "n"), Local = input(3, "local"), R = variable(4, "r");
};

/// int twice(int n) { return n == 0 ? 0 : twice(n - 1) + 2; }
/// if (x >= 0) assert(twice(x) == Factor * x);
struct Recursive : ProgramBuilder {
  explicit Recursive(int64_t Factor = 2) : ProgramBuilder(5) {
    P.Procedures = {{"twice", 2, 4}};
    Enters = call(0, ge(X, Zero), {0, 1, {X}, {Y}});
    assertThat(1, eq(Y, Factor * X));
    edge(2, 4, eq(N, Zero), {Zero});
    call(2, ne(N, Zero), {0, 3, {N - 1}, {Inner}});
    edge(3, 4, True, {Inner + 2});
  }

  Term X = input(0, "x"), Y = input(1, "y"), N = variable(2, "n");
  Term Inner = input(3, "inner"), R = variable(4, "r"), Enters;
};

/// int even(int n) { return n == 0 ? 1 : odd(n - 1); }
/// int odd(int m) { return m == 0 ? 0 : even(m - 1); }
/// if (x >= 0) assert(even(2 * x) == 1);
struct MutuallyRecursive : ProgramBuilder {
  MutuallyRecursive() : ProgramBuilder(8) {
    P.Procedures = {{"even", 2, 4}, {"odd", 5, 7}};
    call(0, ge(X, Zero), {0, 1, {2 * X}, {Y}});
    assertThat(1, eq(Y, num(1)));
    edge(2, 4, eq(N, Zero), {num(1)});
    call(2, ne(N, Zero), {1, 3, {N - 1}, {FromOdd}});
    edge(3, 4, True, {FromOdd});
    edge(5, 7, eq(M, Zero), {Zero});
    call(5, ne(M, Zero), {0, 6, {M - 1}, {FromEven}});
    edge(6, 7, True, {FromEven});
  }

  Term X = input(0, "x"), Y = input(1, "y");
  Term N = variable(2, "n"), FromOdd = input(3, "o"), IsEven = variable(4, "r");
  Term M = variable(5, "m"), FromEven = input(6, "e"), IsOdd = variable(7, "r");
};

/// void clear(int i) { if (i > 0) { a[i] = 0; clear(i - 1); } }
/// if (0 <= x < j < size) { old = a[j]; clear(x); assert(a[j] == old);
///                          assert(x == 0 || a[1] == 0); }
struct ClearsCells : ProgramBuilder {
  ClearsCells() : ProgramBuilder(5) {
    P.Procedures = {{"clear", 2, 4}};
    call(0, ge(X, Zero) && within(J, X + 1, Size), {0, 1, {X, Old}, {New}});
    assertThat(1, eq(select(New, J), select(Old, J)));
    assertThat(1, eq(X, Zero) || eq(select(New, num(1)), Zero));
    edge(2, 4, le(I, Zero), {In});
    call(2, gt(I, Zero), {0, 3, {I - 1, store(In, I, Zero)}, {Inner}});
    edge(3, 4, True, {Inner});
  }

  Term Size = input(0, "size"), X = input(0, "x"), J = input(0, "j");
  Term Old = input(0, "a", Size), New = input(1, "a", Size);
  Term I = variable(2, "i"), In = variable(2, "a", Size);
  Term Inner = input(3, "a", Size), Out = variable(4, "a", Size);
  Term K = boundIndex(0);
  Term Cleared = implies(within(K, num(1), I + 1), eq(select(Out, K), Zero));
  Term Frame = implies(gt(K, I), eq(select(Out, K), select(In, K)));
};

} // namespace cardinal::test

#endif
