// Ends a run at a failed check, and says in the source's terms what failed.

#include "cardinal/Replay/Names.h"
#include "cardinal/Replay/Operation.h"
#include "cardinal/Source/AssertionWrappers.h"
#include "cardinal/Source/Origin.h"
#include "cardinal/Source/Sanitizer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::replay {

using enum source::SanitizerCheck;

static std::string lineOf(Machine &Run, const Value &V) {
  SourceLoc Loc = Run.Program.names().locate(V);
  Loc.Column = 0;
  return Loc.Line == 0 ? std::string() : Loc.str();
}

/// " (allocated at copy.c:9)", or nothing if the line is not known.
static std::string remark(Machine &Run, StringRef Verb, const Value *V) {
  std::string Line = V ? lineOf(Run, *V) : std::string();
  return Line.empty() ? Line : (" (" + Verb + " at " + Line + ")").str();
}

static std::string allocationRemark(Machine &Run, const Object &O) {
  return remark(Run, isa<Instruction>(O.Origin) ? "allocated" : "declared",
                O.Origin);
}

std::string describe(Machine &Run, const Object &O) {
  std::string Name = Run.Program.names().nameOf(*O.Origin);
  if (!Name.empty())
    return "'" + Name + "'";
  if (O.Kind == Object::Heap)
    return "a heap block";
  return O.ReadOnly ? "a constant" : "an object";
}

static std::string counted(uint64_t Count, StringRef Noun) {
  return utostr(Count) + " " + Noun.str() + (Count == 1 ? "" : "s");
}

/// The variable that is the last index of \p Step, if there is one.
static std::string indexName(Machine &Run, const GetElementPtrInst &Step) {
  const Value *Last = Step.getOperand(Step.getNumOperands() - 1);
  while (isa<SExtInst, ZExtInst>(Last))
    Last = cast<Instruction>(Last)->getOperand(0);
  const auto *Load = dyn_cast<LoadInst>(Last);
  if (!Load || !isa<AllocaInst, GlobalVariable>(Load->getPointerOperand()))
    return {};
  return Run.Program.names().nameOf(*Load->getPointerOperand());
}

static std::string describeBounds(Machine &Run, const Object &O, Pointer At,
                                  uint64_t Size) {
  auto Cell = int64_t(Run.Program.names().cellsOf(*O.Origin).Bytes);
  if (Cell == 0 && !isa<CallBase>(Run.current()))
    Cell = int64_t(Size);
  std::string Has = ", and " + describe(Run, O) + " has ";
  if (Cell == 0 || O.Size % Cell != 0 || Size > uint64_t(Cell))
    return "the access takes " + counted(Size, "byte") + " at offset " +
           itostr(At.Offset) + Has + counted(O.Size, "byte") +
           allocationRemark(Run, O);
  int64_t Index = At.Offset / Cell - (At.Offset % Cell < 0 ? 1 : 0);
  const Frame &Top = Run.Frames.back();
  const auto *Step = dyn_cast_or_null<GetElementPtrInst>(
      getLoadStorePointerOperand(&Run.current()));
  std::string Name;
  if (Step && Step->hasOneUse() && Run.registers(Top)[Top.At->B] == Index)
    Name = indexName(Run, *Step);
  return (Name.empty() ? "the index is " : Name + " = ") + itostr(Index) + Has +
         counted(O.Size / Cell, "element") + allocationRemark(Run, O);
}

void failAccess(Machine &Run, Pointer At, uint64_t Size, bool Writes) {
  constexpr CheckKind Check = CheckKind::ValidDeref;
  constexpr uint64_t FirstPage = 4096;
  const Object &O = Run.Store.slot(At.Tag);
  std::string Verb = Writes ? "write" : "read";
  std::string Of = Verb + (Writes ? " to " : " of ");
  if (Run.Frames.empty())
    return Run.refuse("the arguments of the entry function cannot be set");
  Run.End.Address = At;
  if (!Run.Program.Spec.covers(Check))
    return Run.fail(Check, "invalid " + Verb);
  if (At.Tag == 0)
    return Run.fail(Check, Verb + (uint64_t(At.Offset) < FirstPage
                                       ? " through a null pointer"
                                       : " through a pointer to no object"));
  if (O.Tag != At.Tag)
    return Run.fail(Check, Of + "an object whose life has ended");
  std::string Name = describe(Run, O);
  if (!O.Live && O.Kind == Object::Heap)
    return Run.fail(Check, Of + Name + " after it was freed",
                    Name + allocationRemark(Run, O) + " is no longer valid" +
                        remark(Run, "freed", O.End));
  if (!O.Live)
    return Run.fail(Check, Of + Name + " outside its scope",
                    Name + allocationRemark(Run, O) + " is no longer valid" +
                        remark(Run, "its scope ends", O.End));
  if (Writes && O.ReadOnly)
    return Run.fail(Check, Of + Name + ", which is read-only");
  Run.fail(Check,
           Verb +
               (At.Offset < 0 ? " before the start of " : " past the end of ") +
               Name,
           describeBounds(Run, O, At, Size));
}

void failSubscript(Machine &Run, int64_t Index, int64_t Length) {
  // A subscript whose parts are all constant is an operand of the instruction.
  const auto *Step = dyn_cast<GetElementPtrInst>(&Run.current());
  const Value *Base = Step;
  for (const Value *Operand : Run.current().operands())
    if (!Base && isa<GEPOperator>(Operand) && isa<Constant>(Operand))
      Base = Operand;
  while (isa_and_nonnull<GEPOperator, LoadInst>(Base))
    Base = cast<User>(Base)->getOperand(0);
  std::string Name = Base ? Run.Program.names().nameOf(*Base) : "";
  std::string Note = Step ? indexName(Run, *Step) : "";
  Note = (Note.empty() ? "the index is " : Note + " = ") + itostr(Index) +
         ", and the array has " + counted(Length, "element");
  // Among rows of rows of variable length, both are counted in cells.
  Run.fail(CheckKind::ValidDeref,
           "subscript out of the bounds of " +
               (Name.empty() ? "its array" : "an array in '" + Name + "'"),
           Step && isa<MulOperator>(Step->getOperand(1)) ? "" : Note);
}

void failFree(Machine &Run, Pointer At) {
  constexpr CheckKind Check = CheckKind::ValidFree;
  const Object &O = Run.Store.slot(At.Tag);
  if (At.Tag == 0)
    return Run.fail(Check, "free of a pointer to no object");
  if (O.Tag != At.Tag)
    return Run.fail(Check, "free of an object whose life has ended");
  std::string Name = describe(Run, O);
  if (O.Kind != Object::Heap)
    return Run.fail(Check, "free of " + Name + ", which is not on the heap");
  if (!O.Live)
    return Run.fail(Check, "double free of " + Name,
                    Name + allocationRemark(Run, O) + " is no longer valid" +
                        remark(Run, "freed", O.End));
  Run.fail(Check, "free of a pointer that is not the start of " + Name,
           "it is at offset " + itostr(At.Offset) + " of " +
               counted(O.Size, "byte") + allocationRemark(Run, O));
}

void failLeak(Machine &Run, CheckKind Check, const Object &Block) {
  std::string Name = describe(Run, Block);
  if (Name.front() == '\'')
    Name = "the block of " + Name;
  Run.fail(Check,
           Check == CheckKind::ValidMemtrack
               ? "the last pointer to " + Name + " is lost"
               : Name + " is not freed when the program ends",
           "it has " + counted(Block.Size, "byte") +
               allocationRemark(Run, Block));
}

/// Whether the source has the overflow of \p I. The optimiser may have moved it
/// from under a test, and then only yields a value that is never used.
static bool isSourceOverflow(const Instruction &I) {
  return source::isAsEmitted(*I.getFunction()) || I.isIntDivRem() ||
         isa<CallBase, BranchInst>(I) || programUndefinedIfPoison(&I) ||
         any_of(I.users(), [&](const User *U) {
           return isa<StoreInst, ReturnInst>(U) &&
                  cast<Instruction>(U)->getParent() == I.getParent();
         });
}

static StringRef symbolOf(unsigned Operation) {
  switch (Operation) {
  case Instruction::Add:
    return "+";
  case Instruction::Sub:
    return "-";
  case Instruction::Mul:
    return "*";
  case Instruction::SDiv:
  case Instruction::UDiv:
    return "/";
  case Instruction::SRem:
  case Instruction::URem:
    return "%";
  default:
    return Operation == Instruction::Shl ? "<<" : ">>";
  }
}

/// A shift can be undefined with no result out of range. The property
/// no-overflow is silent on that, but the default property is not.
static CheckKind kindOfBadShift(const Machine &Run) {
  return Run.Program.Spec.Kind == Property::Everything ? CheckKind::NoOverflow
                                                       : CheckKind::Unsupported;
}

void failPoison(Machine &Run, int64_t Causes) {
  if (Causes & SignedOverflow)
    Run.fail(CheckKind::NoOverflow, "the result of a signed overflow is used");
  else
    Run.fail(kindOfBadShift(Run),
             "the result of a shift by too many bits is used");
}

void failArithmetic(Machine &Run, unsigned Operation, int64_t A, int64_t B,
                    unsigned Shift) {
  unsigned Bits = 64 - Shift;
  if (Instruction::isIntDivRem(Operation) && B == 0)
    return Run.fail(CheckKind::DivByZero, "division by zero");
  if (!isSourceOverflow(Run.current()))
    return Run.refuse("optimised code overflows where the source may not");
  if (Instruction::isShift(Operation) && uint64_t(B) >= Bits)
    return Run.fail(kindOfBadShift(Run), "a shift by too many bits");
  std::string Symbol = symbolOf(Operation).str();
  Run.fail(CheckKind::NoOverflow, "signed overflow in '" + Symbol + "'",
           itostr(A) + " " + Symbol + " " + itostr(B) + " does not fit in " +
               utostr(Bits) + " bits");
}

/// \p B is the count as the source has it, before clang narrows it.
static void failShift(Machine &Run, const Instruction &I, int64_t A,
                      int64_t B) {
  unsigned Bits = I.getType()->getIntegerBitWidth();
  bool TooFar = uint64_t(B) >= Bits;
  if (!TooFar && signExtend(uint64_t(A) << B, 64 - Bits) >> B != A)
    return failArithmetic(Run, Instruction::Shl, A, B, 64 - Bits);
  // Clang has narrowed a constant count, and with it the evidence.
  if (!TooFar && (A >= 0 || I.getOpcode() != Instruction::Shl))
    return Run.fail(kindOfBadShift(Run),
                    "shift by an amount that is out of range");
  Run.fail(kindOfBadShift(Run),
           TooFar ? "shift by an amount that is out of range"
                  : "left shift of a negative value",
           "a value of " + utostr(Bits) + " bits, " + itostr(A) +
               ", is shifted by " + itostr(B));
}

void failSanitizer(Machine &Run, unsigned Handler, const Instruction *I,
                   ArrayRef<int64_t> Guarded) {
  if (I && Handler == DivisionCheck && I->isIntDivRem())
    return failArithmetic(Run, I->getOpcode(), Guarded[0], Guarded[1],
                          64 - I->getType()->getIntegerBitWidth());
  if (I && Handler == ShiftCheck && I->isShift())
    return failShift(Run, *I, Guarded[0], Guarded[1]);
  if (Handler == ShiftCheck)
    return Run.fail(CheckKind::NoOverflow,
                    "a shift overflows, or its count is out of range");
  if (is_contained<unsigned>(
          {AddCheck, DivisionCheck, MulCheck, NegateCheck, SubCheck}, Handler))
    return Run.fail(CheckKind::NoOverflow, "signed overflow");
  Run.fail(CheckKind::Unsupported, "a check of the sanitizer fails");
}

size_t wrapperDepth(const Machine &Run) {
  size_t Depth = 0;
  while (Depth + 1 < Run.Frames.size() &&
         source::isAssertionWrapper(
             *Run.Frames.rbegin()[ptrdiff_t(Depth)].Code->Source))
    ++Depth;
  return Depth;
}

/// "i = 3, n = 4", for the integer variables that the assertion's line reads.
static std::string describeVariables(Machine &Run) {
  const Frame &User = Run.Frames[Run.Frames.size() - 1 - wrapperDepth(Run)];
  const DebugLoc &Place = User.origin().Source->getDebugLoc();
  const Names &Source = Run.Program.names();
  SmallVector<std::string, 4> Parts;
  for (const Instruction &I : instructions(*User.Code->Source)) {
    if (&I == User.origin().Source)
      break;
    if (!isa<LoadInst>(I) || !I.getType()->isIntegerTy() || !Place ||
        !I.getDebugLoc() || I.getDebugLoc().getLine() != Place.getLine())
      continue;
    const auto *Variable = dyn_cast<AllocaInst>(I.getOperand(0));
    auto Found = User.Code->Variables.find(Variable);
    // Only a read on the way to this call shows that the variable has a value.
    const BasicBlock *Block = User.origin().Source->getParent();
    for (int K = 0; K < 16 && Block && Block != I.getParent(); ++K)
      Block = Block->getSinglePredecessor();
    if (Found == User.Code->Variables.end() || Block != I.getParent() ||
        Source.nameOf(*Variable).empty())
      continue;
    int64_t Value = Run.registers(User)[Found->second];
    unsigned Shift = 64 - I.getType()->getIntegerBitWidth();
    std::string Part =
        Source.nameOf(*Variable) + " = " +
        (Source.isUnsigned(*Variable) ? utostr(zeroExtend(Value, Shift))
                                      : itostr(Value));
    if (!is_contained(Parts, Part))
      Parts.push_back(std::move(Part));
  }
  return join(Parts, ", ");
}

void failAssertion(Operation &Call) {
  Machine &Run = Call.Run;
  bool IsAssertion =
      Call.Callee->getName().contains("assert") ||
      (wrapperDepth(Run) > 0 && !Call.I.getFunction()->arg_empty());
  std::string Message = "call of '" + Call.Callee->getName().str() + "'";
  Run.fail(CheckKind::UnreachCall, IsAssertion ? "assertion fails" : Message,
           describeVariables(Run));
}

} // namespace cardinal::replay
