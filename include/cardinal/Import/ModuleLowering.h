// What the functions of a module share while they are imported.

#ifndef CARDINAL_IMPORT_MODULELOWERING_H
#define CARDINAL_IMPORT_MODULELOWERING_H

#include "cardinal/Import/Globals.h"
#include "cardinal/Import/Import.h"
#include "cardinal/Import/LibraryState.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

namespace llvm {
class DataLayout;
} // namespace llvm

namespace cardinal::frontend {

/// What some instruction of the module does. A model that costs proofs is used
/// only where it is needed.
struct ModuleTraits {
  explicit ModuleTraits(const llvm::Module &M);

  bool FreezesPoison = false, ConvertsFloats = false;
  /// It has volatile accesses, and pointers that are made of numbers.
  bool MayUseDevices = false;
  /// An integer of the program's may be the address of an object.
  bool RevealsAddresses = false;
};

class ModuleLowering {
public:
  /// \p Into has its first function already.
  ModuleLowering(const llvm::Module &M, const LibraryModels &Models,
                 Imported &Into);

  /// The Code for calls of \p F, whose body is imported later if it is new.
  const Code &codeOf(const llvm::Function &F);
  /// The next function that is called and has no body yet. Null if none is
  /// left.
  std::pair<const llvm::Function *, Code *> takePending();

  unsigned siteOf(const llvm::Value &V) const { return Sites.lookup(&V); }
  std::vector<Remark> &warnings() { return Into.Warnings; }
  void warnOnce(const llvm::Value *About, SourceLoc Loc,
                const llvm::Twine &Message);
  void refuse(SourceLoc Loc, const llvm::Twine &Why);
  bool isRefused() const { return Into.Refusal.has_value(); }

  const llvm::Module &M;
  const llvm::DataLayout &Layout;
  const LibraryModels &Models;
  const ModuleTraits Traits;
  Globals Statics;
  LibraryGlobals Library;

private:
  Imported &Into;
  llvm::DenseMap<const llvm::Value *, unsigned> Sites;
  llvm::MapVector<const llvm::Function *, Code *> Callees;
  size_t Taken = 0;
  llvm::DenseSet<const llvm::Value *> Warned;
};

} // namespace cardinal::frontend

#endif
