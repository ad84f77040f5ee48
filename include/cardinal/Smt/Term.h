// Terms: one-word values that are shared, and simplified as they are built.
//
// Integer terms are kept as polynomials in a normal form, so `i + 1 <= n` and
// `!(n <= i)` are the same Term. Reads and writes are left as written, because
// CARD and the usual theory of arrays disagree on them out of bounds. Terms
// live as long as the process, and are not thread-safe.

#ifndef CARDINAL_SMT_TERM_H
#define CARDINAL_SMT_TERM_H

#include "cardinal/Support/Integer.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMapInfo.h"

#include <compare>
#include <vector>

namespace cardinal {

class Sort {
public:
  enum Kinds : uint8_t { Bool, Int, Real, Uninterpreted, Array };
  struct Node;

  Sort() = default;
  static Sort boolean();
  static Sort integer();
  static Sort real();
  static Sort uninterpreted(llvm::StringRef Name);
  static Sort array(Sort Index, Sort Element);
  /// Integers under \p Dimensions nested integer indexes; none gives Int.
  static Sort intArray(unsigned Dimensions);

  Kinds kind() const;
  bool isBool() const { return kind() == Bool; }
  bool isInt() const { return kind() == Int; }
  bool isReal() const { return kind() == Real; }
  bool isArray() const { return kind() == Array; }
  Sort index() const;
  Sort element() const;
  /// The depth of nested arrays.
  unsigned dimensions() const;
  /// The name of an uninterpreted sort.
  llvm::StringRef name() const;
  /// In SMT-LIB.
  const std::string &str() const;

  const void *opaque() const { return Ptr; }
  bool operator==(const Sort &) const = default;

private:
  explicit Sort(const Node *N) : Ptr(N) {}
  const Node *Ptr = nullptr;
};

enum class Op : uint8_t {
  True,
  False,
  /// An integer numeral, of sort Int or Real.
  Num,
  /// A free constant, or a variable that an enclosing Forall binds.
  Var,
  /// An uninterpreted function or predicate, by name.
  Apply,
  /// Never around Not, And, Or, Le or Lt: formulas are in negation normal form.
  Not,
  And,
  Or,
  /// Over Int, Eq and Le are `p = c` and `p <= c`, for a polynomial p with no
  /// constant and coprime coefficients. Eq on Bool is "if and only if".
  Eq,
  Le,
  /// Over Real only.
  Lt,
  /// Never of sort Bool.
  Ite,
  /// Over Int, a sum of monomials with the constant last.
  Add,
  /// Over Int, a product of factors with the coefficient, unless 1, first.
  Mul,
  /// SMT-LIB's `div` and `mod`: the remainder is never negative.
  Div,
  Mod,
  RealDiv,
  /// On the unbounded two's complement form of integers; two or more operands.
  BitAnd,
  BitOr,
  BitXor,
  /// rd and wr.
  Select,
  Store,
  /// SMT-LIB's constant array: one value at every index.
  Fill,
  /// CARD's |a|, diff, Const, the undefined element and el.
  Len,
  Diff,
  Const,
  Undef,
  El,
  /// The bound variables, then the body.
  Forall,
};

class Term {
public:
  struct Node {
    Op Kind;
    uint32_t Id;
    Sort Type;
    llvm::ArrayRef<Term> Args;
    llvm::StringRef Name;
    Integer Value;
  };

  /// The null term.
  Term() = default;
  explicit Term(const Node *N) : Ptr(N) {}
  /// There is no conversion to bool, since `!T` is a formula.
  bool isNull() const { return Ptr == nullptr; }
  bool exists() const { return Ptr != nullptr; }

  Op op() const { return Ptr->Kind; }
  bool is(Op K) const { return Ptr->Kind == K; }
  bool isTrue() const { return is(Op::True); }
  bool isFalse() const { return is(Op::False); }
  bool isNum() const { return is(Op::Num); }
  bool isVar() const { return is(Op::Var); }
  Sort sort() const { return Ptr->Type; }
  llvm::ArrayRef<Term> args() const { return Ptr->Args; }
  Term arg(unsigned I) const { return Ptr->Args[I]; }
  /// Of a Var or an Apply.
  llvm::StringRef name() const { return Ptr->Name; }
  /// Of a Num.
  const Integer &value() const { return Ptr->Value; }
  /// Grows in the order of creation, so it orders terms alike on every run.
  uint32_t id() const { return Ptr->Id; }
  const Node *node() const { return Ptr; }
  /// In SMT-LIB, without `let`.
  std::string str() const;

  /// Identity. The formula is built by `eq`.
  bool operator==(const Term &) const = default;
  std::strong_ordering operator<=>(Term Other) const {
    return id() <=> Other.id();
  }

private:
  const Node *Ptr = nullptr;
};

using Terms = std::vector<Term>;

Term boolean(bool Value);
Term num(int64_t Value);
Term num(const Integer &Value, Sort Type = Sort::integer());
/// The same name and sort give the same variable.
Term var(llvm::StringRef Name, Sort Type = Sort::integer());
/// A variable, named `Prefix!n`, that differs from all that exist.
Term fresh(llvm::StringRef Prefix, Sort Type = Sort::integer());
Term apply(llvm::StringRef Function, llvm::ArrayRef<Term> Args, Sort Result);

Term operator!(Term A);
Term conj(llvm::ArrayRef<Term> Parts);
Term disj(llvm::ArrayRef<Term> Parts);
inline Term operator&&(Term A, Term B) { return conj({A, B}); }
inline Term operator||(Term A, Term B) { return disj({A, B}); }
inline Term implies(Term A, Term B) { return !A || B; }
Term ite(Term Condition, Term Then, Term Else);
Term forall(llvm::ArrayRef<Term> Bound, Term Body);

Term eq(Term A, Term B);
Term le(Term A, Term B);
inline Term ne(Term A, Term B) { return !eq(A, B); }
inline Term lt(Term A, Term B) { return !le(B, A); }
inline Term ge(Term A, Term B) { return le(B, A); }
inline Term gt(Term A, Term B) { return lt(B, A); }
/// Low <= X < High.
inline Term within(Term X, Term Low, Term High) {
  return le(Low, X) && lt(X, High);
}
Term within(Term X, const Range &Values);

Term sum(llvm::ArrayRef<Term> Parts);
Term product(llvm::ArrayRef<Term> Parts);
Term operator-(Term A);
inline Term operator+(Term A, Term B) { return sum({A, B}); }
inline Term operator-(Term A, Term B) { return A + -B; }
inline Term operator*(Term A, Term B) { return product({A, B}); }
inline Term operator+(Term A, int64_t B) {
  return A + num(Integer(B), A.sort());
}
inline Term operator-(Term A, int64_t B) { return A + -B; }
inline Term operator*(int64_t A, Term B) {
  return num(Integer(A), B.sort()) * B;
}
Term intDiv(Term A, Term B);
Term intMod(Term A, Term B);
Term realDiv(Term A, Term B);
/// \p Kind is BitAnd, BitOr or BitXor.
Term bitwise(Op Kind, llvm::ArrayRef<Term> Parts);

Term select(Term Array, Term Index);
Term store(Term Array, Term Index, Term Value);
Term fill(Sort ArraySort, Term Value);
Term len(Term Array);
Term diff(Term A, Term B);
Term constArray(Sort ArraySort, Term Last);
Term undef(Sort Element);
Term el(Sort Element);

/// What the builder for \p Kind makes of \p Args; not for Num, Var or Apply.
/// \p Result is needed where the arguments do not tell it: for Fill, Const,
/// Undef and El.
Term operation(Op Kind, llvm::ArrayRef<Term> Args, Sort Result = {});
/// The operation of \p Like on other arguments, simplified.
Term rebuild(Term Like, llvm::ArrayRef<Term> Args);

llvm::raw_ostream &operator<<(llvm::raw_ostream &OS, Term T);

} // namespace cardinal

/// Hashes by id, so that iteration order does not depend on addresses.
template <> struct llvm::DenseMapInfo<cardinal::Term> {
  using Term = cardinal::Term;
  using Base = DenseMapInfo<const Term::Node *>;
  static Term getEmptyKey() { return Term(Base::getEmptyKey()); }
  static Term getTombstoneKey() { return Term(Base::getTombstoneKey()); }
  static unsigned getHashValue(Term T) { return T.isNull() ? 0 : T.id() * 37U; }
  static bool isEqual(Term A, Term B) { return A == B; }
};

#endif
