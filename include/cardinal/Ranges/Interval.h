// Intervals of integers.

#ifndef CARDINAL_RANGES_INTERVAL_H
#define CARDINAL_RANGES_INTERVAL_H

#include "cardinal/Smt/Term.h"

#include <optional>

namespace cardinal::frontend {

/// An end that is absent is infinite.
struct Interval {
  std::optional<Integer> Low, High;

  Interval() = default;
  Interval(std::optional<Integer> Low, std::optional<Integer> High)
      : Low(std::move(Low)), High(std::move(High)) {}
  Interval(const Range &R) : Low(R.Low), High(R.High) {}
  static Interval only(const Integer &Value) { return {Value, Value}; }

  bool operator==(const Interval &) const = default;
  bool isBounded() const { return Low || High; }
  bool atLeast(const Integer &Bound) const { return Low && *Low >= Bound; }
  bool atMost(const Integer &Bound) const { return High && *High <= Bound; }
  bool within(const Interval &Other) const {
    return (!Other.Low || atLeast(*Other.Low)) &&
           (!Other.High || atMost(*Other.High));
  }
  std::optional<Range> closed() const;
  /// Without the ends that all of \p Type keep anyway.
  Interval beyond(const std::optional<Range> &Type) const;
  /// The formula that \p T is in it.
  Term holdsOf(Term T) const;
  Interval hull(const Interval &Other) const;
  /// If the two are disjoint the place is unreachable, and either will do.
  Interval meet(const Interval &Other) const;
  Interval operator+(const Interval &Other) const;
  Interval operator*(const Integer &Factor) const;
  Interval operator*(const Interval &Other) const;
};

} // namespace cardinal::frontend

#endif
