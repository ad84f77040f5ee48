// The tokens of SMT-LIB, with their positions, one command at a time.

#ifndef CARDINAL_LIB_INTERPOLATION_SCRIPT_SEXPRESSION_H
#define CARDINAL_LIB_INTERPOLATION_SCRIPT_SEXPRESSION_H

#include "cardinal/Interpolation/Script.h"

namespace cardinal {

struct Token {
  enum Kinds : uint8_t { Open, Close, Symbol, Keyword, Number, String };

  Kinds Kind = Symbol;
  /// Without the bars of a symbol or the quotes of a string.
  std::string Text;
  unsigned Line = 1, Column = 1;
  /// How many tokens away the matching parenthesis is.
  unsigned Span = 0;
  bool Quoted = false;

  /// As in the script.
  std::string spelling() const;
  /// An error whose message starts with the line and the column.
  llvm::Error error(const llvm::Twine &Message) const;
};

/// An atom or a list, as a view of its tokens.
class SExpression {
public:
  explicit SExpression(const Token &First) : First(&First) {}

  const Token &front() const { return *First; }
  llvm::ArrayRef<Token> tokens() const { return {First, First->Span + 1}; }
  bool isList() const { return First->Kind == Token::Open; }
  bool isSymbol() const { return First->Kind == Token::Symbol; }
  /// Whether this is the symbol or keyword \p Word.
  bool is(llvm::StringRef Word) const {
    return First->Kind != Token::String && First->Text == Word;
  }
  const std::string &text() const { return First->Text; }
  /// None for an atom.
  std::vector<SExpression> items() const;
  std::string str() const;
  llvm::Error error(const llvm::Twine &Message) const {
    return First->error(Message);
  }

private:
  const Token *First;
};

class CommandReader {
public:
  explicit CommandReader(ScriptSource Source) : Source(Source) {}

  /// The tokens of the next command; none at the end of the script.
  llvm::Expected<std::vector<Token>> next();

private:
  std::optional<char> peek();
  char take();
  llvm::Error skipByteOrderMark();
  void skipBlanks();
  llvm::Error readToken(Token &Result);
  llvm::Error readQuoted(Token &Result);

  ScriptSource Source;
  llvm::StringRef Pending;
  bool Ended = false;
  unsigned Line = 1, Column = 1;
};

/// \p Text as an SMT-LIB string.
std::string quotedString(llvm::StringRef Text);

} // namespace cardinal

#endif
