// Brings a verdict into the terms of the witness formats: positions of tokens,
// and expressions that mean in C what they mean over the integers.

#include "WitnessContent.h"

#include "Inputs.h"
#include "Invariants.h"
#include "Names.h"
#include "Sources.h"

#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <array>
#include <ctime>

using llvm::StringRef;

namespace cardinal {

static std::string specificationOf(const Property &Spec) {
  std::string Error =
      Spec.ErrorFunction.empty() ? "reach_error" : Spec.ErrorFunction;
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
  return llvm::join(Lines, " ");
}

static std::string currentTime() {
  std::time_t Now = std::time(nullptr);
  std::tm Parts{};
  gmtime_r(&Now, &Parts);
  std::array<char, 32> Text{};
  return {Text.data(),
          std::strftime(Text.data(), Text.size(), "%FT%TZ", &Parts)};
}

static StringRef leadingWord(StringRef Text) {
  return Text.take_while([](char C) { return llvm::isAlnum(C) || C == '_'; });
}

static StringRef textAt(Sources &Files, const SourceLoc &Loc) {
  return Files.lineAt(Loc).substr(std::max(Loc.Column, 1U) - 1);
}

/// The length of the word, literal, comment or other character at \p Text.
static size_t tokenLength(StringRef Text) {
  if (Text.starts_with("/*"))
    return std::min(Text.find("*/", 2), Text.size() - 2) + 2;
  if (Text.starts_with("//"))
    return Text.size();
  if (Text[0] != '"' && Text[0] != '\'')
    return std::max<size_t>(leadingWord(Text).size(), 1);
  size_t End = 1;
  while (End < Text.size() && Text[End] != Text[0])
    End += Text[End] == '\\' ? 2 : 1;
  return std::min(End + 1, Text.size());
}

/// Fails if the call is not there to see, as when a macro makes it.
static std::optional<SourceLoc> closingParenthesis(Sources &Files,
                                                   const InputSource &Call) {
  if (leadingWord(textAt(Files, Call.Loc)) != Call.Function)
    return std::nullopt;
  unsigned Depth = 0;
  for (SourceLoc At = Call.Loc; At.Line <= Files.lines(At.File).size();) {
    StringRef Rest = textAt(Files, At);
    if (Rest.empty()) {
      ++At.Line;
      At.Column = 1;
      continue;
    }
    Depth += Rest[0] == '(';
    if (Rest[0] == ')' && --Depth == 0)
      return At;
    At.Column += tokenLength(Rest);
  }
  return std::nullopt;
}

/// The start of the statement or full expression around \p Loc on its line.
static SourceLoc statementStart(Sources &Files, SourceLoc Loc) {
  StringRef Line = Files.lineAt(Loc), Previous;
  size_t Start = 0;
  // For each open parenthesis, whether it belongs to a statement.
  std::vector<bool> Open;
  for (size_t At = 0; At < Line.size() && At + 1 < Loc.Column;) {
    StringRef Token = Line.substr(At, tokenLength(Line.substr(At)));
    At += Token.size();
    bool Ends =
        llvm::is_contained<StringRef>({";", "{", "}", "else", "do"}, Token);
    if (Token == "(") {
      Ends = llvm::is_contained<StringRef>({"if", "for", "while", "switch"},
                                           Previous);
      Open.push_back(Ends);
    } else if (Token == ")" && !Open.empty()) {
      Ends = Open.back();
      Open.pop_back();
    }
    if (Ends ||
        (Token.starts_with("/*") && Line.slice(Start, At).ltrim() == Token))
      Start = At;
    if (!Token.trim().empty())
      Previous = Token;
  }
  if (size_t First = Line.find_first_not_of(" \t", Start); First < Loc.Column)
    Loc.Column = First + 1;
  return Loc;
}

/// C has no negative literals, and none of a signed type past 63 bits.
static std::string constantOf(const Integer &Value) {
  if (Value == -powerOfTwo(63))
    return "(-9223372036854775807LL - 1)";
  return toString(Value) + (Value >= powerOfTwo(63) ? "ULL" : "");
}

static std::vector<WitnessInput> firstInputs(const Counterexample &Run,
                                             Sources &Files) {
  constexpr size_t MostInputs = 1000;
  std::vector<std::optional<SourceLoc>> Closes;
  for (const InputSource &Source : Run.Sources) {
    // What scanf reads is not what it returns.
    bool IsResult = Source.Kind == InputSource::Call && !Source.Floating &&
                    Source.Bits <= 64 &&
                    !StringRef(Source.Function).ends_with("scanf") &&
                    Source.Function != "fgets";
    Closes.push_back(IsResult ? closingParenthesis(Files, Source)
                              : std::nullopt);
  }
  auto IsSeen = [&](const InputSource &Source) {
    return Closes[&Source - Run.Sources.data()].has_value();
  };
  std::vector<WitnessInput> Inputs;
  for (const InputBlock &Block : inputsFrom(Run, IsSeen))
    for (uint64_t Round = 0; Round < Block.Repeats; ++Round)
      for (const InputBlock::Item &Item : Block.Pattern) {
        if (Inputs.size() == MostInputs)
          return Inputs;
        const InputSource &Source = Run.Sources[Item.Source];
        Inputs.push_back({Source.Function, Source.Loc,
                          Closes[Item.Source].value_or(Source.Loc),
                          constantOf(valueInRound(Source, Item, Round))});
      }
  return Inputs;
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

/// The formats place the invariant of a `do` loop before its condition, which
/// is not its cut point, and have no place for that of a `goto` loop.
static bool takesInvariant(Sources &Files, const CutPoint &Point) {
  StringRef Keyword = leadingWord(textAt(Files, Point.Loc));
  return Point.Kind == CutPoint::Loop &&
         (Keyword == "for" || Keyword == "while");
}

static std::vector<WitnessInvariant>
plainInvariants(const Program &P, const Proof &Facts, Sources &Files) {
  std::vector<Terms> Formulas(P.CutPoints.size());
  for (const Fact &F : Facts.Facts)
    Formulas[F.At].push_back(F.Formula);
  // A loop has a cut point for each call of its function.
  std::map<std::tuple<std::string, unsigned, unsigned>,
           std::pair<SourceLoc, std::set<std::string>>>
      Cases;
  Glossary Words(P, Facts);
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const SourceLoc &Loc = P.CutPoints[At].Loc;
    if (!takesInvariant(Files, P.CutPoints[At]))
      continue;
    Names Scope(Words, P, At);
    auto &Entry = Cases[{Loc.File, Loc.Line, Loc.Column}];
    Entry.first = Loc;
    Term Known = conj(withKnownBounds(P, At, Formulas[At]));
    Entry.second.insert(PlainC(Scope).weaken(Scope.rename(Known)));
  }
  std::vector<WitnessInvariant> Result;
  for (const auto &[Loc, Texts] : llvm::make_second_range(Cases)) {
    std::string Any = llvm::join(Texts, ") || (");
    Result.push_back({Loc, Texts.contains("") ? "1"
                           : Texts.size() > 1 ? "(" + Any + ")"
                                              : Any});
  }
  return Result;
}

WitnessContent::WitnessContent(const Report &R)
    : Specification(specificationOf(R.Spec)), CreationTime(currentTime()) {
  Sources Files(R);
  if (const Counterexample *Run = R.counterexample()) {
    Inputs = firstInputs(*Run, Files);
    Target = Run->Kind == CheckKind::UnreachCall
                 ? Run->Loc
                 : statementStart(Files, Run->Loc);
  } else if (R.proof() && R.Prog) {
    Invariants = plainInvariants(*R.Prog, R.proof()->proof(), Files);
  }
}

} // namespace cardinal
