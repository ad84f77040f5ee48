// A Proof as text. Each line defines a term from those on earlier lines, which
// it names by their number, or adds a part to the proof:
//
//   var SORT NAME      num VALUE      apply SORT NAME TERM...
//   fill SORT TERM     OPERATOR TERM...
//   ghost OWNER SYMBOL (FROM VALUE)...
//   function NAME START BASE STEP PARAMETER...
//   invariant AT FORMULA [BASE]       lemma AT FORMULA [BASE]
//   summary PROCEDURE PRECONDITION RELATION
//
// The text is data, not a script for a solver, so reading it has no effects.

#include "cardinal/Check/ProofText.h"

#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using llvm::ArrayRef;
using llvm::StringRef;

namespace cardinal {
namespace {

constexpr StringRef FirstProofLine = "proof 1", LastProofLine = "end";

constexpr std::pair<Op, StringRef> OperatorWords[] = {
    {Op::True, "true"},     {Op::False, "false"}, {Op::Num, "num"},
    {Op::Var, "var"},       {Op::Apply, "apply"}, {Op::Not, "not"},
    {Op::And, "and"},       {Op::Or, "or"},       {Op::Eq, "eq"},
    {Op::Le, "le"},         {Op::Ite, "ite"},     {Op::Add, "add"},
    {Op::Mul, "mul"},       {Op::Div, "div"},     {Op::Mod, "mod"},
    {Op::BitAnd, "bitand"}, {Op::BitOr, "bitor"}, {Op::BitXor, "bitxor"},
    {Op::Select, "select"}, {Op::Store, "store"}, {Op::Fill, "fill"},
    {Op::Len, "len"},       {Op::Diff, "diff"}};

class ProofWriter {
public:
  std::string write(const Proof &P);

private:
  /// Defines \p T if that is still to do, and returns a space and its number.
  std::string refer(Term T);
  void define(Term T);

  std::string Text;
  TermSet Seen;
  llvm::DenseMap<Term, unsigned> Numbers;
};

class ProofReader {
public:
  /// False if the line is ill-formed.
  bool readLine(StringRef Line);

  Proof Result;

private:
  StringRef word();
  unsigned number();
  std::string name();
  Sort sort();
  Term term();
  Terms terms();
  Term readTerm(Op Kind);
  void readPart(StringRef Head);

  StringRef Rest;
  bool Failed = false;
  Terms Defined;
  llvm::DenseMap<Term, unsigned> Depths;
};

} // namespace

/// `i` or `b`, then the number of dimensions.
static std::string sortWord(Sort Type) {
  unsigned Dimensions = Type.dimensions();
  while (Type.isArray())
    Type = Type.element();
  return (Type.isBool()  ? " b"
          : Type.isInt() ? " i"
                         : " ?") +
         std::to_string(Dimensions);
}

static std::string nameWord(StringRef Name) {
  bool IsPlain =
      llvm::all_of(Name, [](char C) { return llvm::isPrint(C) && C != ' '; });
  return IsPlain ? " '" + Name.str() : " #" + llvm::toHex(Name);
}

void ProofWriter::define(Term T) {
  const auto *Word = llvm::find_if(
      OperatorWords, [&](const auto &Entry) { return T.is(Entry.first); });
  Text += Word == std::end(OperatorWords) ? "unsupported" : Word->second;
  if (T.isNum())
    Text += " " + toString(T.value());
  if (T.isVar() || T.is(Op::Apply) || T.is(Op::Fill))
    Text += sortWord(T.sort());
  if (T.isVar() || T.is(Op::Apply))
    Text += nameWord(T.name());
  for (Term Arg : T.args())
    Text += " " + std::to_string(Numbers[Arg]);
  Text += '\n';
  Numbers.try_emplace(T, Numbers.size());
}

std::string ProofWriter::refer(Term T) {
  walk(T, Seen, [&](Term Part) { define(Part); });
  return " " + std::to_string(Numbers[T]);
}

std::string ProofWriter::write(const Proof &P) {
  Text = FirstProofLine.str() + '\n';
  for (const Ghost &G : P.Ghosts) {
    std::string Line = "ghost " + std::to_string(G.Owner) + refer(G.Symbol);
    for (const auto &[From, Value] : G.Values)
      Line += " " + std::to_string(From) + refer(Value);
    Text += Line + '\n';
  }
  for (const Recursion &F : P.Functions) {
    std::string Line = "function" + nameWord(F.Name);
    for (Term Part : {F.Start, F.Base, F.Step})
      Line += refer(Part);
    for (Term Parameter : F.Parameters)
      Line += refer(Parameter);
    Text += Line + '\n';
  }
  for (const Fact &F : P.Facts) {
    std::string Line = F.IsLemma ? "lemma " : "invariant ";
    Line += std::to_string(F.At) + refer(F.Formula);
    if (F.InductionBase.exists())
      Line += refer(F.InductionBase);
    Text += Line + '\n';
  }
  for (const Summary &S : P.Summaries) {
    std::string Line = "summary " + std::to_string(S.Procedure);
    for (Term Part : {S.Precondition, S.Relation})
      Line += refer(Part);
    Text += Line + '\n';
  }
  return Text + LastProofLine.str() + '\n';
}

std::string writeProof(const Proof &P) { return ProofWriter().write(P); }

StringRef ProofReader::word() {
  StringRef Word;
  std::tie(Word, Rest) = Rest.split(' ');
  return Word;
}

unsigned ProofReader::number() {
  unsigned Value = 0;
  Failed |= word().getAsInteger(10, Value);
  return Value;
}

std::string ProofReader::name() {
  StringRef Word = word();
  std::string Name;
  if (Word.consume_front("'"))
    Name = Word.str();
  else
    Failed |= !Word.consume_front("#") || !llvm::tryGetFromHex(Word, Name);
  Failed |= Name.empty();
  return Name;
}

Sort ProofReader::sort() {
  constexpr unsigned MostDimensions = 64;
  StringRef Word = word();
  Sort Type = Word.starts_with("b") ? Sort::boolean() : Sort::integer();
  unsigned Dimensions = 0;
  Failed |= (!Word.consume_front("b") && !Word.consume_front("i")) ||
            Word.getAsInteger(10, Dimensions) || Dimensions > MostDimensions;
  while (!Failed && Dimensions-- > 0)
    Type = Sort::array(Sort::integer(), Type);
  return Type;
}

Term ProofReader::term() {
  unsigned Number = number();
  Failed |= Number >= Defined.size();
  return Failed ? num(0) : Defined[Number];
}

Terms ProofReader::terms() {
  Terms All;
  while (!Failed && !Rest.empty())
    All.push_back(term());
  return All;
}

/// Besides the sorts, this asks that sums and products are already multiplied
/// out, so that a short text cannot stand for a huge polynomial.
static bool fitsOperator(Op Kind, ArrayRef<Term> Args) {
  auto All = [&](size_t Least, size_t Most, Sort Type) {
    return Least <= Args.size() && Args.size() <= Most &&
           llvm::all_of(Args, [&](Term T) { return T.sort() == Type; });
  };
  auto Has = [&](Op Inner) {
    return llvm::any_of(Args, [&](Term T) { return T.is(Inner); });
  };
  auto IsAccess = [&](size_t Count) {
    return Args.size() == Count && Args[0].sort().isArray() &&
           Args[1].sort().isInt();
  };
  switch (Kind) {
  case Op::Not:
    return All(1, 1, Sort::boolean());
  case Op::And:
  case Op::Or:
    return All(2, SIZE_MAX, Sort::boolean());
  case Op::Eq:
    return !Args.empty() && All(2, 2, Args[0].sort());
  case Op::Le:
  case Op::Div:
  case Op::Mod:
    return All(2, 2, Sort::integer());
  case Op::Ite:
    return Args.size() == 3 && Args[0].sort().isBool() &&
           Args[1].sort() == Args[2].sort();
  case Op::Mul:
    return All(2, SIZE_MAX, Sort::integer()) && !Has(Op::Add) && !Has(Op::Mul);
  case Op::Add:
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    return All(2, SIZE_MAX, Sort::integer());
  case Op::Select:
    return IsAccess(2);
  case Op::Store:
    return IsAccess(3) && Args[2].sort() == Args[0].sort().element();
  case Op::Len:
    return Args.size() == 1 && Args[0].sort().isArray();
  case Op::Diff:
    return !Args.empty() && Args[0].sort().isArray() &&
           All(2, 2, Args[0].sort());
  default:
    return Args.empty();
  }
}

/// Null if the rest of the line does not fit \p Kind.
Term ProofReader::readTerm(Op Kind) {
  constexpr size_t MostDigits = 1000;
  if (Kind == Op::Num) {
    StringRef Digits = word();
    std::optional<Integer> Value =
        Digits.size() <= MostDigits ? parseInteger(Digits) : std::nullopt;
    return Value ? num(*Value) : Term();
  }
  if (Kind == Op::Fill) {
    Sort Type = sort();
    Term Value = term();
    return Type.isArray() && Type.element() == Value.sort() ? fill(Type, Value)
                                                            : Term();
  }
  if (Kind == Op::Var || Kind == Op::Apply) {
    Sort Type = sort();
    std::string Name = name();
    Terms Args = terms();
    return !Failed && Args.empty() == (Kind == Op::Var)
               ? cardinal::apply(Name, Args, Type)
               : Term();
  }
  Terms Args = terms();
  return !Failed && fitsOperator(Kind, Args) ? operation(Kind, Args) : Term();
}

void ProofReader::readPart(StringRef Head) {
  if (Head == "ghost") {
    Ghost &G = Result.Ghosts.emplace_back();
    G.Owner = number();
    G.Symbol = term();
    while (!Failed && !Rest.empty()) {
      CutId From = number();
      G.Values.emplace_back(From, term());
      Failed |= G.Values.back().second.sort() != G.Symbol.sort();
    }
  } else if (Head == "function") {
    Recursion &F = Result.Functions.emplace_back();
    F.Name = name();
    for (Term *Part : {&F.Start, &F.Base, &F.Step}) {
      *Part = term();
      Failed |= !Part->sort().isInt();
    }
    F.Parameters = terms();
  } else if (Head == "invariant" || Head == "lemma") {
    Fact &F = Result.Facts.emplace_back();
    F.IsLemma = Head == "lemma";
    F.At = number();
    F.Formula = term();
    Failed |= !F.Formula.sort().isBool();
    if (!Rest.empty()) {
      F.InductionBase = term();
      Failed |= !F.InductionBase.sort().isInt();
    }
  } else if (Head == "summary") {
    Summary &S = Result.Summaries.emplace_back();
    S.Procedure = number();
    for (Term *Part : {&S.Precondition, &S.Relation}) {
      *Part = term();
      Failed |= !Part->sort().isBool();
    }
  } else {
    Failed = true;
  }
}

bool ProofReader::readLine(StringRef Line) {
  // Passes over terms recurse.
  constexpr unsigned Deepest = 2000;
  Rest = Line;
  StringRef Head = word();
  const auto *Word = llvm::find_if(
      OperatorWords, [&](const auto &Entry) { return Entry.second == Head; });
  if (Word == std::end(OperatorWords)) {
    readPart(Head);
    return !Failed && Rest.empty();
  }
  Term T = readTerm(Word->first);
  if (T.isNull())
    return false;
  unsigned Depth = 0;
  for (Term Arg : T.args()) {
    // The builders may put a term of their own between T and its operands.
    for (Term Inner : Depths.contains(Arg) ? ArrayRef(Arg) : Arg.args())
      Depth = std::max(Depth, Depths.lookup(Inner) + 1);
  }
  Depths[T] = Depth;
  Defined.push_back(T);
  return !Failed && Rest.empty() && Depth <= Deepest;
}

llvm::Expected<Proof> readProof(StringRef Text) {
  llvm::SmallVector<StringRef, 0> Lines;
  Text.rtrim('\n').split(Lines, '\n');
  if (Lines.front() != FirstProofLine)
    return llvm::createStringError("the proof does not start with '" +
                                   FirstProofLine + "'");
  if (Lines.back() != LastProofLine)
    return llvm::createStringError("the proof is cut short");
  ProofReader Reader;
  for (size_t I = 1; I + 1 < Lines.size(); ++I)
    if (!Reader.readLine(Lines[I]))
      return llvm::createStringError("line " + llvm::Twine(I + 1) +
                                     " of the proof is ill-formed");
  return std::move(Reader.Result);
}

} // namespace cardinal
