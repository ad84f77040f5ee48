// Rewrites the tokens of a term for Z3, and finds the place of its errors.

#include "TermText.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Regex.h"

namespace cardinal {

using llvm::StringRef;

/// Each is a parse of the whole term.
static constexpr unsigned MostOverloadAttempts = 256;

std::string sortText(Sort Type) {
  if (Type.isArray())
    return "(Array " + sortText(Type.index()) + " " + sortText(Type.element()) +
           ")";
  return Type.name().empty() ? Type.str() : "|" + Type.name().str() + "|";
}

bool isNegativeNumeral(StringRef Word) {
  static const llvm::Regex Numeral("^-[0-9]+(\\.[0-9]+)?$");
  return Word.starts_with("-") && Numeral.match(Word);
}

/// Z3 would split `-1x` into a number and a symbol.
static std::string spellingForZ3(const Token &Word, bool NumeralsAreReal) {
  StringRef Text = Word.Text;
  if (Word.Kind == Token::Number && NumeralsAreReal && !Text.contains('.'))
    return Word.Text + ".0";
  if (Text.size() > 1 && Text[0] == '-' && !isNegativeNumeral(Text))
    return "|" + Word.Text + "|";
  return Word.spelling();
}

static llvm::Error checkBindings(SExpression Bindings) {
  llvm::StringSet<> Bound;
  for (SExpression Binding : Bindings.items())
    if (std::vector<SExpression> Parts = Binding.items();
        !Parts.empty() && Parts[0].isSymbol() &&
        !Bound.insert(Parts[0].text()).second)
      return Parts[0].error("'" + Parts[0].text() + "' is bound twice");
  return Bound.empty() ? Bindings.error("expected bindings: ((name term) ...)")
                       : llvm::Error::success();
}

/// Refuses the ill-formed lists to which Z3 gives a meaning.
static llvm::Error checkForm(SExpression List) {
  static const llvm::StringSet<> Binary{"<",   "<=", ">",   ">=", "distinct",
                                        "xor", "/",  "div", "=",  "=>"};
  std::vector<SExpression> Items = List.items();
  if (Items.empty() || !Items[0].isSymbol())
    return llvm::Error::success();
  if (Items.size() < 3 && Binary.contains(Items[0].text()))
    return List.error("'" + Items[0].text() + "' takes two or more operands");
  if (Items[0].is("!") &&
      (Items.size() < 3 || Items[2].front().Kind != Token::Keyword))
    return List.error("expected (! term :keyword ...)");
  if (Items[0].is("let") && Items.size() > 1)
    return checkBindings(Items[1]);
  return llvm::Error::success();
}

static bool isOverloadedByResult(const Token &Word) {
  return Word.Kind == Token::Symbol &&
         (Word.Text == "card.undef" || Word.Text == "card.el" ||
          Word.Text == "card.const");
}

void TermText::emit(const Token &Origin, std::string Text) {
  Pieces.emplace_back(&Origin, std::move(Text));
}

llvm::Error TermText::prepare(
    llvm::function_ref<llvm::Expected<Sort>(SExpression)> ReadSort) {
  llvm::ArrayRef<Token> Tokens = Source.tokens();
  for (size_t I = 0; I < Tokens.size(); ++I) {
    const Token &Word = Tokens[I];
    SExpression Here(Word);
    SExpression Head(Here.isList() ? Tokens[I + 1] : Word);
    if (Here.isList() && (Head.is("forall") || Head.is("exists") ||
                          (Head.is("lambda") && Tokens[I + 2].Span > 0)))
      return Word.error("quantifiers and lambdas are not supported");
    if (Word.Kind == Token::String ||
        (Word.Kind == Token::Number && Word.Text[0] == '#'))
      return Word.error("strings and bit-vectors are not supported");
    if (llvm::Error Failure = checkForm(Here))
      return Failure;

    if (Here.isList() && Head.is("as")) {
      std::vector<SExpression> Items = Here.items();
      if (Items.size() != 3 || !Items[1].isSymbol())
        return Word.error("expected (as symbol sort)");
      llvm::Expected<Sort> Type = ReadSort(Items[2]);
      if (!Type)
        return Type.takeError();
      if (Items[1].is("const") && Type->isArray())
        return Word.error("an array with one value at every index is not "
                          "contiguous; use card.const");
      if (Items[1].is("card.undef") || Items[1].is("card.el"))
        ElementSorts.push_back(*Type);
      emit(Word, "(as " + Items[1].str() + " " + sortText(*Type) + ")");
      I += Word.Span;
      continue;
    }
    if (isOverloadedByResult(Word))
      Overloads.push_back({&Word});
    emit(Word, spellingForZ3(Word, NumeralsAreReal));
  }
  return llvm::Error::success();
}

static std::string declareCardSymbols(llvm::ArrayRef<Sort> ArraySorts,
                                      std::vector<Sort> ElementSorts) {
  std::string Text;
  auto Declare = [&](const char *Name, const std::string &Domain, Sort Result) {
    Text += ("(declare-fun card." + llvm::Twine(Name) + " (" + Domain + ") " +
             sortText(Result) + ")")
                .str();
  };
  for (Sort Type : ArraySorts) {
    Declare("len", sortText(Type), Type.index());
    Declare("diff", sortText(Type) + " " + sortText(Type), Type.index());
    Declare("const", sortText(Type.index()), Type);
    ElementSorts.push_back(Type.element());
  }
  for (auto Type = ElementSorts.begin(); Type != ElementSorts.end(); ++Type)
    if (std::find(ElementSorts.begin(), Type, *Type) == Type)
      for (const char *Name : {"undef", "el"})
        Declare(Name, "", *Type);
  return Text;
}

std::string TermText::render(llvm::ArrayRef<Sort> ArraySorts) const {
  std::string Text;
  auto Next = Overloads.begin();
  for (const auto &[Word, Piece] : Pieces) {
    if (Next != Overloads.end() && Next->Word == Word) {
      Sort Type = ArraySorts[Next++->Choice];
      Text += "(as " + Piece + " " +
              sortText(Word->Text == "card.const" ? Type : Type.element()) +
              ")";
    } else {
      Text += Piece;
    }
    Text += '\n';
  }
  return Text;
}

SExpression TermText::blame(const ParsedTerm &Failure) const {
  size_t Line = 0;
  for (const auto &[Word, Piece] : Pieces) {
    Line += 1 + StringRef(Piece).count('\n');
    if (Failure.Line ? Line >= Failure.Line : Word->Text == Failure.Unsupported)
      return SExpression(Word->Kind == Token::Close ? *(Word - Word->Span)
                                                    : *Word);
  }
  return Source;
}

/// Counts through the sorts of the overloads that are operands of \p Within, or
/// failing those, of all that are inside it.
bool TermText::tryOtherSorts(SExpression Within, size_t Choices) {
  std::vector<SExpression> Operands = Within.items();
  std::vector<Overload *> Direct, Inside;
  for (Overload &Use : Overloads) {
    if (Use.Word < Within.tokens().begin() || Use.Word >= Within.tokens().end())
      continue;
    Inside.push_back(&Use);
    const Token *Start = Use.Word - (Use.Word->Text == "card.const");
    if (llvm::any_of(Operands,
                     [&](SExpression S) { return &S.front() == Start; }))
      Direct.push_back(&Use);
  }
  for (Overload *Use : Direct.empty() ? Inside : Direct) {
    Use->Choice = (Use->Choice + 1) % Choices;
    if (Use->Choice != 0)
      return true;
  }
  return false;
}

/// Returns the failure that came furthest, if no choice of sorts succeeds.
ParsedTerm TermText::resolveOverloads(StringRef Declarations,
                                      llvm::ArrayRef<Sort> ArraySorts,
                                      bool Coerce) {
  for (Overload &Use : Overloads)
    Use.Choice = 0;
  ParsedTerm Furthest;
  for (unsigned Attempt = 0; Attempt < MostOverloadAttempts; ++Attempt) {
    ParsedTerm Result = parseTerm(Declarations, render(ArraySorts), Coerce);
    if (Result.Line == 0)
      return Result;
    if (Result.Line > Furthest.Line)
      Furthest = Result;
    if (!tryOtherSorts(blame(Result), ArraySorts.size()))
      break;
  }
  return Furthest;
}

llvm::Expected<Term> TermText::parse(std::string Declarations,
                                     std::vector<Sort> ArraySorts) {
  // Where several sorts fit, integers are meant, as when terms are printed.
  if (ArraySorts.empty() || llvm::is_contained(ArraySorts, Sort::intArray(1))) {
    llvm::erase(ArraySorts, Sort::intArray(1));
    ArraySorts.insert(ArraySorts.begin(), Sort::intArray(1));
  }
  Declarations += declareCardSymbols(ArraySorts, ElementSorts);
  // Z3's coercions would let the first overload fit, so they come second.
  ParsedTerm Result = resolveOverloads(Declarations, ArraySorts, false);
  if (StringRef(Result.Message).contains("Int") &&
      (StringRef(Result.Message).contains("Real") ||
       StringRef(Result.Message).contains("card.const")))
    if (ParsedTerm Coerced = resolveOverloads(Declarations, ArraySorts, true);
        Coerced.Line == 0 || Coerced.Line >= Result.Line)
      Result = std::move(Coerced);
  if (Result.Value.exists())
    return Result.Value;
  if (Result.Unsupported == "to_real" || Result.Unsupported == "to_int")
    Result.Message = "a term must not mix integers and reals";
  return blame(Result).error(Result.Message);
}

} // namespace cardinal
