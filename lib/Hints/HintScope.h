// The meaning of a hint's names and operators at a cut point.

#ifndef CARDINAL_LIB_HINTS_HINTSCOPE_H
#define CARDINAL_LIB_HINTS_HINTSCOPE_H

#include "cardinal/Program/Program.h"

#include "llvm/ADT/Twine.h"

namespace cardinal {

/// An integer, a formula, or a place in an object.
struct Operand {
  Operand(Term Value, size_t Where) : Value(Value), Where(Where) {}
  Operand &quantifiedAs(const Operand &Part) {
    Quantified |= Part.Quantified;
    return *this;
  }
  bool isPlace() const { return !Object.empty(); }

  /// For a place, its offset from the start of Object[Indexes...].
  Term Value;
  /// Its offset in the text.
  size_t Where;
  /// A Fact can only be universal, so such a formula must not be negated.
  bool Quantified = false;
  /// A path without its indexes: `a.x` for `a[i].x`.
  std::string Object;
  Terms Indexes;
};

/// The first thing that is wrong with a hint.
struct HintFault {
  bool found() const { return !Message.empty(); }
  /// Returns an operand with which reading can go on.
  Operand raise(size_t At, const llvm::Twine &Text);

  size_t Where = 0;
  std::string Message;
};

class HintScope {
public:
  HintScope(const CutPoint &Point, HintFault &Fault)
      : Point(Point), Fault(Fault) {}

  bool knows(llvm::StringRef Path) const;
  Operand lookUp(llvm::StringRef Name, size_t Where);
  Operand element(Operand Place, Term Index);
  Operand field(Operand Place, llvm::StringRef Name);

  Term integer(const Operand &X);
  /// \p X as a formula that is asserted.
  Term claim(const Operand &X);
  /// \p X as a formula that may be negated.
  Term condition(const Operand &X);

  Operand combine(const Operand &Left, llvm::StringRef Operator,
                  const Operand &Right);
  Term compare(const Operand &Left, llvm::StringRef Relation,
               const Operand &Right);
  Operand choose(const Operand &Test, const Operand &Then, const Operand &Else);
  Operand lastDifference(const Operand &A, const Operand &B);

private:
  const Binding *find(llvm::StringRef Path, bool Pointer) const;
  Operand load(Operand Place);
  Term arithmetic(Term A, llvm::StringRef Operator, Term B, size_t Where);
  Term distance(const Operand &Left, const Operand &Right);

  const CutPoint &Point;
  HintFault &Fault;
};

} // namespace cardinal

#endif
