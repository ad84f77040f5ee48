// What a proof takes for granted, unless --strict checks or models it.

#ifndef CARDINAL_IR_ASSUMPTIONS_H
#define CARDINAL_IR_ASSUMPTIONS_H

#include "cardinal/Program/Program.h"
#include "cardinal/Support/Remark.h"

#include <map>

namespace cardinal::frontend {

enum class Assumed : uint8_t {
  Allocation,
  Reallocation,
  MissingFunction,
  Volatile,
  FixedAddress,
  EvaluationOrder,
  InitialGlobals,
  SeparateParameters,
  Alignment,
  FloatConversion,
  BoolValue,
  ArrayLength,
  NullArgument,
  MemberBounds,
  PointerArithmetic,
  DistinctAddresses,
  Restrict,
  Scope,
  InputText,
  OtherProperties,
};

/// As in docs/verdicts.md.
llvm::StringRef nameOf(Assumed Kind);

/// Keeps the first place of each kind.
class AssumptionList {
public:
  /// \p Subject is the function or variable that the message names, if any.
  void add(Assumed Kind, const SourceLoc &Loc, llvm::StringRef Subject = {});
  std::vector<Assumption> sorted() const;

private:
  std::map<Assumed, Assumption> First;
};

} // namespace cardinal::frontend

#endif
