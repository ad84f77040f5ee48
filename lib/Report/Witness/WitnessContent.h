// What an SV-COMP witness says, in either of its formats.

#ifndef CARDINAL_LIB_REPORT_WITNESS_WITNESSCONTENT_H
#define CARDINAL_LIB_REPORT_WITNESS_WITNESSCONTENT_H

#include "cardinal/Report/Report.h"

namespace cardinal {

/// A call, and the value that it has to return.
struct WitnessInput {
  std::string Function;
  /// Where the call starts, and its closing parenthesis.
  SourceLoc Start, Close;
  /// A constant of C.
  std::string Value;
};

struct WitnessInvariant {
  /// The keyword of the loop.
  SourceLoc Loc;
  /// Plain C that is defined for all values of its variables.
  std::string Expression;
};

struct WitnessContent {
  explicit WitnessContent(const Report &R);

  /// The lines of a property file.
  std::vector<std::string> Specification;
  /// In ISO 8601.
  std::string CreationTime;
  /// The first inputs of a failing run. Validators search for any others.
  std::vector<WitnessInput> Inputs;
  /// The statement or full expression that fails.
  SourceLoc Target;
  std::vector<WitnessInvariant> Invariants;
};

} // namespace cardinal

#endif
