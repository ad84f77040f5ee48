// Quantifier-free terms as C expressions that a person would write.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_CPRINTER_H
#define CARDINAL_LIB_REPORT_FINDINGS_CPRINTER_H

#include "Names.h"

namespace cardinal {

/// C's levels, loosest first, with implication below them all.
enum class Precedence : uint8_t {
  Implication,
  Conditional,
  Or,
  And,
  /// All bitwise operators, which always get parentheses.
  Bitwise,
  Comparison,
  Sum,
  Product,
  Unary,
  Primary,
};

struct Phrase {
  std::string Text;
  Precedence Level = Precedence::Primary;

  /// With parentheses if it binds less tightly than \p Needed.
  std::string at(Precedence Needed) const {
    return Level < Needed ? "(" + Text + ")" : Text;
  }
};

/// An inequality solved for one of its terms: X <= Limit, or Limit <= X.
struct Bound {
  bool IsUpper;
  Term Limit;
};
std::optional<Bound> boundOn(Term X, Term Atom);

/// Takes terms that Names::rename has returned.
class CPrinter {
public:
  explicit CPrinter(Names &Scope) : Scope(Scope) {}

  Phrase print(Term T);
  /// Pairs of bounds become chains: `0 <= i < n`.
  Phrase conjunction(Terms Parts);
  /// The parts that are only conditions become the premise of an implication.
  Phrase disjunction(const Terms &Parts);
  /// `< n` or `<= n`.
  std::string upperLimit(Term Limit);

private:
  Phrase compose(Term T);
  Phrase variable(Term Symbol);
  Phrase cell(Term Read);
  Phrase polynomial(Term T);
  Phrase monomial(Term Base, const Integer &Magnitude);
  Phrase comparison(Term Atom, bool Negated);
  Phrase inequality(Term Left, Term Right, const Integer &Gap, bool Mirror);
  Phrase call(const std::string &Function, llvm::ArrayRef<Term> Args);
  Phrase join(llvm::ArrayRef<Term> Parts, llvm::StringRef Operator,
              Precedence Level, Precedence Operands);
  std::optional<std::string> takeChain(Term Subject, Terms &Parts);
  unsigned interest(Term Base) const;
  unsigned weight(Term Formula) const;

  Names &Scope;
  llvm::DenseMap<Term, Phrase> Done;
};

} // namespace cardinal

#endif
