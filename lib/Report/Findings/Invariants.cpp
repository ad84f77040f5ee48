// Recovers quantifiers and their ranges from the clauses of a Proof.

#include "Invariants.h"

#include "CPrinter.h"

#include "cardinal/Hints/Clauses.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Thresholds.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using llvm::ArrayRef;

namespace cardinal {
namespace {

/// Low <= Index <= High; either may be null.
struct IndexRange {
  Term Index, Low, High;

  Term &limit(bool Upper) { return Upper ? High : Low; }
};

/// The clauses that share their quantifiers.
struct Quantified {
  std::string Prefix;
  Terms Bodies;
};

} // namespace

/// The bound that a clause with \p Literal assumes for \p Index.
static std::optional<Bound> assumedBound(Term Index, Term Literal, bool Upper) {
  std::optional<Bound> Found = boundOn(Index, !Literal);
  if (!Found || Found->IsUpper != Upper || anySubterm(Found->Limit, [](Term T) {
        return T.is(Op::Select) && !boundIndexesOf(T).empty();
      }))
    return std::nullopt;
  return Found;
}

/// Removes the literal that bounds \p Index by none of the \p Later indexes.
static Term takeLimit(Term Index, bool Upper, ArrayRef<Term> Later,
                      Terms &Literals, const Names &Scope) {
  // Of `k < n` and `k < i`, the bound that moves says more; else start at 0.
  auto Merit = [&](Term Limit) {
    bool Moves = anySubterm(
        Limit, [&](Term T) { return Scope.find(T) && Scope.find(T)->Changes; });
    return std::tuple(Moves, Limit.isNum() != Upper, -int64_t(sizeOf(Limit)));
  };
  Term Best, Limit;
  for (Term Literal : Literals) {
    std::optional<Bound> Found = assumedBound(Index, Literal, Upper);
    if (!Found || containsAny(Found->Limit, Later))
      continue;
    if (Best.isNull() || Merit(Found->Limit) > Merit(Limit)) {
      Best = Literal;
      Limit = Found->Limit;
    }
  }
  if (Best.isNull() || Literals.size() == 1)
    return {};
  llvm::erase(Literals, Best);
  return Limit;
}

/// From `k < l` and `l < n` follows `k < n - 1`, which it is harmless to state.
static Term impliedLimit(Term Index, bool Upper, ArrayRef<Term> Later,
                         const Terms &Literals) {
  for (Term Literal : Literals) {
    std::optional<Bound> Near = assumedBound(Index, Literal, Upper);
    for (Term Other : Near ? Later : ArrayRef<Term>())
      for (Term Second : Literals) {
        std::optional<Bound> Far = assumedBound(Other, Second, Upper);
        Term Gap = Near->Limit - Other;
        if (Far && Gap.isNum() && !contains(Far->Limit, Index) &&
            !containsAny(Far->Limit, Later))
          return Far->Limit + Gap;
      }
  }
  return {};
}

static std::string rangeText(const IndexRange &R, CPrinter &Printer) {
  std::string Name = Printer.print(R.Index).Text;
  if (R.Low.isNull())
    return R.High.exists() ? Name + " " + Printer.upperLimit(R.High) : Name;
  std::string Low = Printer.print(R.Low).at(Precedence::Sum);
  if (R.High.isNull())
    return Name + " >= " + Low;
  return Name + " in [" + Low + ", " + Printer.print(R.High + 1).Text + ")";
}

/// "for all k in [0, i)", with the literals that say so taken from \p Literals.
static std::string takeQuantifiers(const Terms &Indexes, Terms &Literals,
                                   const Names &Scope, CPrinter &Printer) {
  std::string Text = "for all ";
  for (size_t I = 0; I < Indexes.size(); ++I) {
    IndexRange R{Indexes[I], {}, {}};
    ArrayRef<Term> Later = ArrayRef(Indexes).drop_front(I + 1);
    for (bool Upper : {false, true}) {
      R.limit(Upper) = takeLimit(R.Index, Upper, Later, Literals, Scope);
      if (R.limit(Upper).isNull())
        R.limit(Upper) = impliedLimit(R.Index, Upper, Later, Literals);
    }
    Text += rangeText(R, Printer);
    // In `k, l in [0, n)` the range would seem to be that of both.
    if (!Later.empty())
      Text += R.Low.isNull() && R.High.isNull() ? ": for all " : ", ";
  }
  return Text;
}

/// `for all k: k == t ==> P(k)` is P(t).
static Term withoutFixedIndexes(Term Clause) {
  for (Term Index : boundIndexesOf(Clause))
    for (Term Literal : disjuncts(Clause)) {
      Term Equation = !Literal;
      if (!Equation.is(Op::Eq) || !Equation.arg(0).sort().isInt())
        continue;
      auto Form = linearIn(Equation.arg(0) - Equation.arg(1), Index);
      if (Form && abs(Form->Slope) == 1)
        return withoutFixedIndexes(
            substitute(Clause, Index, num(-Form->Slope) * Form->Rest));
    }
  return Clause;
}

/// The clauses of \p Formula, less those that only weaken another.
static Terms essentialClauses(Term Formula) {
  constexpr size_t MostCompared = 300;
  Terms Clauses = numberedClauses(Formula);
  for (Term &Clause : Clauses)
    Clause = withoutFixedIndexes(Clause);
  Clauses = numberedClauses(conj(Clauses));
  if (Clauses.size() > MostCompared)
    return Clauses;
  Terms Kept;
  for (Term Clause : Clauses) {
    Terms Literals = disjuncts(Clause);
    auto IsStronger = [&](Term Other) {
      return Other != Clause && llvm::all_of(disjuncts(Other), [&](Term T) {
               return llvm::is_contained(Literals, T);
             });
    };
    if (llvm::none_of(Clauses, IsStronger))
      Kept.push_back(Clause);
  }
  return Kept;
}

/// Replaces `sum(0, a)` by 0.
static Term withBaseCases(Term Formula, const Proof &Facts) {
  return rewrite(Formula, [&](Term T) {
    for (const Recursion &F : Facts.Functions)
      if (T.is(Op::Apply) && T.name() == F.Name &&
          T.args().size() == F.Parameters.size() &&
          substitute(le(F.Parameters[0], F.Start), F.Parameters, T.args())
              .isTrue())
        return substitute(F.Base, F.Parameters, T.args());
    return T;
  });
}

static std::string formulaText(ArrayRef<Term> Formulas, Names &Scope) {
  CPrinter Printer(Scope);
  Terms Plain;

  std::vector<Quantified> Groups;
  for (Term Clause :
       essentialClauses(expandReads(Scope.rename(conj(Formulas))))) {
    Terms Indexes = boundIndexesOf(Clause);
    if (Indexes.empty()) {
      Plain.push_back(Clause);
      continue;
    }
    for (unsigned N = 0; N < Indexes.size(); ++N)
      Scope.assign(
          Indexes[N],
          {Scope.indexName(N), "", false, false, {}, /*IsQuantified=*/true});
    Terms Literals = disjuncts(Clause);
    std::string Prefix = takeQuantifiers(Indexes, Literals, Scope, Printer);
    auto Group = llvm::find_if(
        Groups, [&](const Quantified &G) { return G.Prefix == Prefix; });
    if (Group == Groups.end())
      Group = Groups.insert(Group, {Prefix, {}});
    Group->Bodies.push_back(disj(Literals));
  }

  std::vector<std::string> Sentences;
  if (!Plain.empty())
    Sentences.push_back(Printer.conjunction(Plain).Text);
  for (const Quantified &Group : Groups)
    Sentences.push_back(Group.Prefix + ": " +
                        Printer.conjunction(Group.Bodies).Text);
  return Sentences.empty() ? "true" : llvm::join(Sentences, ", and ");
}

/// "sum(t, a) is 0 if t <= 0, and otherwise sum(t - 1, a) + a[t - 1]"
static std::string definitionText(const Recursion &F, Glossary &Words) {
  Names Parameters(Words);
  unsigned Arrays = 0, Scalars = 0;
  for (Term Parameter : F.Parameters) {
    bool IsArray = Parameter.sort().isArray();
    unsigned N = IsArray ? Arrays++ : Scalars++;
    std::string Name(1, (IsArray ? "ABCD" : "txyz")[N % 4]);
    if (N >= 4)
      Name += std::to_string(N / 4);
    Parameters.assign(Parameter, {Name, "", false, false, {}});
  }
  CPrinter Printer(Parameters);
  std::string Text = Printer.print(F(F.Parameters)).Text + " is ";
  Text += Printer.print(F.Base).Text + " if t <= ";
  Text += Printer.print(F.Start).Text + ", and otherwise ";
  return Text + Printer.print(F.Step).Text;
}

/// Whether \p Limit is about that of an integer type.
static bool isTypeLimit(const Integer &Limit) {
  return abs(Limit) >= LeastTypeLimit || Limit == -128 || Limit == 127 ||
         Limit == 255 || Limit == -32768 || Limit == 32767 || Limit == 65535;
}

Terms withKnownBounds(const Program &P, CutId At, Terms Formulas) {
  const CutPoint &Point = P.CutPoints[At];
  Terms Stated = conjuncts(conj(Formulas));
  for (const Binding &B : Point.Scope) {
    const Variable *V = B.Value.exists() ? P.find(B.Value) : nullptr;
    if (!V || V->Owner != At || !V->Values || !B.Value.sort().isInt())
      continue;
    for (bool Upper : {false, true}) {
      const Integer &Limit = Upper ? V->Values->High : V->Values->Low;
      bool IsStated = llvm::any_of(Stated, [&](Term Atom) {
        std::optional<Bound> Found = boundOn(B.Value, Atom);
        return Found && Found->IsUpper == Upper &&
               (Upper || Found->Limit.isNum());
      });
      if (!IsStated && !isTypeLimit(Limit))
        Formulas.push_back(Upper ? le(B.Value, num(Limit))
                                 : ge(B.Value, num(Limit)));
    }
  }
  return Formulas;
}

ProofInC describeProof(const Program &P, const Proof &Facts, bool EveryLoop) {
  std::vector<Terms> Invariants(P.CutPoints.size()), Lemmas(P.CutPoints.size());
  for (const Fact &F : Facts.Facts)
    if (F.At < P.CutPoints.size() && !F.Formula.isTrue())
      (F.IsLemma ? Lemmas : Invariants)[F.At].push_back(
          withBaseCases(F.Formula, Facts));

  ProofInC Result;
  Glossary Words(P, Facts);
  // A loop in a function that is called twice is two cut points.
  std::set<std::string> Said;
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const CutPoint &Point = P.CutPoints[At];
    Names Scope(Words, P, At);
    auto Say = [&](const char *Label, ArrayRef<Term> Formulas) {
      std::string Text = formulaText(Formulas, Scope);
      if (Said.insert(Point.Loc.str() + Label + Text).second)
        Result.Invariants.push_back({Point.Loc, Label, Text});
    };
    // A recursive call is a back edge, but the source has no loop there.
    bool IsLoop = Point.Kind == CutPoint::Loop &&
                  llvm::none_of(P.Procedures, [&](const Procedure &Each) {
                    return Each.Entry == At;
                  });
    if (!Invariants[At].empty() || (IsLoop && EveryLoop))
      Say(IsLoop ? "loop invariant" : "invariant",
          IsLoop ? withKnownBounds(P, At, Invariants[At]) : Invariants[At]);
    for (Term Lemma : Lemmas[At])
      Say("lemma", Lemma);
    for (const Summary &S : Facts.Summaries) {
      const Procedure &Callee = P.Procedures[S.Procedure];
      if (Callee.Entry == At && !S.Precondition.isTrue())
        Say("precondition", withBaseCases(S.Precondition, Facts));
      if (Callee.Exit == At && !S.Relation.isTrue())
        Say("postcondition", withBaseCases(S.Relation, Facts));
    }
  }
  // A definition may bring up further functions.
  for (size_t I = 0; I < Words.functions().size(); ++I)
    Words.explain(definitionText(Facts.Functions[Words.functions()[I]], Words));
  Result.Definitions = Words.sentences();
  return Result;
}

} // namespace cardinal
