// From an LLVM module to Code: inlines every call, models the C library, and
// makes uninitialised values and undefined behaviour explicit.

#ifndef CARDINAL_IMPORT_LOWERING_H
#define CARDINAL_IMPORT_LOWERING_H

#include "cardinal/IR/Builder.h"
#include "cardinal/Import/Floats.h"
#include "cardinal/Import/FunctionInfo.h"
#include "cardinal/Import/Interference.h"
#include "cardinal/Import/LibraryModels.h"
#include "cardinal/Import/LibraryState.h"
#include "cardinal/Import/MemberBounds.h"
#include "cardinal/Import/Poison.h"
#include "cardinal/Import/Volatile.h"

#include "llvm/ADT/MapVector.h"

namespace llvm {
class GEPOperator;
class GlobalObject;
class MemIntrinsic;
class WithOverflowInst;
} // namespace llvm

namespace cardinal::frontend {

struct Frame;

/// A recursive call. Its two blocks are filled once all slots are known.
struct Suspension {
  Frame *Innermost;
  Block *Save, *Restore;
};

/// One inlined copy of a function.
struct Frame {
  const llvm::Function *Callee = nullptr;
  const FunctionInfo *Info = nullptr;
  Frame *Caller = nullptr;
  const llvm::CallBase *Call = nullptr;
  unsigned Depth = 0;

  llvm::DenseMap<const llvm::Value *, Scalars> Values;
  /// For phis, and for all values if IsRecursive.
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<Slot *, 1>> Carriers;
  /// By the number of the local: one of the two is set.
  std::vector<Slot *> Variables;
  std::vector<Object *> Objects;
  llvm::DenseMap<const llvm::BasicBlock *, Block *> Blocks;
  std::vector<const llvm::BasicBlock *> Pending;
  Block *Entry = nullptr, *Return = nullptr;
  llvm::SmallVector<Slot *, 2> Result;
  std::optional<PromiseRecorder> Promised;

  /// Its code may be entered again before it returns.
  bool IsRecursive = false;
  /// What a recursive call must save.
  std::vector<Slot *> Saved;
  /// The frame that owns the stack of this one.
  Frame *Outermost = nullptr;
  /// The height of the stack, its height when this frame was first entered, and
  /// the number of the suspension to return to.
  Slot *Height = nullptr, *Bottom = nullptr, *Resume = nullptr;
  std::vector<Suspension> Suspensions;
  Block *BeforeEntry = nullptr;
  llvm::DenseMap<unsigned, Node *> Spills;
};

class Lowering {
public:
  /// \p Recursive has the functions that are known to be so. If run() adds to
  /// it, the Code is incomplete and has to be made again.
  Lowering(const llvm::Module &M, Code &C, const LibraryModels &Models,
           llvm::DenseSet<const llvm::Function *> &Recursive);

  void run();

  std::vector<Remark> Warnings;
  std::optional<Remark> Refusal;
  Promises Made;

  // What the models of library functions use.
  Builder B;
  /// Ends the run at a construct that is not modelled.
  void unsupported(const llvm::Twine &What);
  Node *scalar(const llvm::Value *V);
  Scalars scalars(const llvm::Value *V);
  std::optional<Width> widthOf(llvm::Type *T) const;
  unsigned siteOf(const llvm::Value &V) const { return Sites.lookup(&V); }
  void assertion(Node *Holds);
  void stopUnless(Node *Condition);
  /// As `exit` and `abort` do.
  void exitProgram();
  void exitUnless(Node *Condition);
  bool inOptimisedCode() const { return Top->Info->Optimised; }
  /// Makes the one block of \p Target before the entry function runs.
  Node *allocateAtStart(Object *Target, int64_t Bytes);
  void warnOnce(const llvm::Value &About, const llvm::Twine &Message);
  /// Checks both ranges, then copies.
  void copyBytes(MemberBounds &Arguments, Node *To, Node *From, Node *Bytes,
                 bool MayOverlap);
  void fillBytes(MemberBounds &Arguments, Node *To, Node *Byte, Node *Bytes);
  /// \p Kind on the signed readings, after a check that the result fits.
  Node *signedArithmetic(Opcode Kind, Node *X, Node *Y);
  /// Inlines \p F, which the library function of \p Call calls.
  Scalars callBack(const llvm::CallBase &Call, const llvm::Function &F,
                   llvm::ArrayRef<Scalars> Arguments);
  const LibraryModels &Models;
  LibraryState Library;

private:
  struct Field {
    int64_t Offset;
    Width Bits;
  };
  using Fields = llvm::SmallVector<Field, 2>;
  /// Variables that the current block has set to a constant.
  using KnownValues =
      llvm::SmallDenseMap<const llvm::Value *, const llvm::ConstantInt *>;

  // LowerFlow.cpp
  const FunctionInfo &infoOf(const llvm::Function &F);
  Frame &pushFrame(const llvm::Function &F, const llvm::CallBase *Call);
  Scalars lowerFrame(llvm::ArrayRef<Scalars> Arguments);
  void lowerBlock(const llvm::BasicBlock &Source);
  void lowerTerminator(const llvm::Instruction &I, const KnownValues &Known,
                       unsigned Copies);
  void lowerSwitch(const llvm::SwitchInst &I, const KnownValues &Known,
                   unsigned Copies);
  void lowerReturn(const llvm::ReturnInst &I);
  void takeEdge(const llvm::BasicBlock &From, const llvm::BasicBlock &To,
                const KnownValues &Known, unsigned Copies);
  void leaveFrame();
  void watchVariables(Block &Head, Frame &In, const LoopFacts &Loop,
                      llvm::ArrayRef<Object *> NamedGlobals);
  bool exceedsLimits();

  // LowerCalls.cpp
  Scalars lowerCall(const llvm::CallBase &Call);
  Scalars lowerIndirectCall(const llvm::CallBase &Call);
  Scalars callFunction(const llvm::CallBase &Call, const llvm::Function &F);
  Scalars callDefined(const llvm::CallBase &Call, const llvm::Function &F);
  Scalars callUnknown(const llvm::CallBase &Call, const llvm::Function &F);
  Scalars convert(Scalars Given, llvm::Type *To);
  Scalars enter(const llvm::CallBase &Call, const llvm::Function &F,
                llvm::ArrayRef<Scalars> Arguments);
  void passArguments(Frame &To, llvm::ArrayRef<Scalars> Arguments);
  void openRecursion();
  Scalars recurse(const llvm::CallBase &Call, Frame &Target,
                  llvm::ArrayRef<Scalars> Arguments);
  void closeRecursion();
  void saveAndRestore(const Suspension &Call);

  // LowerIntrinsics.cpp
  Scalars lowerIntrinsic(const llvm::CallBase &Call, const llvm::Function &F);
  Node *lowerNumericIntrinsic(const llvm::CallBase &Call,
                              const llvm::Function &F);
  Scalars lowerWithOverflow(const llvm::WithOverflowInst &Call);
  void lowerMemoryIntrinsic(const llvm::MemIntrinsic &Call);

  // LowerValues.cpp
  bool flatten(llvm::Type *T, Fields &Out, int64_t Offset) const;
  /// Empty for void, and after unsupported() for a type that is not modelled.
  Fields fieldsOf(llvm::Type *T);
  Scalars arbitraryOf(llvm::Type *T);
  Slot *newFrameSlot(Frame &In, Width Bits, llvm::StringRef Name = {});
  llvm::SmallVector<Slot *, 1> carriersOf(Frame &In, const llvm::Value &V);
  void define(const llvm::Value &V, const Scalars &Parts);
  Scalars lowerConstant(const llvm::Constant &K);
  void lowerInstruction(const llvm::Instruction &I);
  Scalars lowerOperator(const llvm::User &U);
  Scalars lowerFloating(const llvm::Instruction &I);
  Node *lowerArithmetic(const llvm::User &U, unsigned IROpcode);
  Node *lowerDivision(Opcode Kind, Node *X, Node *Y);
  Node *lowerShift(Opcode Kind, Node *X, Node *Y);
  Node *lowerDifference(const llvm::User &U, int64_t Stride);
  Node *lowerComparison(const llvm::ICmpInst &I);
  Node *lowerCast(const llvm::User &U, unsigned IROpcode);
  Scalars lowerAggregateAccess(const llvm::Instruction &I);
  bool overflowIsUndefined() const;

  // LowerMemory.cpp
  int64_t sizeOf(llvm::Type *T);
  void declareLocals(Frame &In);
  void beginLocal(const Local &L);
  void endLocal(const Local &L);
  Node *extentOf(const llvm::Value *V);
  void excludeNegativeExtent(const llvm::Value *V);
  void checkExtent(const llvm::Value *V);
  Node *lowerAddress(const llvm::GEPOperator &Step);
  void checkSubscripts(const llvm::Value *Pointer, bool Writes);
  void checkAddressTaken(const llvm::GEPOperator &Step);
  void checkAccess(const llvm::Instruction &I, Node *Pointer);
  Scalars lowerLoad(const llvm::LoadInst &I);
  void lowerStore(const llvm::StoreInst &I);
  Node *weakAddress(const llvm::GlobalObject &Global);
  Node *addressOf(const llvm::GlobalObject &Global);
  void initialiseGlobals();
  void storeConstant(Node *Base, int64_t Offset, const llvm::Constant &K);

  // LowerEntry.cpp
  Scalars entryArgument(const llvm::Argument &Parameter, Node *First);
  Node *commandLine(Node *Count);
  void findArrayParameters(const llvm::Function &Entry);
  Node *allocateArrayParameter(const llvm::Argument &Parameter);
  void bindArrayParameter(const llvm::Argument &Parameter);

  const llvm::Module &M;
  const llvm::DataLayout &Layout;
  Code &C;
  llvm::DenseSet<const llvm::Function *> &Recursive;
  PoisonModel Poison;
  VolatileModel Volatile;
  FloatBounds Floats;
  llvm::DenseMap<const llvm::Value *, unsigned> Sites;
  llvm::DenseMap<const llvm::Function *, std::unique_ptr<FunctionInfo>> Infos;
  llvm::DenseSet<const llvm::Value *> Warned;
  std::deque<Frame> Frames;
  Frame *Top = nullptr;
  /// Where globals are allocated and initialised.
  Block *Prologue = nullptr;
  llvm::MapVector<const llvm::GlobalObject *, Node *> Globals;
  llvm::DenseMap<const llvm::GlobalObject *, Node *> WeakAddresses;
  /// The parameter of the entry function whose last extent a value is.
  llvm::DenseMap<const llvm::Value *, const llvm::Argument *> LastExtents;

  struct LoweredLoop {
    Block *Head;
    Frame *In;
    LoopFacts Facts;
  };
  std::vector<LoweredLoop> LoweredLoops;
};

/// Whether \p V subtracts two pointers that it has turned into integers.
bool isPointerDifference(const llvm::Value *V);

} // namespace cardinal::frontend

#endif
