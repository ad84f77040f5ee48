// The input files as tokens, at the lines where they really stand. The
// compiler's positions follow `#line` and the markers of a preprocessed file,
// while those of a witness do not.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_TOKENS_H
#define CARDINAL_LIB_REPORT_FINDINGS_TOKENS_H

#include "Sources.h"

#include <set>

namespace cardinal {

class Tokens {
public:
  explicit Tokens(const Report &R);

  /// The token that starts at the compiler's position \p Loc. A header has
  /// none.
  std::optional<size_t> find(const SourceLoc &Loc);
  llvm::StringRef operator[](size_t At) const { return All[At].Text; }
  /// Where a token stands, in the function of \p Near.
  SourceLoc place(size_t At, const SourceLoc &Near) const;

  /// The same, with its column in characters, as witnesses count them.
  SourceLoc characterPlace(size_t At, const SourceLoc &Near);

  /// That of the first opening parenthesis from \p At on.
  std::optional<size_t> closingParenthesis(size_t At) const;
  /// The first token of the statement or full expression around \p At. In a
  /// declaration that is the initialiser, if there is one.
  size_t statementStart(size_t At) const;

private:
  struct Token {
    llvm::StringRef Text;
    const std::string *File;
    unsigned Line, Column;
  };
  /// A file and a line, as the compiler counts them.
  using PresumedLine = std::pair<std::string, unsigned>;

  void read(const std::string &Path);
  size_t openingBracket(size_t At) const;
  bool opensInitialiser(size_t At) const;
  bool startsDeclaration(size_t At) const;
  size_t initialiserAround(size_t Declaration, size_t At) const;
  bool opensCondition(size_t At) const;

  Sources Files;
  /// Whether some input is IR, whose sources are known by its positions alone.
  bool HasIR = false;
  std::set<std::string> Paths;
  std::vector<Token> All;
  /// The first token of each line.
  std::multimap<PresumedLine, size_t> LineStarts;
};

} // namespace cardinal

#endif
