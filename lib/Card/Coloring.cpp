// Computes colors from the symbols of the two sides.

#include "cardinal/Card/Coloring.h"

#include "cardinal/Card/Reduction.h"

namespace cardinal {

static Term headSymbol(Term T) {
  return T.isVar() ? T : var(T.name(), T.sort());
}

Terms freeSymbolsOf(llvm::ArrayRef<Term> Roots) {
  Terms Symbols = collect(Roots, reduced::isFree);
  for (Term &Symbol : Symbols)
    Symbol = headSymbol(Symbol);
  return Symbols;
}

Coloring::Coloring(llvm::ArrayRef<Term> A, llvm::ArrayRef<Term> B)
    : HasSides(true) {
  declare(A, Color::AStrict);
  declare(B, Color::BStrict);
}

void Coloring::declare(llvm::ArrayRef<Term> Roots, Color Sides) {
  for (Term Symbol : freeSymbolsOf(Roots))
    Symbols[Symbol] = Symbols.lookup(Symbol) | Sides;
}

Color Coloring::ofHead(Term T) const {
  return HasSides && reduced::isFree(T) ? Symbols.lookup(headSymbol(T))
                                        : Color::Common;
}

Color Coloring::of(Term T) const {
  if (!HasSides)
    return Color::Common;
  if (auto Found = Cached.find(T); Found != Cached.end())
    return Found->second;
  Color Result = ofHead(T);
  for (Term Arg : T.args())
    Result = Result & of(Arg);
  Cached[T] = Result;
  return Result;
}

} // namespace cardinal
