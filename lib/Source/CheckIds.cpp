// Hashes each expression by its operations, constants and variables.

#include "cardinal/Source/CheckIds.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/xxhash.h"

#include <map>

using namespace llvm;

namespace cardinal::source {

/// Clang numbers its temporaries and literals, so their names are left out.
static void spell(const Value &V, unsigned Depth, raw_ostream &OS) {
  if (const auto *Number = dyn_cast<ConstantInt>(&V)) {
    OS << Number->getValue();
  } else if (const auto *Global = dyn_cast<GlobalValue>(&V)) {
    OS << (Global->hasPrivateLinkage() ? "" : V.getName().split('.').first);
  } else if (isa<AllocaInst>(V)) {
    for (const auto *Declaration : findDVRDeclares(const_cast<Value *>(&V)))
      OS << Declaration->getVariable()->getName();
  } else if (const auto *I = dyn_cast<Instruction>(&V); I && Depth > 0) {
    OS << I->getOpcodeName() << '(';
    for (const Value *Operand : I->operands())
      spell(*Operand, isa<PHINode>(I) ? 0 : Depth - 1, OS);
    OS << ')';
  }
  OS << ',';
}

void CheckIds::nameInstructions(const Function &F) {
  constexpr unsigned DeepestOperand = 4;
  std::vector<std::vector<const Instruction *>> Groups;
  std::map<std::pair<unsigned, unsigned>, size_t> ByPosition;
  for (const Instruction &I : instructions(F)) {
    size_t Group = Groups.size();
    if (const DebugLoc &At = I.getDebugLoc(); At && At.getLine() != 0)
      Group = ByPosition.try_emplace({At.getLine(), At.getCol()}, Group)
                  .first->second;
    Groups.resize(std::max(Groups.size(), Group + 1));
    Groups[Group].push_back(&I);
  }
  StringMap<unsigned> Counts;
  for (const auto &Group : Groups) {
    std::string Text, Name;
    raw_string_ostream Spelling(Text);
    for (const Instruction *I : Group)
      spell(*I, DeepestOperand, Spelling);
    raw_string_ostream(Name)
        << format_hex_no_prefix(xxh3_64bits(Text) & 0xffffff, 6);
    if (unsigned Count = ++Counts[Name]; Count > 1)
      Name += ":" + std::to_string(Count);
    for (const Instruction *I : Group)
      Names[I] = Name;
  }
}

std::string CheckIds::idOf(const Instruction &Place, CheckKind Kind) {
  // A leak has no one place: a proof looks for it where a run ends.
  if (Kind == CheckKind::ValidMemtrack || Kind == CheckKind::ValidMemcleanup)
    return nameOf(Kind).str();
  if (!Names.contains(&Place))
    nameInstructions(*Place.getFunction());
  return (Place.getFunction()->getName() + ":" + nameOf(Kind) + ":" +
          Names.at(&Place))
      .str();
}

} // namespace cardinal::source
