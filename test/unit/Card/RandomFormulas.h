// Seeded random CARD formulas, for the property tests of two layers.

#ifndef CARDINAL_TEST_UNIT_CARD_RANDOMFORMULAS_H
#define CARDINAL_TEST_UNIT_CARD_RANDOMFORMULAS_H

#include "cardinal/Smt/Traverse.h"

#include <cstdlib>
#include <random>

namespace cardinal {

/// \p Usual times the variable CARDINAL_TEST_SCALE, for longer runs.
inline unsigned testRounds(unsigned Usual) {
  const char *Scale = std::getenv("CARDINAL_TEST_SCALE");
  return Usual * (Scale ? std::strtoul(Scale, nullptr, 10) : 1);
}

struct Language {
  enum Indexes : uint8_t { Order, Difference, Linear };

  Sort Array = Sort::intArray(1);
  Indexes Arithmetic = Difference;
  bool Constants = false;
  /// A predicate on indexes and a function from indexes to indexes.
  bool IndexFunctions = false;
  bool ArrayPredicate = false;
  /// Only select, store and equality.
  bool Total = false;
};

/// Draws only through the generator's raw output, which the standard fixes, and
/// never twice in one expression, so a seed means the same everywhere.
class RandomFormulas {
public:
  RandomFormulas(unsigned Seed, const Language &Lang)
      : Lang(Lang), Source(Seed) {}

  /// Each letter of \p Groups adds \p Arrays arrays, two indexes and an
  /// element.
  void use(llvm::StringRef Groups, unsigned Arrays = 2) {
    ArrayVars.clear();
    IndexVars.clear();
    ElementVars.clear();
    for (char Group : Groups) {
      auto Name = [&](char Kind, unsigned N) {
        return std::string{Kind, Group} + std::to_string(N);
      };
      for (unsigned N = 0; N < Arrays; ++N)
        ArrayVars.push_back(var(Name('a', N), Lang.Array));
      for (unsigned N = 0; N < 2; ++N)
        IndexVars.push_back(var(Name('i', N), Lang.Array.index()));
      ElementVars.push_back(var(Name('e', 0), Lang.Array.element()));
    }
  }

  unsigned below(size_t Limit) { return Source() % Limit; }

  Term clause() {
    Term First = literal();
    return below(5) == 0 ? First || literal() : First;
  }

  Term clauses(unsigned Count) {
    Terms Parts;
    while (Parts.size() < Count)
      Parts.push_back(clause());
    return conj(Parts);
  }

  /// Of two indexes, with no array in it.
  Term comparison() {
    Term First = plainIndex(), Second = plainIndex();
    if (Lang.IndexFunctions && below(4) == 0)
      return maybeNot(apply("p", First, Sort::boolean()));
    return below(5) ? maybeNot(le(First, Second)) : eq(First, Second);
  }

  /// Says that two arrays are much alike.
  Term likeness() {
    Term First = pick(ArrayVars), Second = pick(ArrayVars);
    Term Index = plainIndex();
    switch (below(7)) {
    case 0:
      if (Lang.Constants)
        return eq(First, constArray(Lang.Array, Index));
      [[fallthrough]];
    case 1:
      if (!Lang.Total)
        return le(diff(First, Second), Index);
      [[fallthrough]];
    default:
      return eq(First, store(Second, Index, element(below(2))));
    }
  }

  /// Tells two arrays or two elements apart.
  Term distinction() {
    Term First = pick(ArrayVars), Second = pick(ArrayVars);
    Term Index = plainIndex();
    if (Lang.ArrayPredicate && below(2))
      return maybeNot(apply("P", First, Sort::boolean()));
    if (!Lang.Total && below(6) == 0)
      return le(len(First), Index);
    return ne(select(First, Index),
              below(4) ? select(Second, Index) : element(0));
  }

  Terms ArrayVars, IndexVars, ElementVars;

private:
  Term pick(const Terms &From) { return From[below(From.size())]; }
  Term numeral(int64_t N) const { return num(Integer(N), Lang.Array.index()); }

  Term index(unsigned Depth) {
    unsigned Kind = Depth == 0 ? 15 : below(16);
    if (Kind == 0)
      return numeral(0);
    if (Kind == 1 && !Lang.Total)
      return len(array(Depth - 1));
    if ((Kind == 2 || Kind == 3) && !Lang.Total) {
      Term First = array(Depth - 1);
      return diff(First, array(Depth - 1));
    }
    Term Variable = pick(IndexVars);
    if ((Kind == 4 || Kind == 5) && Lang.Arithmetic != Language::Order)
      return Variable + (Kind == 4 ? 1 : -1);
    if (Kind == 6 && Lang.Arithmetic == Language::Linear)
      return Variable + index(Depth - 1);
    if (Kind == 7 && Lang.Arithmetic == Language::Linear)
      return (2 + below(2)) * Variable;
    if (Kind == 8 && Lang.Arithmetic == Language::Linear &&
        Variable.sort().isInt())
      return below(2) ? intDiv(Variable, num(2)) : intMod(Variable, num(3));
    if (Kind == 9 && Lang.IndexFunctions)
      return apply("f", Variable, Variable.sort());
    return Variable;
  }

  Term plainIndex() {
    for (;;)
      if (Term Index = index(1);
          !anySubterm(Index, [](Term T) { return T.sort().isArray(); }))
        return Index;
  }

  Term element(unsigned Depth) {
    Sort Type = Lang.Array.element();
    unsigned Kind = below(10);
    if (Kind == 0 && !Lang.Total)
      return undef(Type);
    if (Kind == 1 && Lang.Constants)
      return el(Type);
    if (Kind < 5 || Depth == 0)
      return pick(ElementVars);
    if (Kind == 5 && Type.isArray()) {
      Term Row = element(Depth - 1), Index = index(0);
      return store(Row, Index, select(pick(ElementVars), Index));
    }
    Term Array = array(Depth - 1);
    return select(Array, index(Depth - 1));
  }

  Term write(unsigned Depth) {
    Term Base = array(Depth), Index = index(Depth);
    return store(Base, Index, element(Depth));
  }

  Term array(unsigned Depth) {
    unsigned Kind = below(10);
    if (Kind == 0 && Lang.Constants)
      return constArray(Lang.Array, index(0));
    return Kind < 3 && Depth > 0 ? write(Depth - 1) : pick(ArrayVars);
  }

  Term maybeNot(Term Atom) { return below(2) ? Atom : !Atom; }

  Term literal() {
    switch (below(12)) {
    case 0:
    case 1:
    case 2: {
      Term Array = pick(ArrayVars);
      return eq(Array, write(1));
    }
    case 3: {
      Term Array = array(1);
      return maybeNot(eq(Array, array(1)));
    }
    case 4:
    case 5: {
      Term Index = index(1), First = array(0), Second = array(0);
      return ne(select(First, Index), select(Second, Index));
    }
    case 6:
    case 7: {
      Term First = element(2), Second = element(2);
      bool Ordered = First.sort().isInt() && below(3) == 0;
      return maybeNot(Ordered ? le(First, Second) : eq(First, Second));
    }
    case 8:
      if (Lang.ArrayPredicate)
        return maybeNot(apply("P", array(1), Sort::boolean()));
      if (Lang.IndexFunctions)
        return maybeNot(apply("p", index(1), Sort::boolean()));
      [[fallthrough]];
    default: {
      Term First = index(2), Second = index(1);
      return maybeNot(below(3) ? le(First, Second) : eq(First, Second));
    }
    }
  }

  Language Lang;
  std::mt19937 Source;
};

} // namespace cardinal

#endif
