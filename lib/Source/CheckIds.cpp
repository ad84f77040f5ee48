// Hashes each expression by its operations, constants and variables.

#include "cardinal/Source/CheckIds.h"

#include "cardinal/Source/Subscripts.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Operator.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/xxhash.h"

#include <map>

using namespace llvm;

namespace cardinal::source {

namespace {

/// The hashes of the expressions and the statements of one function.
class ExpressionHashes {
public:
  explicit ExpressionHashes(const Function &F);

  uint64_t ofExpression(const Instruction &I) const { return Own.lookup(&I); }
  uint64_t ofStatement(const Instruction &I) const {
    return Own.lookup(Roots.lookup(&I));
  }

private:
  void spellOperand(const Value &V, raw_ostream &OS) const;
  void spellInstruction(const Instruction &I, raw_ostream &OS) const;

  DenseMap<const Instruction *, uint64_t> Own;
  /// The outermost expression that each one is a part of, by its last use.
  DenseMap<const Instruction *, const Instruction *> Roots;
};

} // namespace

/// Clang numbers its literals, so they have no name that lasts.
static bool isLiteralObject(const Value *V) {
  const auto *Global = dyn_cast<GlobalValue>(V);
  return Global && Global->hasPrivateLinkage();
}

/// Clang and the linker tell equal names apart by a suffix such as `.1`.
static StringRef withoutSerialNumber(StringRef Name) {
  StringRef Stem = Name.rtrim("0123456789");
  return Stem.consume_back(".") ? Stem : Name;
}

void ExpressionHashes::spellOperand(const Value &V, raw_ostream &OS) const {
  if (const auto *Number = dyn_cast<ConstantInt>(&V))
    OS << Number->getValue();
  else if (isa<GlobalValue>(V) && !isLiteralObject(&V))
    OS << withoutSerialNumber(V.getName());
  else if (const auto *Parameter = dyn_cast<Argument>(&V))
    OS << '%' << Parameter->getArgNo();
  else if (const auto *I = dyn_cast<Instruction>(&V))
    OS << '#' << Own.lookup(I);
  OS << ',';
}

void ExpressionHashes::spellInstruction(const Instruction &I,
                                        raw_ostream &OS) const {
  OS << I.getOpcodeName() << ' ';
  if (isa<AllocaInst>(I)) {
    for (const auto *Declaration :
         findDVRDeclares(const_cast<Instruction *>(&I)))
      OS << Declaration->getVariable()->getName();
    return;
  }
  if (const auto *Comparison = dyn_cast<CmpInst>(&I))
    OS << CmpInst::getPredicateName(Comparison->getPredicate());
  const auto *Call = dyn_cast<CallBase>(&I);
  // A number beside a string may be `__LINE__` beside `__FILE__`.
  bool MayPassLine = Call && any_of(Call->args(), isLiteralObject);
  for (const Value *Operand : I.operands())
    if (!MayPassLine || !isa<ConstantInt>(Operand))
      spellOperand(*Operand, OS);
  // Only the condition tells one `if (c) reach_error();` from the next.
  if (Call && Call->use_empty() && all_of(Call->args(), IsaPred<Constant>))
    if (const BasicBlock *Before = I.getParent()->getSinglePredecessor())
      spellOperand(*Before->getTerminator(), OS);
}

ExpressionHashes::ExpressionHashes(const Function &F) {
  for (const Instruction &I : instructions(F)) {
    std::string Text;
    raw_string_ostream Spelling(Text);
    spellInstruction(I, Spelling);
    Own[&I] = xxh3_64bits(Text);
  }
  for (const BasicBlock &Block : reverse(F))
    for (const Instruction &I : reverse(Block)) {
      const Instruction *Root = Roots.try_emplace(&I, &I).first->second;
      for (const Value *Operand : I.operands())
        if (isa<Instruction>(Operand) && !isa<AllocaInst>(Operand))
          Roots.try_emplace(cast<Instruction>(Operand), Root);
    }
}

void CheckIds::nameInstructions(const Function &F) {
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
  ExpressionHashes Hashes(F);
  StringMap<unsigned> Counts;
  for (const auto &Group : Groups) {
    std::string Text, Name;
    raw_string_ostream Spelling(Text);
    for (const Instruction *I : Group)
      Spelling << Hashes.ofExpression(*I) << ' ' << Hashes.ofStatement(*I)
               << ' ';
    raw_string_ostream(Name)
        << format_hex_no_prefix(xxh3_64bits(Text) & 0xffffff, 6);
    if (unsigned Count = ++Counts[Name]; Count > 1)
      Name += ":" + std::to_string(Count);
    for (const Instruction *I : Group)
      Names[I] = Name;
  }
}

/// Replay checks a subscript where it is computed, and the front end where the
/// element is accessed. Both are parts of the check of that access.
static const Instruction &accessThrough(const Instruction &Place) {
  if (const auto *Step = dyn_cast<GEPOperator>(&Place);
      Step && isAccessed(*Step))
    for (const User *U : Place.users()) {
      const Instruction &Next = accessThrough(*cast<Instruction>(U));
      if (isa<GEPOperator>(U) ? &Next != U : accessesWhole(Next, Place))
        return Next;
    }
  return Place;
}

std::string CheckIds::idOf(const Instruction &Place, CheckKind Kind) {
  // A leak has no one place: a proof looks for it where a run ends.
  if (Kind == CheckKind::ValidMemtrack || Kind == CheckKind::ValidMemcleanup)
    return nameOf(Kind).str();
  const Instruction &Named =
      Kind == CheckKind::ValidDeref ? accessThrough(Place) : Place;
  if (!Names.contains(&Named))
    nameInstructions(*Place.getFunction());
  return (Place.getFunction()->getName() + ":" + nameOf(Kind) + ":" +
          Names.at(&Named))
      .str();
}

} // namespace cardinal::source
