// The Program as constrained Horn clauses, in the format of CHC-COMP: one
// predicate for each cut point, over the variables that are live there.

#include "SolverText.h"

#include "cardinal/Program/Liveness.h"
#include "cardinal/Report/Report.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {
namespace {

class HornWriter {
public:
  HornWriter(llvm::raw_ostream &OS, const Program &P) : OS(OS), P(P), Live(P) {}

  void write();

private:
  void declare(CutId At);
  void transition(const Transition &Edge);
  void failure(CutId At);
  void clause(CutId From, Term Constraint, const std::string &Head,
              const Terms &HeadArgs);
  Term typeBoundsIn(Term Formula) const;
  Term withoutBitwise(Term Formula);

  llvm::raw_ostream &OS;
  const Program &P;
  Liveness Live;
  SolverSymbols Symbols;
  bool Approximated = false;
};

} // namespace

static std::string predicateOf(CutId At) { return "at" + std::to_string(At); }

static std::string atomText(const std::string &Predicate, const Terms &Args) {
  std::string Text = Predicate;
  for (Term Arg : Args)
    Text += " " + Arg.str();
  return Args.empty() ? Text : "(" + Text + ")";
}

void HornWriter::declare(CutId At) {
  const CutPoint &Point = P.CutPoints[At];
  OS << smtComment(
      (Point.Kind == CutPoint::Loop ? "the loop at " : "the join at ") +
      Point.Loc.str());
  OS << "(declare-fun " << predicateOf(At) << " (";
  const char *Space = "";
  for (Term Symbol : Live.liveAt(At))
    OS << std::exchange(Space, " ") << Symbol.sort().str();
  OS << ") Bool)\n";
}

Term HornWriter::typeBoundsIn(Term Formula) const {
  Terms Bounds;
  for (Term T : collect(expandReads(Formula),
                        [](Term T) { return T.isVar() || isCellRead(T); }))
    Bounds.push_back(P.typeBounds(T));
  return conj(Bounds);
}

/// Horn clauses have no free functions, so each bitwise operation becomes a
/// variable of which only some bounds are known.
Term HornWriter::withoutBitwise(Term Formula) {
  Terms Constraints;
  Term Result = rewrite(Formula, [&](Term T) {
    if (!isBitwise(T))
      return T;
    Approximated = true;
    Term Value = fresh("bits"), Zero = num(0);
    Terms Natural, Above{le(Zero, Value), le(Value, sum(T.args()))};
    for (Term Operand : T.args()) {
      Natural.push_back(le(Zero, Operand));
      if (T.is(Op::BitAnd))
        Constraints.push_back(
            implies(Natural.back(), le(Zero, Value) && le(Value, Operand)));
      if (T.is(Op::BitOr))
        Above.push_back(le(Operand, Value));
    }
    if (!T.is(Op::BitAnd))
      Constraints.push_back(implies(conj(Natural), conj(Above)));
    return Value;
  });
  return Result && conj(Constraints);
}

/// Spacer gives up at once on a division by a variable, but not on a product.
static Term withoutVariableDivisors(Term Formula) {
  Terms Constraints;
  std::map<Terms, std::pair<Term, Term>> Results;
  Term Plain = rewrite(Formula, [&](Term T) {
    if (T.is(Op::Mul) || !isNonLinear(T))
      return T;
    auto [Entry, IsNew] = Results.try_emplace(T.args());
    auto &[Quotient, Remainder] = Entry->second;
    if (IsNew) {
      Quotient = fresh("quotient");
      Remainder = fresh("remainder");
      Term Divisor = T.arg(1), Zero = num(0);
      Constraints.push_back(
          eq(Divisor, Zero) ||
          (eq(T.arg(0), Quotient * Divisor + Remainder) &&
           le(Zero, Remainder) &&
           (lt(Remainder, Divisor) || lt(Remainder, -Divisor))));
    }
    return T.is(Op::Div) ? Quotient : Remainder;
  });
  return Plain && conj(Constraints);
}

void HornWriter::clause(CutId From, Term Constraint, const std::string &Head,
                        const Terms &HeadArgs) {
  Term Body = Symbols.rename(withoutVariableDivisors(
      withoutBitwise(Constraint && typeBoundsIn(Constraint))));
  Terms Before = Symbols.rename(Live.liveAt(From));
  Terms After = Symbols.rename(HeadArgs);
  Terms Roots = Before;
  llvm::append_range(Roots, After);
  Roots.push_back(Body);
  Terms Bound = variablesOf(Roots);
  // The format asks for a quantifier even where there is no variable.
  if (Bound.empty())
    Bound.push_back(var("unused", Sort::boolean()));
  OS << "(assert (forall " << sortedVariables(Bound) << "\n  (=> (and "
     << (From == 0 ? "true" : atomText(predicateOf(From), Before))
     << "\n           " << smtText(Body) << ")\n      " << atomText(Head, After)
     << ")))\n";
}

void HornWriter::transition(const Transition &Edge) {
  const Terms &Own = P.CutPoints[Edge.To].Variables;
  Terms Parts{P.CutPoints[Edge.From].checksPass(), Edge.Guard};
  Terms Next = Live.liveAt(Edge.To);
  for (Term &Symbol : Next) {
    size_t Position = llvm::find(Own, Symbol) - Own.begin();
    if (Position == Own.size()) {
      // An input that is only passed on occurs in no formula of this clause.
      if (const Variable *V = P.find(Symbol); V && V->Owner == Edge.From)
        Parts.push_back(P.typeBounds(Symbol));
      continue;
    }
    Symbol = var(Symbol.name().str() + " next", Symbol.sort());
    Parts.push_back(eq(Symbol, Edge.Values[Position]));
  }
  clause(Edge.From, conj(Parts), predicateOf(Edge.To), Next);
}

void HornWriter::failure(CutId At) {
  // That a check from here on is the first to fail, and is one that counts.
  Term Fails = boolean(false);
  for (const Check &C : llvm::reverse(P.CutPoints[At].Checks))
    Fails = P.covers(C) ? !C.passes() || Fails : C.passes() && Fails;
  if (!Fails.isFalse())
    clause(At, Fails, "error", {});
}

void HornWriter::write() {
  OS << "(set-logic HORN)\n";
  for (CutId At = 1; At < P.CutPoints.size(); ++At)
    declare(At);
  OS << "(declare-fun error () Bool)\n";
  bool Unsupported = false;
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    for (const Transition &Edge : P.CutPoints[At].Out)
      transition(Edge);
    failure(At);
    for (const Check &C : P.CutPoints[At].Checks)
      Unsupported |= C.Kind == CheckKind::Unsupported;
  }
  OS << "(assert (forall ((unused Bool)) (=> (and error true) false)))\n";
  for (const auto &[Symbol, V] : P.Variables)
    Approximated |= V.Input && V.Input->Kind == InputOrigin::Approximation;
  // The clauses step over a call with arbitrary results.
  if (Approximated || Unsupported || !P.Calls.empty())
    OS << smtComment("Some operations are over-approximated: `unsat` may be a "
                     "false alarm.");
  OS << "(check-sat)\n(exit)\n";
}

Evidence renderHornClauses(const Report &R) {
  if (!R.Prog)
    return std::nullopt;
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << smtComment("Horn clauses by Cardinal " + R.Version + " for " +
                   R.Spec.name().str() + ", " + R.DataModel + ".")
     << smtComment("`sat` means that the property holds.");
  HornWriter(OS, *R.Prog).write();
  return Text;
}

} // namespace cardinal
