// Splits a script into tokens, and matches its parentheses.

#include "SExpression.h"

#include "llvm/ADT/StringExtras.h"

namespace cardinal {

/// Terms are walked recursively.
static constexpr size_t DeepestNesting = 20000;

std::string quotedString(llvm::StringRef Text) {
  std::string Result = "\"";
  for (char C : Text)
    Result.append(C == '"' ? 2 : 1, C);
  return Result + '"';
}

std::string Token::spelling() const {
  if (Kind == String)
    return quotedString(Text);
  return Quoted ? "|" + Text + "|" : Text;
}

llvm::Error Token::error(const llvm::Twine &Message) const {
  return llvm::createStringError(llvm::Twine(Line) + ":" + llvm::Twine(Column) +
                                 ": " + Message);
}

std::vector<SExpression> SExpression::items() const {
  std::vector<SExpression> Items;
  for (unsigned I = 1; I < First->Span; I += First[I].Span + 1)
    Items.emplace_back(First[I]);
  return Items;
}

std::string SExpression::str() const {
  std::string Text;
  Token::Kinds Previous = Token::Open;
  for (const Token &Next : tokens()) {
    if (Previous != Token::Open && Next.Kind != Token::Close)
      Text += ' ';
    Text += Next.spelling();
    Previous = Next.Kind;
  }
  return Text;
}

std::optional<char> CommandReader::peek() {
  if (Pending.empty() && !Ended) {
    Pending = Source();
    Ended = Pending.empty();
  }
  return Ended ? std::nullopt : std::optional(Pending.front());
}

char CommandReader::take() {
  char C = Pending.front();
  Pending = Pending.drop_front();
  Line += C == '\n';
  Column = C == '\n' ? 1 : Column + 1;
  return C;
}

void CommandReader::skipBlanks() {
  for (bool InComment = false; std::optional<char> C = peek(); take()) {
    InComment = *C == ';' || (InComment && *C != '\n');
    if (!InComment && !llvm::isSpace(*C))
      return;
  }
}

llvm::Error CommandReader::readQuoted(Token &Result) {
  char Delimiter = take();
  Result.Kind = Delimiter == '"' ? Token::String : Token::Symbol;
  Result.Quoted = true;
  while (peek()) {
    char C = take();
    if (C == '\0' || (C == '\\' && Delimiter == '|'))
      return Result.error("invalid character between quotes");
    // A string holds a quote as two.
    if (C == Delimiter && (C != '"' || peek() != '"'))
      return llvm::Error::success();
    Result.Text += C == Delimiter ? take() : C;
  }
  return Result.error(llvm::Twine("missing closing ") + llvm::Twine(Delimiter));
}

static bool isSymbolCharacter(char C) {
  return llvm::isAlnum(C) || llvm::StringRef("~!@$%^&*_-+=<>.?/").contains(C);
}

llvm::Error CommandReader::readToken(Token &Result) {
  Result.Line = Line;
  Result.Column = Column;
  if (peek() == '"' || peek() == '|')
    return readQuoted(Result);
  char First = take();
  Result.Text = First;
  if (First == '(' || First == ')') {
    Result.Kind = First == '(' ? Token::Open : Token::Close;
    return llvm::Error::success();
  }
  if (First == ':')
    Result.Kind = Token::Keyword;
  else if (llvm::isDigit(First) || First == '#')
    Result.Kind = Token::Number;
  else if (!isSymbolCharacter(First))
    return Result.error("unexpected character 0x" + llvm::toHex(Result.Text));
  while (isSymbolCharacter(peek().value_or(' ')))
    Result.Text += take();

  auto [Whole, Fraction] = llvm::StringRef(Result.Text).split('.');
  if (llvm::isDigit(First) &&
      (!llvm::all_of(Whole, llvm::isDigit) ||
       !llvm::all_of(Fraction, llvm::isDigit) || Result.Text.back() == '.'))
    return Result.error("'" + Result.Text + "' is not a number");
  return llvm::Error::success();
}

llvm::Error CommandReader::skipByteOrderMark() {
  if (peek() == '\xFF' || peek() == '\xFE')
    return Token().error("the script is in UTF-16; save it as UTF-8");
  if (peek() != '\xEF')
    return llvm::Error::success();
  for (char Expected : llvm::StringRef("\xEF\xBB\xBF"))
    if (!peek() || take() != Expected)
      return Token().error("unexpected character 0xEF");
  Column = 1;
  return llvm::Error::success();
}

llvm::Expected<std::vector<Token>> CommandReader::next() {
  if (Line == 1 && Column == 1)
    if (llvm::Error Failure = skipByteOrderMark())
      return Failure;
  std::vector<Token> Tokens;
  std::vector<size_t> Unclosed;
  do {
    skipBlanks();
    if (!peek() && !Tokens.empty())
      return Tokens[Unclosed.back()].error("this '(' is never closed");
    if (!peek())
      break;
    Token &Last = Tokens.emplace_back();
    if (llvm::Error Failure = readToken(Last))
      return Failure;
    if (Last.Kind == Token::Open)
      Unclosed.push_back(Tokens.size() - 1);
    if (Unclosed.empty())
      return Last.error("expected '(' to start a command");
    if (Unclosed.size() > DeepestNesting)
      return Last.error("the term is nested too deeply");
    if (Last.Kind == Token::Close) {
      Last.Span = Tokens.size() - 1 - Unclosed.back();
      Tokens[Unclosed.back()].Span = Last.Span;
      Unclosed.pop_back();
    }
  } while (!Unclosed.empty());
  return Tokens;
}

} // namespace cardinal
