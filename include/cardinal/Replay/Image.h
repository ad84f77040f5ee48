// What all runs of a module share: its functions' code, its sites and the
// layout of its values.

#ifndef CARDINAL_REPLAY_IMAGE_H
#define CARDINAL_REPLAY_IMAGE_H

#include "cardinal/Replay/Code.h"
#include "cardinal/Replay/Library.h"
#include "cardinal/Source/Target.h"
#include "cardinal/Support/Property.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

namespace cardinal::replay {

class Names;

/// A scalar part of a value.
struct Leaf {
  llvm::Type *Type;
  uint64_t Offset;
};

class Image {
public:
  Image(const llvm::Module &M, const Property &Spec, const Library &Libc);
  ~Image();

  const llvm::Module &Module;
  const Property &Spec;
  const Library &Libc;
  const llvm::DataLayout &Layout;
  const unsigned PointerBytes;
  /// Whether LLVM's optimiser has run, which may compute an address before the
  /// life of its object starts, and keeps variables in registers.
  bool Optimised = false;
  const bool NamesFixedAddress, HasConstructors, CharIsSigned;
  /// Whether the program can read `errno`.
  bool SeesErrno = false;
  /// Whether memory may ever hold a pointer.
  bool StoresPointers = false;
  /// The functions, then the variables. Number k is the object with tag k + 1.
  std::vector<const llvm::GlobalObject *> Globals;
  std::vector<const llvm::Value *> Sites;

  unsigned numberOf(const llvm::Value &Global) const {
    return GlobalNumbers.lookup(&Global);
  }
  unsigned siteOf(const llvm::Value &V) const { return SiteNumbers.lookup(&V); }
  /// Compiles the function when it is first needed.
  const Routine &routine(unsigned Function) const {
    return Routines[Function] ? *Routines[Function] : compile(Function);
  }
  /// Null if the function's body is to be run.
  Handler handlerOf(const llvm::Function &F) const;
  const Names &names() const;

  /// The parts of \p T in the order of their registers; false if it has none.
  bool flatten(llvm::Type *T, llvm::SmallVectorImpl<Leaf> &Leaves,
               uint64_t Offset = 0) const;
  /// Zero for void, and for a type that registers cannot hold.
  unsigned registersFor(llvm::Type *T) const;
  /// Appends the registers of \p C; false if its value depends on addresses.
  bool evaluate(const llvm::Constant &C,
                llvm::SmallVectorImpl<int64_t> &Registers) const;
  /// The value of a constant pointer, or of one that is cast to an integer.
  std::optional<Pointer> addressOf(const llvm::Constant &C) const;

private:
  const Routine &compile(unsigned Function) const;

  llvm::DenseMap<const llvm::Value *, unsigned> GlobalNumbers, SiteNumbers;
  mutable std::vector<std::unique_ptr<Routine>> Routines;
  mutable llvm::DenseMap<const llvm::Function *, Handler> Handlers;
  mutable std::unique_ptr<Names> SourceNames;
};

Routine compileFunction(const Image &Program, const llvm::Function &F);
/// Null for an intrinsic that cannot be run.
Handler findIntrinsic(const llvm::Function &F, const Library &Libc);
/// Ends the run with no verdict.
void refuseCall(Operation &Call);
void failAssertion(Operation &Call);
/// Whether \p T is an integer type that takes one register.
inline bool isNarrowInteger(const llvm::Type *T) {
  return T->isIntegerTy() && T->getIntegerBitWidth() <= 64;
}

} // namespace cardinal::replay

#endif
