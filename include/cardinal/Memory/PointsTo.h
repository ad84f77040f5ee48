// What each pointer, and each cell that holds one, may point to.

#ifndef CARDINAL_MEMORY_POINTSTO_H
#define CARDINAL_MEMORY_POINTSTO_H

#include "cardinal/IR/Code.h"
#include "cardinal/Memory/Targets.h"

namespace cardinal::frontend {

class PointsToAnalysis {
public:
  explicit PointsToAnalysis(const Code &C);

  const Targets &targetsOf(const Node &Pointer) const {
    return Pointees[Pointer.Id];
  }
  Targets contentsAt(unsigned Id, const Congruence &Where) const;
  /// Whether a function without a body may reach the object.
  bool escapes(unsigned Id) const { return Escaped[Id]; }
  /// The places of the pointers that are stored in the object, and their
  /// targets.
  struct Stored {
    Congruence Where;
    Targets What;
    /// Whether a load may take the address as an integer.
    bool Revealed = false;
  };
  llvm::ArrayRef<Stored> storedIn(unsigned Id) const { return Contents[Id]; }

private:
  /// Each of these returns whether it has added anything.
  bool transfer(const Node &N);
  bool store(unsigned Id, const Congruence &Where, const Targets &What);
  bool copy(const Node &N);
  bool reveal(const Node &Load);
  bool escape(const Node &N);
  Targets advanced(const Node &N) const;

  const Code &C;
  /// By node.
  std::vector<Targets> Pointees;
  /// By object.
  std::vector<std::vector<Stored>> Contents;
  std::vector<bool> Escaped;
};

} // namespace cardinal::frontend

#endif
