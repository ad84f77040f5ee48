// Reads a hint: a C expression over mathematical integers, with chains of
// comparisons, `==>` and universal quantifiers. docs/evidence.md has the
// syntax.

#include "cardinal/Hints/Hints.h"

#include "HintScope.h"

#include "cardinal/Hints/Clauses.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using llvm::StringRef;

namespace cardinal {
namespace {

constexpr size_t LongestHint = 8192;
constexpr unsigned DeepestHint = 100, MostHintIndexes = 32;

class HintParser {
public:
  HintParser(StringRef Text, const CutPoint &Point)
      : Text(Text), Scope(Point, Fault) {
    advance();
  }

  Term sentence();

  HintFault Fault;

private:
  void advance();
  bool accept(StringRef Wanted);
  void expect(StringRef Wanted);
  Operand fail(const llvm::Twine &Message);
  StringRef following() const;

  Operand implication();
  Operand conditional();
  Operand binary(unsigned Level);
  Operand comparisons();
  Operand unary();
  Operand prefixed();
  Operand postfix();
  Operand primary();
  Operand number();
  Operand character();
  Operand call(StringRef Function, size_t Where);
  Operand quantifier(size_t Where);
  Term range(Term Index);

  StringRef Text, Token;
  size_t Position = 0;
  unsigned Depth = 0, IndexCount = 0;
  HintScope Scope;
  /// The quantified variables in scope, innermost last.
  std::vector<std::pair<StringRef, Term>> Indexes;
};

} // namespace

static StringRef firstToken(StringRef Rest) {
  if (Rest.empty())
    return Rest;
  if (isNameCharacter(Rest[0]) || Rest[0] == '\\')
    return Rest.take_front(1 + leadingWord(Rest.substr(1)).size());
  if (Rest[0] == '\'')
    return Rest.take_front(std::min(Rest.find('\'', 2), Rest.size()) + 1);
  for (StringRef Operator :
       {"==>", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "->"})
    if (Rest.starts_with(Operator))
      return Rest.take_front(Operator.size());
  return Rest.take_front(1);
}

/// After a fault every token is the end, so that all rules return.
void HintParser::advance() {
  StringRef Rest = Text.substr(Position + Token.size()).ltrim();
  Position = Fault.found() ? Text.size() : Text.size() - Rest.size();
  Token = firstToken(Text.substr(Position));
}

StringRef HintParser::following() const {
  return firstToken(Text.substr(Position + Token.size()).ltrim());
}

bool HintParser::accept(StringRef Wanted) {
  if (Fault.found() || Token != Wanted)
    return false;
  advance();
  return true;
}

Operand HintParser::fail(const llvm::Twine &Message) {
  return Fault.raise(Position, Message);
}

void HintParser::expect(StringRef Wanted) {
  if (!accept(Wanted))
    fail("expected '" + Wanted + "'");
}

Term HintParser::sentence() {
  if (Text.size() > LongestHint)
    fail("it is longer than " + llvm::Twine(LongestHint) + " characters");
  Terms Parts{Scope.claim(implication())};
  while (accept(",")) {
    accept("and");
    Parts.push_back(Scope.claim(implication()));
  }
  if (Token == "=")
    fail("a comparison is written '=='");
  if (!Token.empty())
    fail("expected an operator or the end");
  return conj(Parts);
}

Operand HintParser::implication() {
  Operand Last = conditional();
  size_t Where = Last.Where;
  Terms Premises;
  while (accept("==>")) {
    Premises.push_back(Scope.condition(Last));
    Last = conditional();
  }
  return Premises.empty()
             ? Last
             : Operand(implies(conj(Premises), Scope.claim(Last)), Where)
                   .quantifiedAs(Last);
}

Operand HintParser::conditional() {
  Operand Test = binary(0);
  if (!accept("?"))
    return Test;
  ++Depth;
  Operand Then = implication();
  expect(":");
  Operand Else = conditional();
  --Depth;
  return Scope.choose(Test, Then, Else);
}

Operand HintParser::binary(unsigned Level) {
  // Loosest first, as in C; the empty row is that of the comparisons.
  static constexpr StringRef Levels[][3] = {
      {"||"}, {"&&"},       {"|"},      {"^"},          {"&"},
      {},     {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}};
  if (Level == std::size(Levels))
    return unary();
  if (Levels[Level][0].empty())
    return comparisons();
  Operand Left = binary(Level + 1);
  while (!Token.empty() && llvm::is_contained(Levels[Level], Token)) {
    StringRef Operator = Token;
    advance();
    Left = Scope.combine(Left, Operator, binary(Level + 1));
  }
  return Left;
}

Operand HintParser::comparisons() {
  constexpr unsigned Shifts = 6;
  constexpr StringRef Relations[] = {"==", "!=", "<", "<=", ">", ">="};
  Operand Left = binary(Shifts);
  size_t Where = Left.Where;
  Terms Links;
  while (llvm::is_contained(Relations, Token)) {
    StringRef Relation = Token;
    advance();
    Operand Right = binary(Shifts);
    Links.push_back(Scope.compare(Left, Relation, Right));
    Left = Right;
  }
  return Links.empty() ? Left : Operand(conj(Links), Where);
}

/// Every cycle of the grammar passes through here.
Operand HintParser::unary() {
  if (Depth >= DeepestHint)
    return fail("it is nested more than " + llvm::Twine(DeepestHint) + " deep");
  ++Depth;
  Operand Result = prefixed();
  --Depth;
  return Result;
}

Operand HintParser::prefixed() {
  size_t Where = Position;
  if (accept("!"))
    return {!Scope.condition(unary()), Where};
  if (accept("-"))
    return {-Scope.integer(unary()), Where};
  if (accept("+"))
    return {Scope.integer(unary()), Where};
  if (accept("~"))
    return {-Scope.integer(unary()) - 1, Where};
  if (accept("*"))
    return Scope.element(unary(), num(0));
  return postfix();
}

Operand HintParser::postfix() {
  Operand Result = primary();
  while (true) {
    if (accept("[")) {
      Result = Scope.element(Result, Scope.integer(implication()));
      expect("]");
      continue;
    }
    if (accept("->"))
      Result = Scope.element(Result, num(0));
    else if (!accept("."))
      return Result;
    if (!isIdentifier(Token))
      return fail("expected the name of a field");
    Result = Scope.field(Result, Token);
    advance();
  }
}

Operand HintParser::primary() {
  size_t Where = Position;
  if (accept("(")) {
    Operand Inner = implication();
    expect(")");
    return Inner;
  }
  if (accept("forall") || accept("\\forall"))
    return quantifier(Where);
  if (accept("for")) {
    expect("all");
    return quantifier(Where);
  }
  if (!Token.empty() && llvm::isDigit(Token[0]))
    return number();
  if (Token.starts_with("'"))
    return character();
  if (Token.ltrim('\\') == "exists" && !Scope.knows(Token))
    return fail("'exists' is not supported; name the index that has the "
                "property");
  if (!isIdentifier(Token))
    return fail("expected an expression");

  StringRef Name = Token;
  advance();
  if (accept("("))
    return call(Name, Where);
  for (const auto &[Bound, Index] : llvm::reverse(Indexes))
    if (Bound == Name)
      return {Index, Where};
  return Scope.lookUp(Name, Where);
}

Operand HintParser::number() {
  constexpr size_t MostDigits = 80;
  llvm::APInt Value;
  if (Token.size() > MostDigits || Token.rtrim("uUlL").getAsInteger(0, Value))
    return fail("'" + Token + "' is not an integer constant");
  Operand Result(num(toInteger(Value, /*Signed=*/false)), Position);
  advance();
  return Result;
}

Operand HintParser::character() {
  constexpr StringRef Escapes = "0abtnvfr";
  StringRef Inner = Token.drop_front().drop_back(Token.size() > 1 ? 1 : 0);
  bool IsEscape = Inner.consume_front("\\");
  if (Inner.size() != 1 || !Token.ends_with("'") || !llvm::isPrint(Inner[0]) ||
      (IsEscape && llvm::isAlnum(Inner[0]) && !Escapes.contains(Inner[0])))
    return fail("write this character as a number");
  int64_t Code = static_cast<unsigned char>(Inner[0]);
  if (IsEscape && Escapes.contains(Inner[0]))
    Code = Inner[0] == '0' ? 0 : '\a' - 1 + int64_t(Escapes.find(Inner[0]));
  Operand Result(num(Code), Position);
  advance();
  return Result;
}

Operand HintParser::call(StringRef Function, size_t Where) {
  if (Function != "diff" && Function != "min" && Function != "max")
    return Fault.raise(Where, "a hint cannot call '" + Function +
                                  "'; its functions are min, max and diff");
  Operand First = implication();
  expect(",");
  Operand Second = implication();
  expect(")");
  if (Function == "diff")
    return Scope.lastDifference(First, Second);
  Term A = Scope.integer(First), B = Scope.integer(Second);
  return {ite(Function == "min" ? le(A, B) : le(B, A), A, B), Where};
}

/// What follows a quantified variable, as a formula on \p Index. Null if there
/// is no range.
Term HintParser::range(Term Index) {
  if (accept("in")) {
    bool OpenLow = accept("(");
    if (!OpenLow)
      expect("[");
    Term Low = Scope.integer(conditional());
    expect(",");
    Term High = Scope.integer(conditional());
    bool ClosedHigh = accept("]");
    if (!ClosedHigh)
      expect(")");
    return within(Index, OpenLow ? Low + 1 : Low, ClosedHigh ? High + 1 : High);
  }
  for (StringRef Relation : {"<", "<=", ">", ">="})
    if (accept(Relation))
      return Scope.compare({Index, Position}, Relation, binary(0));
  return {};
}

Operand HintParser::quantifier(size_t Where) {
  size_t Outer = Indexes.size();
  Terms Guards, Waiting;
  do {
    // A type, as in ACSL's `\forall integer k;`, says nothing here.
    if (llvm::is_contained<StringRef>({"int", "integer", "size_t"}, Token) &&
        following() != "in")
      advance();
    if (!isIdentifier(Token))
      return fail("expected the name of a quantified variable");
    if (IndexCount == MostHintIndexes)
      return fail("it has more than " + llvm::Twine(MostHintIndexes) +
                  " quantified variables");
    StringRef Name = Token;
    advance();
    Term Index = boundIndex(IndexCount++);
    Waiting.push_back(Index);
    // In `k, l in [0, n)` the range is that of both.
    if (Term Guard = range(Index); Guard.exists())
      for (Term Other : std::exchange(Waiting, {}))
        Guards.push_back(substitute(Guard, Index, Other));
    Indexes.emplace_back(Name, Index);
  } while (accept(","));
  if (!accept(";"))
    expect(":");
  Operand Result(implies(conj(Guards), Scope.claim(implication())), Where);
  Result.Quantified = true;
  Indexes.resize(Outer);
  return Result;
}

static llvm::Error hintError(const Hint &Suggestion, const HintFault &Fault) {
  auto [Line, Indent] = excerpt(Suggestion.Text, Fault.Where);
  return llvm::createStringError(oneLine(Suggestion.Loc.str()) +
                                 ": error: bad invariant hint, at character " +
                                 llvm::Twine(Fault.Where + 1) + ": " +
                                 oneLine(Fault.Message) + "\n    " + Line +
                                 "\n    " + std::string(Indent, ' ') + "^");
}

llvm::Expected<std::vector<Fact>> parseHint(const Program &P, CutId At,
                                            const Hint &Suggestion) {
  HintParser Parser(Suggestion.Text, P.CutPoints[At]);
  Term Formula = Parser.sentence();
  if (Parser.Fault.found())
    return hintError(Suggestion, Parser.Fault);
  std::vector<Fact> Facts;
  for (Term Clause : numberedClauses(Formula))
    Facts.push_back({At, Clause, /*IsLemma=*/false, {}});
  return Facts;
}

llvm::Expected<std::vector<Fact>> parseHints(const Program &P) {
  std::vector<Fact> All;
  for (CutId At = 0; At < P.CutPoints.size(); ++At)
    for (const Hint &Suggestion : P.CutPoints[At].Hints) {
      llvm::Expected<std::vector<Fact>> Facts = parseHint(P, At, Suggestion);
      if (!Facts)
        return Facts.takeError();
      llvm::append_range(All, *Facts);
    }
  return All;
}

} // namespace cardinal
