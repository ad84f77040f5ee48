// Where the subroutines of some Code and their calls are in the Program.

#ifndef CARDINAL_LIB_ENCODE_PROCEDURETABLE_H
#define CARDINAL_LIB_ENCODE_PROCEDURETABLE_H

#include "cardinal/IR/Code.h"

namespace cardinal::frontend {

class ProcedureTable {
public:
  /// \p Values are those that the edge gives the Variables of \p To.
  void noteEdge(const Block &From, const Block &To, const Terms &Values);
  /// \p Results are the inputs of a block to which a call returns.
  void noteCutPoint(const Block &B, CutId At, Terms Results);
  /// Adds the procedures that a run may enter, and their calls.
  void addTo(Program &P, const Code &C) const;

private:
  llvm::DenseMap<const Block *, CutId> CutPoints;
  /// By the block that makes the call.
  llvm::DenseMap<const Block *, Terms> Arguments;
  std::vector<std::pair<const Block *, Terms>> Returns;
};

} // namespace cardinal::frontend

#endif
