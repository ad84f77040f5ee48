// The obligations of a checked proof as SMT-LIB queries.
//
// They are parted by `(reset)`: cvc5 takes `push` only with an option that Z3
// rejects, and each query can then name the narrowest logic that it fits.

#include "Queries.h"

#include "SolverText.h"

#include "cardinal/Check/InferenceChecker.h"
#include "cardinal/Check/ProofView.h"
#include "cardinal/Check/Prover.h"
#include "cardinal/Program/Inference.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/SmtLib.h"
#include "cardinal/Support/Budget.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

using llvm::ArrayRef;

namespace cardinal {
namespace {

using Premise = Obligation::Premise;
using Premises = std::vector<const Premise *>;

/// A query while it is put together. Its terms have their final symbols.
struct Query {
  void assertThat(const std::string &Comment, Term Formula) {
    Assertions.emplace_back(Comment, Formula);
  }

  /// What the goal is made of, if the title does not say.
  std::vector<std::string> Parts;
  std::vector<std::pair<std::string, Term>> Assertions;
  /// The facts that the assertions apply, as indexes into the writer's
  /// Functions.
  std::set<unsigned> Facts;
};

/// A fact as a function of its variables.
struct FactFunction {
  std::string Name;
  /// What it is and where: "a lemma at copy.c:11:3".
  std::string Origin;
  Terms Parameters;
  Term Body;
};

class QueryWriter {
public:
  QueryWriter(const Program &P, const CheckedProof &Accepted);

  std::string write();

private:
  void defineFact(const Fact &F, const std::string &Role);
  void defineRanges(const Inference &Inferred);
  void writeObligation(const Obligation &Step,
                       ArrayRef<std::string> Parts = {});
  void addPremise(Query &Q, const Premise &Given, Products Reading,
                  bool ApplyFacts);
  bool addGoalAsFact(Query &Q, Term Goal);
  Term applyFact(Query &Q, unsigned Index, const Terms &Args);
  void emit(const std::string &Title, const Query &Q);
  void begin(const std::string &Title, const std::string &Logic);
  void writeLemma(const std::string &Title, Term Lemma);
  void writeBitLaw(unsigned Index);

  const CheckedProof &Accepted;
  ProofView View;
  /// For the facts of the Proof, then for those of its summaries, and from
  /// FirstRange on for the inferred ranges.
  std::vector<FactFunction> Functions;
  unsigned FirstRange = 0;
  /// For a goal, the invariant that it keeps and the transition that it takes.
  llvm::DenseMap<Term, std::pair<unsigned, const Transition *>> Purposes;
  SolverSymbols Symbols;
  llvm::SetVector<Term> Lemmas;
  std::set<unsigned> Laws;
  unsigned Count = 0;
  std::string Text;
};

} // namespace

QueryWriter::QueryWriter(const Program &P, const CheckedProof &Accepted)
    : Accepted(Accepted), View(P) {
  for (const Ghost &G : Accepted.proof().Ghosts)
    View.add(G);
  for (const Summary &S : Accepted.proof().Summaries)
    View.add(S);
  for (const Fact &F : Accepted.proof().Facts)
    defineFact(F, F.IsLemma ? "a lemma " : "");
  for (const SummaryFact &Part : View.summaryFacts()) {
    const std::string &Name =
        P.Procedures[View.proof().Summaries[Part.Summary].Procedure].Name;
    defineFact(
        Part.Stated,
        (Part.Role == SummaryFact::Precondition ? "the precondition of '"
                                                : "the summary of '") +
            Name +
            (Part.Role == SummaryFact::Instance ? "' for the call " : "' "));
  }
  FirstRange = Functions.size();
  if (P.Inferred)
    defineRanges(*P.Inferred);
}

void QueryWriter::defineRanges(const Inference &Inferred) {
  for (auto [Index, Each] : llvm::enumerate(Inferred.Invariants)) {
    Term Body = expandReads(Each.Formula);
    Functions.push_back(
        {"range" + std::to_string(Index + 1),
         "inferred at " + Inferred.Claims.CutPoints[Each.At].Loc.str(),
         variablesOf(Body), Body});
  }
}

void QueryWriter::defineFact(const Fact &F, const std::string &Role) {
  const Program &P = View.program();
  unsigned Index = Functions.size();
  Term Formula = withoutDiff(P, F.Formula), Body = expandReads(Formula);
  Functions.push_back({"fact" + std::to_string(Index + 1),
                       Role + "at " + P.CutPoints[F.At].Loc.str(),
                       variablesOf(Body), Body});
  if (F.IsLemma)
    return;
  for (const Transition *Edge : View.graph().incoming(F.At)) {
    Term Claim = implies(View.enabled(*Edge), View.before(*Edge, Formula));
    Purposes.try_emplace(expandReads(atAnyIndex(Claim)), Index, Edge);
  }
}

static std::string logicOf(ArrayRef<Term> Roots) {
  bool Arrays = false, Functions = false, NonLinear = false;
  for (Term T : collect(Roots, [](Term) { return true; })) {
    // No standard logic has constant arrays.
    if (T.is(Op::Fill))
      return "ALL";
    Arrays |= T.sort().isArray();
    Functions |= T.is(Op::Apply);
    NonLinear |= isNonLinear(T);
  }
  return std::string(Arrays      ? "QF_AUF"
                     : Functions ? "QF_UF"
                                 : "QF_") +
         (NonLinear ? "NIA" : "LIA");
}

void QueryWriter::begin(const std::string &Title, const std::string &Logic) {
  Text += Count == 0 ? "\n" : "(reset)\n\n";
  Text += smtComment(std::to_string(++Count) + ". " + Title);
  Text += "(set-logic " + Logic + ")\n";
}

void QueryWriter::emit(const std::string &Title, const Query &Q) {
  // An applied fact is declared by its definition.
  Terms Roots;
  for (Term Formula : llvm::make_second_range(Q.Assertions)) {
    Term Atom = Formula.is(Op::Not) ? Formula.arg(0) : Formula;
    bool IsFact =
        Atom.name().starts_with("fact") || Atom.name().starts_with("range");
    llvm::append_range(Roots, IsFact ? Atom.args() : ArrayRef(Formula));
  }
  std::string Definitions;
  for (unsigned Index : Q.Facts) {
    const FactFunction &F = Functions[Index];
    Roots.push_back(Symbols.rename(F.Body));
    Definitions += "(define-fun " + F.Name + " " +
                   sortedVariables(Symbols.rename(F.Parameters)) + " Bool\n  " +
                   smtText(Roots.back()) + ")\n";
  }
  begin(Title, logicOf(Roots));
  llvm::raw_string_ostream OS(Text);
  for (const std::string &Part : Q.Parts)
    OS << smtComment("- " + Part);
  printDeclarations(OS, Roots);
  OS << Definitions;
  std::string LastComment;
  for (const auto &[Comment, Formula] : Q.Assertions) {
    if (Comment != std::exchange(LastComment, Comment))
      OS << smtComment(Comment);
    OS << "(assert " << smtText(Formula) << ")\n";
  }
  OS << "(check-sat)\n";
}

Term QueryWriter::applyFact(Query &Q, unsigned Index, const Terms &Args) {
  Q.Facts.insert(Index);
  return cardinal::apply(Functions[Index].Name, Symbols.rename(Args),
                         Sort::boolean());
}

/// Whether a solver's substitution into \p T gives what ours does. Products and
/// bitwise operations are functions to it, while we reorder and expand them.
static bool isPlainFormula(Term T) {
  return !anySubterm(T, [](Term Part) {
    return isBitwise(Part) || mayStayOpen(Part) || Part.is(Op::Fill);
  });
}

void QueryWriter::addPremise(Query &Q, const Premise &Given, Products Reading,
                             bool ApplyFacts) {
  std::string Comment;
  switch (Given.Kind) {
  case Premise::Semantics:
    Comment = "by the program's conditions and types";
    break;
  case Premise::Fact:
  case Premise::Summary:
  case Premise::Range: {
    unsigned Index = Given.Index;
    if (Given.Kind == Premise::Summary)
      Index += Accepted.proof().Facts.size();
    if (Given.Kind == Premise::Range)
      Index += FirstRange;
    const FactFunction &F = Functions[Index];
    Comment = "by " + F.Name;
    Terms Indexes = boundIndexesOf(F.Body), Args;
    if (!ApplyFacts || !isPlainFormula(F.Body) ||
        Indexes.size() != Given.Arguments.size())
      break;
    for (Term Parameter : F.Parameters)
      Args.push_back(substitute(Parameter, Indexes, Given.Arguments));
    if (llvm::all_of(Args, isPlainFormula) &&
        expandReads(substitute(F.Body, F.Parameters, Args)) == Given.Formula)
      return Q.assertThat(Comment, applyFact(Q, Index, Args));
    break;
  }
  case Premise::Definition:
    Comment = "by the definition of " +
              Symbols.function(Accepted.proof().Functions[Given.Index].Name);
    break;
  case Premise::BitLaw:
    Comment = "by bit law " + std::to_string(Given.Index);
    Laws.insert(Given.Index);
    break;
  case Premise::Arithmetic:
    Lemmas.insert(Given.Formula);
    Comment = "by lemma " + std::to_string(llvm::find(Lemmas, Given.Formula) -
                                           Lemmas.begin() + 1);
  }
  Q.assertThat(Comment, Symbols.rename(Given.Formula, Reading));
}

bool QueryWriter::addGoalAsFact(Query &Q, Term Goal) {
  auto Found = Purposes.find(Goal);
  if (Found == Purposes.end())
    return false;
  auto [Index, Edge] = Found->second;
  const FactFunction &F = Functions[Index];
  Term Enabled = expandReads(View.enabled(*Edge));
  Terms Args;
  for (Term Parameter : F.Parameters)
    Args.push_back(atAnyIndex(View.before(*Edge, Parameter)));
  if (!isPlainFormula(Enabled && F.Body) || !llvm::all_of(Args, isPlainFormula))
    return false;
  Q.assertThat("the transition is taken", Symbols.rename(Enabled));
  Q.assertThat("and yet " + F.Name + " fails after it",
               !applyFact(Q, Index, Args));
  return true;
}

/// The premises that refute \p Step in this \p Reading, if they do.
static std::optional<Premises> enoughPremises(const Obligation &Step,
                                              SolverSymbols &Symbols,
                                              Products Reading) {
  Solver S;
  S.limitWork(5000 * WorkPerMs);
  S.add(Symbols.rename(!Step.Goal, Reading));
  Terms Assumed;
  for (const Premise &Given : Step.Premises)
    Assumed.push_back(Symbols.rename(Given.Formula, Reading));
  if (S.check(Assumed) != Answer::Unsat)
    return std::nullopt;
  Terms Core = S.core();
  TermSet Needed(Core.begin(), Core.end());
  Premises Kept;
  for (size_t I = 0; I < Assumed.size(); ++I)
    if (Needed.erase(Assumed[I]))
      Kept.push_back(&Step.Premises[I]);
  return Kept;
}

void QueryWriter::writeObligation(const Obligation &Step,
                                  ArrayRef<std::string> Parts) {
  // Solvers are far surer of linear queries, so products stay open functions
  // wherever the lemmas about them are enough.
  std::optional<Premises> Kept = enoughPremises(Step, Symbols, Products::Open);
  Products Reading = Kept ? Products::Open : Products::Exact;
  if (!Kept)
    Kept = enoughPremises(Step, Symbols, Reading);
  if (!Kept) {
    Kept.emplace();
    for (const Premise &Given : Step.Premises)
      Kept->push_back(&Given);
  }
  auto Key = [](const Premise *A) { return std::tuple(A->Kind, A->Index, A); };
  llvm::sort(*Kept, [&](auto *A, auto *B) { return Key(A) < Key(B); });

  bool Plain = isPlainFormula(Step.Goal) && llvm::all_of(*Kept, [](auto *A) {
                 return isPlainFormula(A->Formula);
               });

  Query Q;
  Q.Parts = Parts;
  for (const Premise *Given : *Kept)
    addPremise(Q, *Given, Reading, Plain);
  if (!Plain || !addGoalAsFact(Q, Step.Goal))
    Q.assertThat("and yet the claim fails",
                 Symbols.rename(!Step.Goal, Reading));
  emit("That " + Step.Title + ".", Q);
}

/// The p and q of a lemma "p >= 0 and q >= 0 imply p * q >= 0".
static std::optional<std::pair<Term, Term>> signLawFactors(Term Lemma) {
  Terms Literals = disjuncts(Lemma), Natural;
  for (Term Literal : Literals)
    if (Literal.is(Op::Le))
      Natural.push_back(Literal.arg(0) - Literal.arg(1) - 1);
  for (Term P : Natural)
    for (Term Q : Natural)
      if (Lemma == implies(ge(P, num(0)) && ge(Q, num(0)), ge(P * Q, num(0))))
        return std::pair(P, Q);
  return std::nullopt;
}

void QueryWriter::writeLemma(const std::string &Title, Term Lemma) {
  std::optional<std::pair<Term, Term>> Factors = signLawFactors(Lemma);
  if (!Factors) {
    Query Q;
    Q.assertThat("", Symbols.rename(!Lemma));
    return emit(Title + ", a truth of arithmetic.", Q);
  }
  // Over the integers, Z3 4.8 does not find the factors of a polynomial.
  Terms Sums{Symbols.rename(Factors->first), Symbols.rename(Factors->second)};
  begin(Title + ": the product of two sums that are not negative is not.",
        "QF_NRA");
  TermMap Names;
  for (Term Sum : Sums) {
    Polynomial Parts(Sum);
    for (const Polynomial::Monomial &M : Parts.monomials())
      for (Term Atom : M.factors()) {
        Term Name = var("x" + std::to_string(Names.size()));
        if (Names.try_emplace(Atom, Name).second)
          Text += "(declare-fun " + Name.str() + " () Real) " +
                  smtComment(smtText(Atom));
      }
  }
  Term P = substitute(Sums[0], Names), Q = substitute(Sums[1], Names);
  Text += "(declare-fun p () Real)\n(declare-fun q () Real)\n"
          "(assert (or (and (<= 0 p) (<= 0 q) (< (* p q) 0))\n"
          "            (distinct (* " +
          P.str() + " " + Q.str() + ") " + (P * Q).str() + ")))\n(check-sat)\n";
}

/// Laws only compare variables, 0, 1, sums of those, and bitwise operations.
static std::string asBitVectors(Term T, const std::string &Width) {
  std::string Head;
  Terms Args = T.args();
  if ((T.is(Op::Le) || T.is(Op::Eq)) && T.arg(0).sort().isInt()) {
    Polynomial Difference = Polynomial::ofAtom(T);
    bool Strict = T.is(Op::Le) && Difference.constant() == 1;
    if (Strict)
      Difference.add(num(1), Integer(-1));
    auto [Left, Right] = Difference.sides();
    Args = {Left, Right};
    Head = T.is(Op::Eq) ? "=" : Strict ? "bvslt" : "bvsle";
  } else if (T.is(Op::Add)) {
    Head = "bvadd";
  } else if (isBitwise(T)) {
    Head = T.is(Op::BitAnd) ? "bvand" : T.is(Op::BitOr) ? "bvor" : "bvxor";
  } else if (T.sort().isBool() && !Args.empty()) {
    Head = T.is(Op::And)  ? "and"
           : T.is(Op::Or) ? "or"
           : T.is(Op::Eq) ? "="
                          : "not";
  } else {
    return T.isNum() ? "(_ bv" + T.str() + " " + Width + ")" : T.str();
  }
  for (Term Arg : Args)
    Head += " " + asBitVectors(Arg, Width);
  return "(" + Head + ")";
}

void QueryWriter::writeBitLaw(unsigned Index) {
  // Wide enough for every value of every integer type, signed or not.
  const std::string Width = "129";
  Term Law = bitLaws()[Index];
  begin("Bit law " + std::to_string(Index) + ".", "QF_BV");
  for (Term Symbol : variablesOf(Law))
    Text += "(declare-fun " + Symbol.str() + " () (_ BitVec " + Width + "))\n";
  Text += "(assert (not " + asBitVectors(Law, Width) + "))\n(check-sat)\n";
}

std::string QueryWriter::write() {
  for (const FactFunction &F : Functions)
    Text += smtComment(F.Name + ", " + F.Origin + ": " +
                       smtText(Symbols.rename(F.Body)));
  for (const Recursion &F : Accepted.proof().Functions) {
    Term Value = ite(le(F.Parameters[0], F.Start), F.Base, F.Step);
    Text += smtComment(smtText(Symbols.rename(F(F.Parameters))) + " is " +
                       smtText(Symbols.rename(Value)));
  }
  for (const Obligation &Step : Accepted.obligations())
    writeObligation(Step);
  for (const CheckedInference::Step &Step : Accepted.inference().Steps)
    writeObligation(Step.Query, Step.Parts);
  for (size_t I = 0; I < Lemmas.size(); ++I)
    writeLemma("Lemma " + std::to_string(I + 1), Lemmas[I]);
  for (unsigned Index : Laws)
    writeBitLaw(Index);
  if (Count == 0) {
    Query Q;
    Q.assertThat("the condition under which one fails", boolean(false));
    emit("That no check fails; each is true as it stands.", Q);
  }
  return Text;
}

std::string proofQueries(const Program &P, const CheckedProof &Accepted) {
  return QueryWriter(P, Accepted).write();
}

} // namespace cardinal
