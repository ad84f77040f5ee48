// One function while it is imported: the Code so far, and what each LLVM value
// has become. The rules for instructions and the models of library functions
// are functions over it.

#ifndef CARDINAL_IMPORT_LOWERING_H
#define CARDINAL_IMPORT_LOWERING_H

#include "cardinal/Import/Floats.h"
#include "cardinal/Import/Locals.h"
#include "cardinal/Import/MemberBounds.h"
#include "cardinal/Import/ModuleLowering.h"
#include "cardinal/Import/Poison.h"
#include "cardinal/Import/PromiseRecorder.h"
#include "cardinal/Import/Volatile.h"

namespace cardinal::frontend {

/// One scalar of a type, at Offset bytes from its start.
struct Field {
  int64_t Offset;
  Width Bits;
};
using Fields = llvm::SmallVector<Field, 2>;

class Lowering {
public:
  Lowering(ModuleLowering &Shared, const llvm::Function &Source, Code &C);

  // Types.
  std::optional<Width> widthOf(llvm::Type *T) const;
  /// Empty for void, and after unsupported() for a type that is not modelled.
  Fields fieldsOf(llvm::Type *T);
  int64_t sizeOf(llvm::Type *T);
  Scalars arbitraryOf(llvm::Type *T);

  // Values.
  void define(const llvm::Value &V, Scalars Parts);
  Scalars scalars(const llvm::Value *V);
  Node *scalar(const llvm::Value *V);
  /// The slots through which the edges to \p Phi give it its value.
  llvm::SmallVector<Slot *, 1> carriersOf(const llvm::Value &Phi);
  unsigned siteOf(const llvm::Value &V) const { return Shared.siteOf(V); }

  // Ways to end a run.
  /// Ends the run at a construct that is not modelled.
  void unsupported(const llvm::Twine &What);
  void assertion(Node *Holds);
  void stopUnless(Node *Condition);
  /// As `exit` and `abort` do.
  void exitProgram();
  void exitUnless(Node *Condition);

  // Operations that instructions and models have in common.
  /// Checks both ranges, then copies.
  void copyBytes(MemberBounds &Arguments, Node *To, Node *From, Node *Bytes,
                 bool MayOverlap);
  void fillBytes(MemberBounds &Arguments, Node *To, Node *Byte, Node *Bytes);
  /// \p Kind on the signed readings, after a check that the result fits.
  Node *signedArithmetic(Opcode Kind, Node *X, Node *Y);
  /// Whether to check the instruction at hand for overflow.
  bool overflowIsUndefined() const;
  /// Calls \p F, which has a body, as \p Call or its library function does.
  Scalars callBack(const llvm::CallBase &Call, const llvm::Function &F,
                   llvm::ArrayRef<Scalars> Arguments);

  bool inOptimisedCode() const { return Info.Optimised; }
  void warnOnce(const llvm::Value &About, const llvm::Twine &Message);
  /// Refuses the module if this function is too large.
  bool exceedsLimits();

  ModuleLowering &Shared;
  const LibraryModels &Models;
  const llvm::DataLayout &Layout;
  const llvm::Function &Source;
  Code &C;
  Builder B;
  const FunctionInfo Info;
  Locals Variables;
  PromiseRecorder Promised;
  PoisonModel Poison;
  VolatileModel Volatile;
  FloatBounds Floats;
  LibraryState Library;

private:
  SourceLoc location() const;

  llvm::DenseMap<const llvm::Value *, Scalars> Values;
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<Slot *, 1>> Carriers;
};

} // namespace cardinal::frontend

#endif
