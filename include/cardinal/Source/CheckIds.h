// Names for checks that stay the same when other code is edited.
//
// An id reads `copy:valid-deref:5e1f09`. It has the function, the kind, and a
// hash of the checked expression and of the statement around it, with no line
// number in it. Equal statements in one function are numbered, as in
// `copy:valid-deref:5e1f09:2`.

#ifndef CARDINAL_SOURCE_CHECKIDS_H
#define CARDINAL_SOURCE_CHECKIDS_H

#include "cardinal/Support/Property.h"

#include "llvm/ADT/DenseMap.h"

namespace llvm {
class Instruction;
} // namespace llvm

namespace cardinal::source {

class CheckIds {
public:
  /// Instructions at one position in the source share their ids.
  std::string idOf(const llvm::Instruction &Place, CheckKind Kind);

private:
  void nameInstructions(const llvm::Function &F);

  llvm::DenseMap<const llvm::Instruction *, std::string> Names;
};

} // namespace cardinal::source

#endif
