// Lemmas between two folds with the same step. Each is proved by induction, and
// goes through only if the step commutes.

#include "Accumulators.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

static Term passState() { return var("?state"); }
static Term passElement() { return var("?element"); }

std::optional<Pass> asPass(Iteration &It, const Carried &X) {
  Term Step = substitute(It.Table.step(It.L, X.Symbol), It.L.Counters);
  Terms Reads =
      collect(Step, [](Term T) { return isCellRead(T) && contains(T, tau()); });
  Term Trips = It.Table.trips(It.L, nullptr);
  if (Reads.size() != 1 || Trips.isNull() || !It.isKnown(Reads[0]))
    return std::nullopt;
  Step = substitute(Step, {X.Symbol, Reads[0]}, {passState(), passElement()});
  if (!It.Table.isInvariant(It.L, Step))
    return std::nullopt;
  return Pass{It.L.Head, Step,      expandReads(Reads[0]),
              X.Form,    X.Initial, It.Logic.fully(Trips)};
}

namespace {

class PassRelation {
public:
  PassRelation(Iteration &It, const Pass &A, const Pass &B)
      : It(It), A(A), B(B), T(boundIndex(0)) {}

  bool sameOrSwapped();
  bool rotated(const Pass &Ahead, const Pass &Behind);
  bool reversed(FoldFunctions &Functions);

private:
  Term apply(Term State, Term Element) const {
    return substitute(A.Step, {passState(), passElement()}, {State, Element});
  }
  static Term after(const Pass &P, Term Count) {
    return withPlainDivision(substitute(P.Value, tau(), Count));
  }
  /// A pass that starts from a cell has read it at position -1.
  bool startsFromCell() const { return A.Initial != B.Initial; }
  static Term element(const Pass &P, Term Position) {
    return Position == num(-1) ? P.Initial
                               : substitute(P.Element, tau(), Position);
  }
  bool prove(Term Claim, Term End) {
    return It.Facts.proveLemma(
        {It.L.Head, implies(within(T, num(0), End + 1), Claim), true, num(0)});
  }
  Terms exceptions() const;
  bool updatedAt(Term Position);

  Iteration &It;
  const Pass &A, &B;
  Term T;
};

} // namespace

/// The positions that one pass singles out and the other does not.
Terms PassRelation::exceptions() const {
  Terms Positions;
  if (startsFromCell())
    Positions.push_back(num(-1));
  for (Term Atom :
       collect(B.Element, [](Term Part) { return Part.is(Op::Eq); })) {
    auto Form = linearIn(Polynomial::ofAtom(Atom).term(), tau());
    if (!Form || abs(Form->Slope) != 1 || contains(A.Element, Atom))
      continue;
    Term Position = num(-Form->Slope) * Form->Rest;
    if (!llvm::is_contained(Positions, Position))
      Positions.push_back(Position);
  }
  return Positions;
}

/// One cell differs. A step that undoes itself, as `^` does, takes the old one
/// out.
bool PassRelation::updatedAt(Term Position) {
  Term Old = element(A, Position), New = element(B, Position);
  Term Passed = within(Position, num(startsFromCell() ? -1 : 0), T);
  auto Prove = [&](Term Relation) {
    return prove(ite(Passed, Relation, eq(after(A, T), after(B, T))), B.Trips);
  };
  return Prove(eq(after(B, T), apply(apply(after(A, T), Old), New))) ||
         Prove(eq(apply(after(B, T), Old), apply(after(A, T), New)));
}

bool PassRelation::sameOrSwapped() {
  Terms Positions = exceptions();
  Term Same = eq(after(A, T), after(B, T));
  if (!startsFromCell() && It.Logic.implied(eq(A.Element, B.Element)))
    return prove(Same, B.Trips);
  if (Positions.empty() || Positions.size() > 2 ||
      !It.Logic.implied(eq(A.Element, B.Element),
                        ne(tau(), Positions.front()) &&
                            ne(tau(), Positions.back())))
    return false;
  if (Positions.size() == 1)
    return updatedAt(Positions[0]);
  // Between the two positions, each pass lacks the cell that the other has
  // read.
  Terms Claims{implies(eq(lt(Positions[0], T), lt(Positions[1], T)), Same)};
  for (int First : {0, 1}) {
    Term Read = Positions[First];
    Claims.push_back(implies(lt(Read, T) && le(T, Positions[1 - First]),
                             eq(apply(after(B, T), element(A, Read)),
                                apply(after(A, T), element(B, Read)))));
  }
  return prove(conj(Claims), B.Trips);
}

/// \p Ahead reads each cell one step sooner, and the first of \p Behind last.
bool PassRelation::rotated(const Pass &Ahead, const Pass &Behind) {
  Term Skipped = element(Behind, num(startsFromCell() ? -1 : 0));
  return It.Logic.implied(eq(Ahead.Element, element(Behind, tau() + 1)),
                          lt(tau() + 1, B.Trips)) &&
         prove(eq(apply(after(Ahead, T), Skipped), after(Behind, T + 1)),
               B.Trips - 1);
}

bool PassRelation::reversed(FoldFunctions &Functions) {
  Term From = var("?from"), N = B.Trips, K = boundIndex(1);
  if (startsFromCell() ||
      !It.Logic.implied(eq(B.Element, element(A, N - 1 - tau())),
                        within(tau(), num(0), N)))
    return false;
  Term Range = Functions.fold(apply(passState(), element(A, From + tau())),
                              passState(), A.Initial);
  auto Over = [&](Term Start, Term Count) {
    return substitute(Range, {From, tau()}, {Start, Count});
  };
  return prove(eq(Over(K, T + 1), apply(Over(K + 1, T), element(A, K))), N) &&
         prove(eq(after(B, T), Over(N - T, T)), N) &&
         prove(eq(after(A, T), Over(num(0), T)), N);
}

bool relatePasses(Iteration &It, FoldFunctions &Functions, const Pass &Earlier,
                  const Pass &Later) {
  if (Earlier.Step != Later.Step || Earlier.Head == Later.Head ||
      !It.Facts.view().graph().dominates(Earlier.Head, Later.Head))
    return false;
  PassRelation Relation(It, Earlier, Later);
  return Earlier.Value == Later.Value || Relation.sameOrSwapped() ||
         Relation.rotated(Later, Earlier) || Relation.rotated(Earlier, Later) ||
         Relation.reversed(Functions);
}

} // namespace cardinal
