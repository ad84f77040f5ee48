// Two promises of C that say which code must not touch the same memory: that
// operands do not depend on the order of their evaluation, and `restrict`.
//
// Import records where each promise is made. Once it is known what pointers may
// point to, each that may be broken becomes an assumption; under --strict, a
// construct that is not supported.

#ifndef CARDINAL_IR_PROMISES_H
#define CARDINAL_IR_PROMISES_H

#include "llvm/ADT/SmallVector.h"

#include <deque>
#include <map>
#include <vector>

namespace cardinal::frontend {

struct Node;

/// The nodes with the ids from Begin to End - 1.
struct NodeSpan {
  unsigned Begin = 0, End = 0;
};

struct Promises {
  using Operand = llvm::SmallVector<NodeSpan, 1>;
  struct Order {
    /// A node that stands for "it is kept", until that is known.
    Node *Kept;
    std::vector<Operand> Operands;
  };
  struct Restrict {
    Node *Kept;
    /// The values that the pointer is given, each from Builder::copyOf.
    llvm::SmallVector<Node *, 1> Values;
    NodeSpan Scope;
  };

  std::vector<Order> Orders;
  std::vector<Restrict> Restricts;
  /// For each call that is not inlined, by the id of a node that marks it, the
  /// code that it runs.
  std::map<unsigned, const NodeSpan *> Calls;
  std::deque<NodeSpan> Bodies;
};

} // namespace cardinal::frontend

#endif
