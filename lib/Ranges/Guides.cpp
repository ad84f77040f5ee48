// Keeps the notes few, and spells them out once the walk is over.

#include "cardinal/Ranges/Guides.h"

#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

template <typename Note>
static void addOnce(std::vector<Note> &Notes, const Note &New) {
  constexpr size_t MostForOneTerm = 64;
  if (!llvm::is_contained(Notes, New) &&
      !cutoff("range-guides", Notes.size() >= MostForOneTerm))
    Notes.push_back(New);
}

void Guides::noteBound(Term T, const Interval &Values) {
  static constexpr Op Opaque[] = {Op::Ite, Op::Div, Op::BitAnd, Op::BitOr,
                                  Op::BitXor};
  if (Values.isBounded() && llvm::is_contained(Opaque, T.op()))
    addOnce(Bounds[T], Values);
}

void Guides::noteFactor(Term Product, unsigned Position, const Interval &Before,
                        const Interval &Factor) {
  if (Position > 0 && Before.isBounded() && Factor.isBounded())
    addOnce(Products[Product], {Position, Before, Factor});
}

void Guides::noteDivisor(Term X, Term Y, const Integer &Least) {
  if (!Y.isNum())
    Divisions.push_back({X, Y, Least});
}

/// The distances from \p T to the ends of \p Values.
static Terms slacksOf(Term T, const Interval &Values) {
  Terms Slacks;
  if (Values.Low)
    Slacks.push_back(T - num(*Values.Low));
  if (Values.High)
    Slacks.push_back(num(*Values.High) - T);
  return Slacks;
}

void Guides::addTo(Inference &Out,
                   llvm::function_ref<Term(Term)> Rename) const {
  for (const auto &[T, Intervals] : Bounds)
    for (const Interval &Values : Intervals)
      Out.Estimates.push_back({Rename(T), Values.Low, Values.High});
  for (const auto &[Product, Boxes] : Products)
    for (const Box &Each : Boxes) {
      Term Before = Rename(product(Product.args().take_front(Each.Position)));
      Term Factor = Rename(Product.arg(Each.Position));
      for (Term Left : slacksOf(Before, Each.Before))
        for (Term Right : slacksOf(Factor, Each.Factor))
          Out.Corners.push_back({Before * Factor, Left, Right});
    }
  for (const Divided &Each : Divisions)
    for (Term X : {Each.X, -Each.X}) {
      Term Quotient = Rename(intDiv(X, Each.Y));
      Out.Corners.push_back(
          {Quotient, Rename(Each.Y) - num(Each.Least), Quotient});
    }
}

} // namespace cardinal::frontend
