// Brings a verdict into the terms of the witness formats: positions of tokens,
// and expressions that mean in C what they mean over the integers.

#include "WitnessContent.h"

#include "../Findings/CallPaths.h"
#include "../Findings/Inputs.h"
#include "../Findings/Invariants.h"
#include "../Findings/Names.h"
#include "../Findings/Tokens.h"

#include "cardinal/Libc/Libc.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <array>
#include <ctime>

using llvm::StringRef;

namespace cardinal {

static std::vector<std::string> specificationOf(const Property &Spec) {
  std::string Error = Spec.ErrorFunction.empty()
                          ? VerifierErrorFunctions[0].str()
                          : Spec.ErrorFunction;
  std::vector<std::string> Lines;
  auto Add = [&](CheckKind Kind, const std::string &Formula) {
    if (Spec.covers(Kind))
      Lines.push_back("CHECK( init(" + Spec.Entry + "()), LTL(G " + Formula +
                      ") )");
  };
  Add(CheckKind::UnreachCall, "! call(" + Error + "())");
  for (CheckKind Kind : {CheckKind::ValidFree, CheckKind::ValidDeref,
                         CheckKind::ValidMemtrack, CheckKind::ValidMemcleanup})
    Add(Kind, nameOf(Kind).str());
  Add(CheckKind::NoOverflow, "! overflow");
  return Lines;
}

static std::string currentTime() {
  std::time_t Now = std::time(nullptr);
  std::tm Parts{};
  gmtime_r(&Now, &Parts);
  std::array<char, 32> Text{};
  return {Text.data(),
          std::strftime(Text.data(), Text.size(), "%FT%TZ", &Parts)};
}

/// C has no negative literals, and none of a signed type past 63 bits.
static std::string constantOf(const Integer &Value) {
  if (Value == -powerOfTwo(63))
    return "(-9223372036854775807LL - 1)";
  return toString(Value) + (Value >= powerOfTwo(63) ? "ULL" : "");
}

/// Fails if the call is not there to see, as when a macro makes it.
static std::optional<WitnessInput> callOf(const InputSource &Source,
                                          Tokens &Text) {
  // What a function such as scanf reads is not what it returns.
  const libc::LibraryFunction *Known = libc::findFunction(Source.Function);
  if (Source.Kind != InputSource::Call || Source.Role != InputSource::Plain ||
      Source.Floating || Source.Bits > 64 ||
      (Known && Known->Replay && !Known->has(libc::ReturnsInput)))
    return std::nullopt;
  std::optional<size_t> Name = Text.find(Source.Loc);
  if (!Name || Text[*Name] != Source.Function)
    return std::nullopt;
  std::optional<size_t> Close = Text.closingParenthesis(*Name);
  if (!Close)
    return std::nullopt;
  return WitnessInput{Source.Function, Text.characterPlace(*Name, Source.Loc),
                      Text.characterPlace(*Close, Source.Loc), ""};
}

static std::vector<WitnessInput> firstInputs(const Counterexample &Run,
                                             Tokens &Text) {
  constexpr size_t MostInputs = 1000;
  std::map<const InputSource *, WitnessInput> Calls;
  for (const InputSource &Source : Run.Sources)
    if (std::optional<WitnessInput> Call = callOf(Source, Text))
      Calls[&Source] = *Call;
  auto IsSeen = [&](const InputSource &S) { return Calls.contains(&S); };
  std::vector<WitnessInput> Inputs;
  for (const InputBlock &Block : inputsFrom(Run, IsSeen))
    for (uint64_t Round = 0; Round < Block.Repeats; ++Round)
      for (const InputBlock::Item &Item : Block.Pattern) {
        if (Inputs.size() == MostInputs)
          return Inputs;
        const InputSource &Source = Run.Sources[Item.Source];
        Inputs.emplace_back(Calls[&Source]).Value =
            constantOf(valueInRound(Source, Item, Round));
      }
  return Inputs;
}

/// Validators look for the statement that calls the error function. But a
/// witness can point only into the input files, so a failure in a header is
/// placed at the call that leads there.
static SourceLoc targetOf(const Report &R, const Counterexample &Run,
                          Tokens &Text) {
  std::vector<SourceLoc> Stack;
  if (Run.Kind == CheckKind::UnreachCall)
    Stack = callsBehind(R, Run.Loc);
  Stack.push_back(Run.Loc);
  llvm::append_range(Stack, Run.Callers);
  for (const SourceLoc &Loc : Stack)
    if (std::optional<size_t> At = Text.find(Loc))
      return Text.characterPlace(Text.statementStart(*At), Loc);
  return Run.Loc;
}

namespace {

/// Writes the part of a formula that speaks of integer variables in scope.
class PlainC {
public:
  explicit PlainC(const Names &Scope) : Scope(Scope) {}

  /// An expression that \p Formula implies; empty for `1`.
  std::string weaken(Term Formula) const;

private:
  std::string atom(Term Atom, bool Negated) const;
  std::string side(Term Sum, bool Widen) const;
  /// A bound on the magnitude of all that is computed in \p Sum.
  std::optional<Integer> magnitude(const Polynomial &Sum) const;

  const Names &Scope;
};

} // namespace

std::optional<Integer> PlainC::magnitude(const Polynomial &Sum) const {
  Integer Total = abs(Sum.constant());
  for (const Polynomial::Monomial &M : Sum.monomials()) {
    Integer Product = abs(M.Coefficient);
    for (Term Factor : M.factors()) {
      const Spelling *Name = Scope.find(Factor);
      if (!Name || !Name->InScope || !Name->Base.empty() || !Name->Values)
        return std::nullopt;
      Product *= std::max(-Name->Values->Low - 1, Name->Values->High) + 1;
    }
    Total += Product;
  }
  return Total;
}

std::string PlainC::side(Term Sum, bool Widen) const {
  Polynomial Parts(Sum);
  std::vector<std::string> Summands;
  for (const Polynomial::Monomial &M : Parts.monomials()) {
    std::vector<std::string> Factors;
    if (M.Coefficient != 1)
      Factors.push_back(toString(M.Coefficient));
    for (Term Factor : M.factors())
      Factors.push_back((Widen ? "(long long)" : "") +
                        Scope.find(Factor)->Text);
    Summands.push_back(llvm::join(Factors, " * "));
  }
  if (Summands.empty() || Parts.constant() != 0)
    Summands.push_back(toString(Parts.constant()));
  return llvm::join(Summands, " + ");
}

std::string PlainC::atom(Term Atom, bool Negated) const {
  if (!(Atom.is(Op::Le) || Atom.is(Op::Eq)) || !Atom.arg(0).sort().isInt())
    return "";
  Polynomial Difference = Polynomial::ofAtom(Atom);
  if (!magnitude(Difference))
    return "";
  bool Strict = Atom.is(Op::Le) && Difference.constant() == 1;
  if (Strict)
    Difference.add(num(1), Integer(-1));
  auto [Left, Right] = Difference.sides();

  // C compares two variables, or one and a number, exactly unless it has to
  // convert one that is negative.
  auto IsNatural = [&](Term T) {
    return T.isNum() || Scope.find(T)->Values.value_or(Range()).Low >= 0;
  };
  bool Exact =
      (Left.isVar() || Left.isNum()) && (Right.isVar() || Right.isNum()) &&
      (Left.isNum() || Right.isNum() || IsNatural(Left) == IsNatural(Right));
  Integer Limit = powerOfTwo(63);
  if (abs(Difference.constant()) >= Limit ||
      (!Exact && magnitude(Difference) >= Limit))
    return "";
  const char *Relation = Strict            ? " < "
                         : Atom.is(Op::Le) ? " <= "
                         : Negated         ? " != "
                                           : " == ";
  return side(Left, !Exact) + Relation + side(Right, !Exact);
}

std::string PlainC::weaken(Term Formula) const {
  if (Formula.isFalse())
    return "0";
  if (Formula.is(Op::Not))
    return atom(Formula.arg(0), /*Negated=*/true);
  if (!Formula.is(Op::And) && !Formula.is(Op::Or))
    return atom(Formula, /*Negated=*/false);
  std::vector<std::string> Parts;
  for (Term Part : Formula.args()) {
    std::string Text = weaken(Part);
    if (Text.empty() && Formula.is(Op::Or))
      return "";
    if (!Text.empty())
      Parts.push_back(Part.is(Op::And) || Part.is(Op::Or) ? "(" + Text + ")"
                                                          : Text);
  }
  return llvm::join(Parts, Formula.is(Op::And) ? " && " : " || ");
}

static std::string anyOf(const std::vector<std::string> &Cases) {
  std::set<std::string> Distinct(Cases.begin(), Cases.end());
  if (Distinct.contains(""))
    return "1";
  std::string Text = llvm::join(Distinct, ") || (");
  return Distinct.size() > 1 ? "(" + Text + ")" : Text;
}

static std::vector<WitnessInvariant>
plainInvariants(const Report &R, const Proof &Facts, Tokens &Text) {
  const Program &P = *R.Prog;
  std::vector<Terms> Formulas(P.CutPoints.size());
  for (const Fact &F : Facts.Facts)
    Formulas[F.At].push_back(F.Formula);
  // By its keyword: a loop, and an expression for each of its cut points.
  std::map<size_t, std::pair<SourceLoc, std::vector<std::string>>> Loops;
  Glossary Words(P, Facts);
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const CutPoint &Point = P.CutPoints[At];
    // The formats place the invariant of a `do` loop before its condition,
    // which is not its cut point, and have no place for that of a `goto` loop.
    std::optional<size_t> Keyword = Text.find(Point.Loc);
    if (Point.Kind != CutPoint::Loop || !Keyword ||
        (Text[*Keyword] != "for" && Text[*Keyword] != "while"))
      continue;
    Names Scope(Words, P, At);
    auto &[Loc, Cases] = Loops[*Keyword];
    Loc = Text.characterPlace(*Keyword, Point.Loc);
    Term Known = conj(withKnownBounds(P, At, Formulas[At]));
    Cases.push_back(PlainC(Scope).weaken(Scope.rename(Known)));
  }
  // A call in which the loop never repeats has no cut point for it, and nothing
  // is known of its head there.
  CallPaths Calls(R);
  std::vector<WitnessInvariant> Result;
  for (const auto &[Loc, Cases] : llvm::make_second_range(Loops))
    Result.push_back(
        {Loc, Cases.size() == Calls.to(Loc.Function) ? anyOf(Cases) : "1"});
  return Result;
}

WitnessContent::WitnessContent(const Report &R)
    : Specification(specificationOf(R.Spec)), CreationTime(currentTime()) {
  Tokens Text(R);
  if (const Counterexample *Run = R.counterexample()) {
    Inputs = firstInputs(*Run, Text);
    Target = targetOf(R, *Run, Text);
  } else if (R.proof() && R.Prog) {
    Invariants = plainInvariants(R, R.proof()->proof(), Text);
  }
}

} // namespace cardinal
