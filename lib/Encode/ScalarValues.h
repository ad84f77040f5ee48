// The terms of the nodes that are integers or truth values.

#ifndef CARDINAL_LIB_ENCODE_SCALARVALUES_H
#define CARDINAL_LIB_ENCODE_SCALARVALUES_H

#include "Arithmetic.h"

namespace cardinal::frontend {

class ScalarValues {
public:
  ScalarValues(Arithmetic &Math, Oracle &Ranges) : Math(Math), Ranges(Ranges) {}

  void define(const Node &N, Term Value);
  /// Bool for a value of one bit.
  Term termOf(const Node &N) const;
  Term readingOf(const Node &N, bool Signed) const;
  /// For an operation on scalars that has no effect.
  Term compute(const Node &N) const;

private:
  Term integerOf(const Node &N) const;
  Term computeSelect(const Node &N) const;

  Arithmetic &Math;
  Oracle &Ranges;
  /// By node.
  Terms Defined;
};

} // namespace cardinal::frontend

#endif
