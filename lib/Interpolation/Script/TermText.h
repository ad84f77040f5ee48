// Hands one term of a script to Z3.
//
// Z3 gets each token on a line of its own, so that the line of an error names
// the token. CARD's symbols are declared at every array sort of the script.

#ifndef CARDINAL_LIB_INTERPOLATION_SCRIPT_TERMTEXT_H
#define CARDINAL_LIB_INTERPOLATION_SCRIPT_TERMTEXT_H

#include "SExpression.h"
#include "cardinal/Smt/TermParser.h"

namespace cardinal {

/// In SMT-LIB, with names as the script has them.
std::string sortText(Sort Type);

/// SMT-LIB takes `-1` for a symbol. Z3 reads a number, and scripts rely on it.
bool isNegativeNumeral(llvm::StringRef Word);

class TermText {
public:
  TermText(SExpression Source, bool NumeralsAreReal)
      : Source(Source), NumeralsAreReal(NumeralsAreReal) {}

  /// Reads the sorts that follow `as`, and refuses what is not supported, or
  /// is ill-formed though Z3 would take it.
  llvm::Error
  prepare(llvm::function_ref<llvm::Expected<Sort>(SExpression)> ReadSort);
  llvm::Expected<Term> parse(std::string Declarations,
                             std::vector<Sort> ArraySorts);

private:
  /// A `card.undef`, `card.el` or `card.const` whose sort is not given.
  struct Overload {
    const Token *Word;
    size_t Choice = 0;
  };

  void emit(const Token &Origin, std::string Text);
  std::string render(llvm::ArrayRef<Sort> ArraySorts) const;
  ParsedTerm resolveOverloads(llvm::StringRef Declarations,
                              llvm::ArrayRef<Sort> ArraySorts, bool Coerce);
  bool tryOtherSorts(SExpression Within, size_t Choices);
  SExpression blame(const ParsedTerm &Failure) const;

  SExpression Source;
  bool NumeralsAreReal;
  /// What Z3 gets for a token.
  std::vector<std::pair<const Token *, std::string>> Pieces;
  std::vector<Overload> Overloads;
  /// The sorts that `as` gives to `card.undef` and `card.el`.
  std::vector<Sort> ElementSorts;
};

} // namespace cardinal

#endif
