// The meaning of a hint's names and operators at a cut point.

#include "HintScope.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <set>

using llvm::StringRef;

namespace cardinal {

Operand HintFault::raise(size_t At, const llvm::Twine &Text) {
  if (!found()) {
    Where = At;
    Message = Text.str();
  }
  return {num(0), At};
}

/// `a[].x` and `a->x` are both the path `a.x`.
static std::string pathOf(StringRef Name) {
  std::string Path;
  while (!Name.empty()) {
    if (Name.consume_front("[]"))
      continue;
    bool IsArrow = Name.starts_with("->");
    Path += IsArrow ? '.' : Name[0];
    Name = Name.drop_front(IsArrow ? 2 : 1);
  }
  return Path;
}

const Binding *HintScope::find(StringRef Path, bool Pointer) const {
  for (const Binding &B : Point.Scope)
    if (B.Value.exists() && B.Base.empty() != Pointer && pathOf(B.Name) == Path)
      return &B;
  return nullptr;
}

bool HintScope::knows(StringRef Path) const {
  return llvm::any_of(Point.Scope, [&](const Binding &B) {
    return StringRef(pathOf(B.Name) + ".").starts_with(Path.str() + ".");
  });
}

/// The value at \p Place, or the place itself if it holds more than one.
Operand HintScope::load(Operand Place) {
  const Binding *Pointer = find(Place.Object, /*Pointer=*/true);
  if (Pointer && Place.Indexes.empty()) {
    Place.Object = pathOf(Pointer->Base);
    Place.Value = Pointer->Value;
    return Place;
  }
  const Binding *Found = find(Place.Object, /*Pointer=*/false);
  if (!Found || Found->Value.sort().dimensions() > Place.Indexes.size())
    return Place;
  // A pointer to a single value reaches it at index 0.
  llvm::ArrayRef<Term> Indexes = Place.Indexes;
  for (; Indexes.size() > Found->Value.sort().dimensions();
       Indexes = Indexes.drop_front())
    if (Indexes.front() != num(0))
      return Fault.raise(Place.Where, "'" + Place.Object + "' is not an array");
  return {readCell(Found->Value, Indexes), Place.Where};
}

Operand HintScope::lookUp(StringRef Name, size_t Where) {
  if (knows(Name)) {
    Operand Place(num(0), Where);
    Place.Object = Name.str();
    return load(Place);
  }
  if (Name == "true" || Name == "false")
    return {boolean(Name == "true"), Where};
  std::set<std::string> Known;
  for (const Binding &B : Point.Scope)
    Known.insert(pathOf(B.Name));
  return Fault.raise(
      Where,
      "'" + Name + "' has no value at the loop's head" +
          (Known.empty() ? "" : "; these do: " + llvm::join(Known, ", ")));
}

Operand HintScope::element(Operand Place, Term Index) {
  if (!Place.isPlace())
    return Fault.raise(Place.Where, "this is not an array or a pointer");
  Place.Indexes.push_back(Place.Value + Index);
  Place.Value = num(0);
  return load(Place);
}

Operand HintScope::field(Operand Place, StringRef Name) {
  if (!Place.isPlace() || !knows(Place.Object + "." + Name.str()))
    return Fault.raise(Place.Where, "this has no field '" + Name +
                                        "' that the program uses");
  Place.Object += "." + Name.str();
  return load(Place);
}

Term HintScope::integer(const Operand &X) {
  if (X.isPlace())
    return Fault
        .raise(X.Where, "'" + X.Object +
                            "' is not a number; an index "
                            "or a field is missing")
        .Value;
  return X.Value.sort().isBool() ? ite(condition(X), num(1), num(0)) : X.Value;
}

Term HintScope::claim(const Operand &X) {
  return X.Value.sort().isBool() ? X.Value : ne(integer(X), num(0));
}

Term HintScope::condition(const Operand &X) {
  if (X.Quantified)
    Fault.raise(X.Where, "a quantifier cannot be negated, compared or used as "
                         "a condition");
  return claim(X);
}

/// A measure that is about additive under sums and multiplicative under
/// products, in numerals as well as in monomials.
static size_t bulk(Term T) {
  Polynomial Sum(T);
  size_t Total = 1 + toString(Sum.constant()).size() / 20;
  for (const Polynomial::Monomial &M : Sum.monomials())
    Total += M.factors().size() + toString(M.Coefficient).size() / 20;
  return Total;
}

Term HintScope::arithmetic(Term A, StringRef Operator, Term B, size_t Where) {
  constexpr int64_t LongestShift = 128;
  constexpr size_t LargestProduct = 2000;
  if (Operator == "<<" || Operator == ">>") {
    if (!B.isNum() || B.value() < 0 || B.value() > LongestShift)
      return Fault.raise(Where, "a shift must be by a small constant").Value;
    return arithmetic(A, Operator == "<<" ? "*" : "/",
                      num(powerOfTwo(int64_t(B.value()))), Where);
  }
  switch (Operator[0]) {
  case '+':
    return A + B;
  case '-':
    return A - B;
  case '*':
    if (bulk(A) * bulk(B) > LargestProduct)
      return Fault.raise(Where, "the product has too many terms").Value;
    return A * B;
  case '/':
  case '%':
    if (B == num(0))
      return Fault.raise(Where, "division by zero").Value;
    return Operator == "/" ? intDiv(A, B) : intMod(A, B);
  default:
    return bitwise(Operator == "&"   ? Op::BitAnd
                   : Operator == "|" ? Op::BitOr
                                     : Op::BitXor,
                   {A, B});
  }
}

Term HintScope::distance(const Operand &Left, const Operand &Right) {
  if (!Left.isPlace() || !Right.isPlace())
    return integer(Left) - integer(Right);
  if (Left.Object != Right.Object || Left.Indexes != Right.Indexes)
    Fault.raise(Left.Where, "these pointers are into different arrays");
  return Left.Value - Right.Value;
}

Operand HintScope::combine(const Operand &Left, StringRef Operator,
                           const Operand &Right) {
  if (Operator == "&&" || Operator == "||") {
    Term A = claim(Left), B = claim(Right);
    return Operand(Operator == "&&" ? A && B : A || B, Left.Where)
        .quantifiedAs(Left)
        .quantifiedAs(Right);
  }
  if (Operator == "-" && Right.isPlace())
    return {distance(Left, Right), Left.Where};
  if (Operator == "+" && Right.isPlace() && !Left.isPlace())
    return combine(Right, Operator, Left);
  if (Left.isPlace() && (Operator == "+" || Operator == "-")) {
    Operand Moved = Left;
    Moved.Value = arithmetic(Left.Value, Operator, integer(Right), Right.Where);
    return Moved;
  }
  Term A = integer(Left);
  return {arithmetic(A, Operator, integer(Right), Right.Where), Left.Where};
}

Term HintScope::compare(const Operand &Left, StringRef Relation,
                        const Operand &Right) {
  Term Gap = distance(Left, Right), Zero = num(0);
  if (Relation == "==" || Relation == "!=")
    return Relation == "==" ? eq(Gap, Zero) : ne(Gap, Zero);
  if (Relation[0] == '>')
    Gap = -Gap;
  return Relation.ends_with("=") ? le(Gap, Zero) : lt(Gap, Zero);
}

Operand HintScope::choose(const Operand &Test, const Operand &Then,
                          const Operand &Else) {
  Term Holds = condition(Test);
  if (Then.Value.sort().isBool() && Else.Value.sort().isBool())
    return Operand(implies(Holds, Then.Value) && (Holds || Else.Value),
                   Test.Where)
        .quantifiedAs(Then)
        .quantifiedAs(Else);
  Term First = integer(Then);
  return {ite(Holds, First, integer(Else)), Test.Where};
}

Operand HintScope::lastDifference(const Operand &A, const Operand &B) {
  Terms Arrays;
  for (const Operand *X : {&A, &B}) {
    const Binding *Found = find(X->Object, /*Pointer=*/false);
    if (!X->isPlace() || !Found || X->Value != num(0) ||
        Found->Value.sort() != Sort::intArray(1))
      return Fault.raise(X->Where, "diff takes two one-dimensional arrays");
    Arrays.push_back(Found->Value);
  }
  return {diff(Arrays[0], Arrays[1]), A.Where};
}

} // namespace cardinal
