// The colors of reduced terms in an interpolation problem (A, B).

#ifndef CARDINAL_CARD_COLORING_H
#define CARDINAL_CARD_COLORING_H

#include "cardinal/Smt/Traverse.h"

namespace cardinal {

/// The set of sides whose signature a term is over: it is A-local if it is
/// AStrict or Common.
enum class Color : uint8_t { Mixed = 0, AStrict = 1, BStrict = 2, Common = 3 };

inline Color operator&(Color X, Color Y) {
  return Color(unsigned(X) & unsigned(Y));
}
inline Color operator|(Color X, Color Y) {
  return Color(unsigned(X) | unsigned(Y));
}

/// When a diff of two common arrays may be named, and so enter an interpolant.
enum class DiffPolicy : uint8_t {
  /// A problem that needs one is Unknown. TotalArrays implies this.
  Never,
  /// When no instance on either side refutes the model.
  WhenNeeded,
  /// Also in place of a case distinction over the cells that one side writes.
  Early,
};

/// The free variables of \p Roots, and one variable for each free function.
Terms freeSymbolsOf(llvm::ArrayRef<Term> Roots);

class Coloring {
public:
  /// With no sides, as in a satisfiability check, every term is Common.
  Coloring() = default;
  Coloring(llvm::ArrayRef<Term> A, llvm::ArrayRef<Term> B);

  /// Must come before any term over these symbols is asked about.
  void declare(llvm::ArrayRef<Term> Roots, Color Sides);

  Color of(Term T) const;
  /// Of the variable or function at the root of \p T alone.
  Color ofHead(Term T) const;
  bool isCommon(Term T) const { return of(T) == Color::Common; }
  bool isMixed(Term T) const { return of(T) == Color::Mixed; }
  /// Whether one of \p Sides can spell \p T.
  bool fits(Term T, Color Sides) const {
    return (of(T) & Sides) != Color::Mixed;
  }
  bool hasSides() const { return HasSides; }

private:
  bool HasSides = false;
  llvm::DenseMap<Term, Color> Symbols;
  mutable llvm::DenseMap<Term, Color> Cached;
};

} // namespace cardinal

#endif
