// Turns one function into register code.

#ifndef CARDINAL_LIB_REPLAY_COMPILER_H
#define CARDINAL_LIB_REPLAY_COMPILER_H

#include "Plan.h"

#include "llvm/IR/Operator.h"

#include <map>

namespace cardinal::replay {

class Compiler {
public:
  Compiler(const Image &Program, const llvm::Function &F);
  Routine compile();

private:
  /// Pointer Base plus Index * Scale plus Offset.
  struct AddressForm {
    Reg Base, Index;
    int64_t Scale = 0, Offset = 0;
  };
  /// A jump's target until the code is laid out.
  struct Edge {
    const llvm::BasicBlock *From, *To;
  };

  // Registers, in Compiler.cpp.
  Reg newRegisters(unsigned Count);
  Reg number(int64_t Value);
  Reg registerOf(const llvm::Value *V);
  Reg plain(const llvm::Value *V);
  Reg tagged(const llvm::Value *V);
  Reg operandFor(const llvm::Value *V, const llvm::Value *Destination);
  unsigned sizeOf(const llvm::Value *V) const;
  Op &emit(Opcode Code, Reg D = 0, Reg A = 0, Reg B = 0, Reg C = 0);
  void copy(Reg To, Reg From, unsigned Count);
  void listHolders();
  /// The register with the causes for which \p V is poison.
  Reg poisonOf(const llvm::Value *V);
  void trackPoison(const llvm::Instruction &I);

  // Control flow, in Compiler.cpp.
  void lowerBlock(const llvm::BasicBlock &Block);
  void lowerBranch(const llvm::BranchInst &Branch);
  void lowerSwitch(const llvm::SwitchInst &Switch);
  void emitJump(Opcode Code, Reg A, Reg B, const llvm::BasicBlock *Then,
                const llvm::BasicBlock *Else);
  uint32_t edgeTo(const llvm::BasicBlock *To);
  uint32_t lowerEdge(Edge Taken);
  void resolveJumps();

  // All other instructions, in Lower.cpp.
  void lower(const llvm::Instruction &I);
  void lowerArithmetic(const llvm::Instruction &I);
  void lowerComparison(const llvm::ICmpInst &Compare);
  void lowerCast(const llvm::Instruction &I);
  void lowerSelect(const llvm::Instruction &I);
  void lowerAggregate(const llvm::Instruction &I);
  void lowerAssignment(const llvm::StoreInst &Store);
  void lowerAccess(const llvm::Instruction &I);
  void lowerCall(const llvm::CallInst &Call);
  void interpret(const llvm::Instruction &I);
  void checkSubscripts(const llvm::Instruction &I);
  void checkSubscript(const llvm::GEPOperator &Step, bool IsAccessed);
  void findMemberArrays(const llvm::CallInst &Call, llvm::StringRef Name);
  AddressForm addressForm(const llvm::GetElementPtrInst &Step);
  Op &emitAt(Opcode Code, Reg D, AddressForm Address);

  const Image &Program;
  const llvm::Function &F;
  const Plan Planned;
  Routine Code;
  const llvm::Instruction *Current = nullptr;
  /// Set when Current turns out to be beyond replay.
  bool Refused = false;
  /// The first operation after the last jump or label.
  size_t RunStart = 0;
  llvm::DenseMap<const llvm::Value *, Reg> Assigned, Poisons;
  /// The values that have registers, in order, and where they are mentioned.
  std::vector<const llvm::Value *> Values;
  llvm::DenseMap<const llvm::Value *, std::pair<uint32_t, uint32_t>> Mentions;
  std::map<int64_t, Reg> Numbers;
  llvm::DenseMap<const llvm::BasicBlock *, uint32_t> Labels;
  std::vector<Edge> Edges;
};

/// Whether \p Call passes what \p Callee takes, and uses only what it returns.
bool signaturesAgree(const llvm::CallBase &Call, const llvm::Function &Callee);

} // namespace cardinal::replay

#endif
