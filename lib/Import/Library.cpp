// Models of the SV-COMP harness, of the heap, and of ways to end a run.

#include "cardinal/Import/LibraryCall.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

using source::Outcome;

Node *LibraryCall::argument(unsigned Number, bool IsPointer) {
  if (Number < Call.arg_size()) {
    const Value *Given = Call.getArgOperand(Number);
    if (IsPointer && Given->getType()->isPointerTy())
      return Bounds.argument(Number);
    if (!IsPointer && Given->getType()->isIntegerTy())
      return L.scalar(Given);
    if (isa<Constant>(Given) && cast<Constant>(Given)->isNullValue())
      return B.C.zero(IsPointer ? Address : 32);
  }
  L.unsupported("a call of '" + Name + "' with these arguments");
  return B.C.zero(IsPointer ? Address : 32);
}

Node *LibraryCall::between(int64_t Low, int64_t High, bool IsInput) {
  Node *Value =
      B.input(32, InputOrigin::Call, IsInput ? L.siteOf(Call) : NoSite);
  Value->Limits = &B.C.Ranges.emplace_back(Range{Integer(Low), Integer(High)});
  return Value;
}

Node *LibraryCall::chooseOutcome() {
  return between(0, int64_t(Outcome::FreesAndFails), /*IsInput=*/true);
}

Node *LibraryCall::allocateSurely(Node *Bytes, Object::Contents Start) {
  Object *Target = B.C.newObject(Object::Heap, Start);
  Target->Site = L.siteOf(Call);
  Target->Alignment = source::heapAlignment(B.C.PointerBytes);
  if (Node *Asked = Name == "aligned_alloc" ? size(0) : nullptr;
      Asked && Asked->isConst())
    Target->Alignment = std::max<uint64_t>(Target->Alignment,
                                           toInt64(Asked->Value).value_or(0));
  return B.allocate(Target, Bytes);
}

static Node *fails(LibraryCall &F, Node *Chosen) {
  return F.B.binary(Opcode::Or, F.is(Chosen, Outcome::Fails),
                    F.is(Chosen, Outcome::FreesAndFails));
}

Node *LibraryCall::allocate(Node *Bytes, Object::Contents Start,
                            function_ref<void(Node *)> Fill) {
  Slot *Result = B.C.newSlot(Address);
  if (!B.C.Spec.Strict)
    B.assume(Assumed::Allocation, Name);
  B.ifElse(
      B.C.Spec.Strict ? fails(*this, chooseOutcome()) : B.truth(false),
      [&] { B.set(Result, B.C.zero(Address)); },
      [&] {
        Node *Block = allocateSurely(Bytes, Start);
        if (Fill)
          Fill(Block);
        B.set(Result, Block);
      });
  return B.get(Result);
}

Node *LibraryCall::ownMemory(Node *Bytes, unsigned Site) {
  Object *Target = B.C.newObject(Object::Static, Object::External);
  Target->Site = Site;
  Target->Alignment = source::heapAlignment(B.C.PointerBytes);
  return B.allocate(Target, Bytes);
}

void LibraryCall::overwrite(Node *To, Node *Bytes, unsigned Site) {
  Bounds.access(To, Bytes, true);
  B.append(Opcode::Copy, Exact, {To, ownMemory(Bytes, Site), Bytes});
}

void LibraryCall::requireDisjoint(Node *First, Node *FirstBytes, Node *Second,
                                  Node *SecondBytes) {
  if (!checksAccesses())
    return;
  Node *Gap = B.compute(Opcode::Distance, Exact, {Second, First});
  Node *Overlap = B.test(Opcode::SameBlock, First, Second);
  for (Node *Condition :
       {B.test(Opcode::SLt, Gap, FirstBytes),
        B.test(Opcode::SLt, B.binary(Opcode::Sub, B.exact(0), Gap),
               SecondBytes),
        B.test(Opcode::SLt, B.exact(0), FirstBytes),
        B.test(Opcode::SLt, B.exact(0), SecondBytes)})
    Overlap = B.binary(Opcode::And, Overlap, Condition);
  B.check(CheckKind::ValidDeref, B.negate(Overlap),
          "the source and the target of '" + Name + "' overlap");
}

static Node *modelNondet(LibraryCall &F) {
  std::optional<Width> Bits = F.L.widthOf(F.Call.getType());
  if (!Bits || *Bits == Address)
    return nullptr;
  return F.B.input(*Bits, InputOrigin::Call, F.L.siteOf(F.Call));
}

static Node *modelNondetMemory(LibraryCall &F) {
  Node *To = F.pointer(0);
  F.overwrite(To, F.size(1), F.L.siteOf(F.Call));
  return nullptr;
}

static Node *conditionOf(LibraryCall &F) {
  bool IsPointer = F.Call.arg_size() > 0 &&
                   F.Call.getArgOperand(0)->getType()->isPointerTy();
  return F.B.negate(F.B.isZero(IsPointer ? F.pointer(0) : F.integer(0)));
}

static Node *modelAssume(LibraryCall &F) {
  F.L.stopUnless(conditionOf(F));
  return nullptr;
}

static Node *modelAssumeOrAbort(LibraryCall &F) {
  F.L.exitUnless(conditionOf(F));
  return nullptr;
}

static Node *modelAssert(LibraryCall &F) {
  F.L.assertion(conditionOf(F));
  return nullptr;
}

static Node *modelExit(LibraryCall &F) {
  F.L.exitProgram();
  return nullptr;
}

static Node *modelMalloc(LibraryCall &F) {
  return F.allocate(F.size(F.Name == "aligned_alloc" ? 1 : 0),
                    Object::Uninitialised);
}

/// The product does not wrap, since calloc detects that.
static Node *modelCalloc(LibraryCall &F) {
  Node *Count = F.size(0);
  return F.allocate(F.B.binary(Opcode::Mul, Count, F.size(1)), Object::Zero);
}

static Node *modelFree(LibraryCall &F) {
  F.B.append(Opcode::Free, Exact, F.pointer(0));
  return nullptr;
}

/// Freeing first puts the check of the pointer first; the contents stay, as
/// nothing can write them any more.
static Node *moveBlock(LibraryCall &F, Node *Old, Node *Bytes) {
  Builder &B = F.B;
  B.append(Opcode::Free, Exact, Old);
  Node *Had = B.compute(Opcode::SizeOf, Exact, Old);
  Node *New = F.allocateSurely(Bytes, Object::Uninitialised);
  B.append(Opcode::Copy, Exact, {New, Old, B.minimum(Had, Bytes)});
  return New;
}

/// A block that stays in place is a new one too: C forbids access through the
/// old pointer, and under --strict the two may compare equal.
static Node *modelRealloc(LibraryCall &F) {
  Builder &B = F.B;
  Node *Old = F.pointer(0), *Bytes = F.size(1);
  if (!B.C.Spec.Strict) {
    B.assume(Assumed::Allocation, F.Name);
    B.assume(Assumed::Reallocation);
    return moveBlock(F, Old, Bytes);
  }
  Slot *Result = B.C.newSlot(Address);
  Node *Chosen = F.chooseOutcome();
  B.ifElse(
      fails(F, Chosen),
      [&] {
        Node *Frees = F.is(Chosen, Outcome::FreesAndFails);
        B.ifThen(B.binary(Opcode::And, Frees, B.isZero(Bytes)),
                 [&] { B.append(Opcode::Free, Exact, Old); });
        B.set(Result, B.C.zero(Address));
      },
      [&] { B.set(Result, moveBlock(F, Old, Bytes)); });
  return B.get(Result);
}

static Node *modelAbs(LibraryCall &F) {
  Node *X = F.integer(0), *Zero = F.B.C.zero(X->Bits);
  Node *Minus = F.L.signedArithmetic(Opcode::Sub, Zero, X);
  return F.B.select(F.B.test(Opcode::SLt, X, Zero), Minus, X);
}

static Node *modelRand(LibraryCall &F) {
  return F.between(0, INT32_MAX, /*IsInput=*/true);
}

static Node *modelNoEffect(LibraryCall &) { return nullptr; }

static Node *modelErrno(LibraryCall &F) { return F.L.Library.errnoAddress(); }

static Node *modelTime(LibraryCall &F) {
  Builder &B = F.B;
  Width Bits = source::bitsOfTime(F.Call);
  Node *Now = B.arbitrary(Bits);
  Node *To = F.Call.arg_empty() ? B.C.zero(Address) : F.pointer(0);
  B.ifThen(B.negate(B.isZero(To)), [&] {
    B.access(To, B.exact(Bits / 8), true);
    B.store(To, Now);
  });
  return Now;
}

static Node *refuseThreads(LibraryCall &F) {
  F.L.unsupported("a program with threads ('" + F.Name + "')");
  return nullptr;
}

static Node *refuseCall(LibraryCall &F) {
  F.L.unsupported("a call of '" + F.Name + "'");
  return nullptr;
}

/// The functions of <math.h> that take and return only numbers.
static bool isNumeric(StringRef Name) {
  static const StringSet<> Names = {
      "acos",  "acosh",  "asin",   "asinh", "atan",   "atan2",   "atanh",
      "cbrt",  "ceil",   "cos",    "cosh",  "erf",    "erfc",    "exp",
      "exp2",  "expm1",  "fabs",   "fdim",  "floor",  "fma",     "fmax",
      "fmin",  "fmod",   "hypot",  "ldexp", "llrint", "llround", "log",
      "log10", "log1p",  "log2",   "lrint", "lround", "pow",     "remainder",
      "rint",  "round",  "scalbn", "sin",   "sinh",   "sqrt",    "tan",
      "tanh",  "tgamma", "trunc"};
  return Names.contains(Name) ||
         ((Name.ends_with("f") || Name.ends_with("l")) &&
          Names.contains(Name.drop_back()));
}

static LibraryCall::Model findModel(StringRef Name, bool TakesPointer) {
  static const StringMap<LibraryCall::Model> Models = {
      {"__VERIFIER_assume", modelAssume},
      {"__VERIFIER_nondet_memory", modelNondetMemory},
      {"assume_abort_if_not", modelAssumeOrAbort},
      {"__VERIFIER_assert", modelAssert},
      {"assert", modelAssert},
      {"abort", modelExit},
      {"exit", modelExit},
      {"_exit", modelExit},
      {"_Exit", modelExit},
      {"malloc", modelMalloc},
      {"aligned_alloc", modelMalloc},
      {"calloc", modelCalloc},
      {"realloc", modelRealloc},
      {"free", modelFree},
      {"abs", modelAbs},
      {"labs", modelAbs},
      {"llabs", modelAbs},
      {"rand", modelRand},
      {"random", modelRand},
      {"srand", modelNoEffect},
      {"srandom", modelNoEffect},
      {"getpid", modelNoEffect},
      {"sleep", modelNoEffect},
      {"usleep", modelNoEffect},
      {"clock", modelNoEffect},
      {"difftime", modelNoEffect},
      {"time", modelTime},
      {"pthread_create", refuseThreads},
      {"thrd_create", refuseThreads},
      {"clone", refuseThreads},
      {"__kmpc_fork_call", refuseThreads},
      {"fork", refuseCall},
      {"alloca", refuseCall},
      {"longjmp", refuseCall},
      {"_longjmp", refuseCall},
      {"siglongjmp", refuseCall},
      {"reallocarray", refuseCall}};
  if (source::locatesErrno(Name))
    return modelErrno;
  // A program may have a function of its own by one of these names.
  if (!TakesPointer && Name.starts_with("__VERIFIER_nondet_"))
    return modelNondet;
  if (!TakesPointer && isNumeric(Name))
    return modelNoEffect;
  if (!TakesPointer && (Name == "read" || Name == "write"))
    return nullptr;
  for (auto Find : {findCharacterModel, findFormatModel, findInputOutputModel,
                    findSearchModel, findStringModel})
    if (LibraryCall::Model Found = Find(Name))
      return Found;
  return Models.lookup(Name);
}

/// C lets any function of the library set `errno`. These do not, in practice.
static bool leavesErrno(StringRef Name) {
  return Name.starts_with("__VERIFIER_") || Name.starts_with("__ctype_") ||
         Name.starts_with("mem") || Name.starts_with("is") ||
         Name.ends_with("abs") || Name.starts_with("ass") ||
         source::locatesErrno(Name) ||
         (Name.starts_with("str") && !Name.ends_with("dup") &&
          (!Name.starts_with("strto") || Name == "strtok"));
}

static std::optional<Scalars>
lowerLibraryCall(Lowering &L, const CallBase &Call, const Function &F) {
  StringRef Name = source::withoutVersion(F.getName());
  if (reportsFailedAssertion(F))
    Name = "abort";
  LibraryCall::Model Model =
      findModel(Name, any_of(Call.args(), [](const Use &Given) {
                  return Given->getType()->isPointerTy();
                }));
  if (!Model)
    return std::nullopt;
  LibraryCall Modelled(L, Call, Name);
  Node *Result = Model(Modelled);
  if (!leavesErrno(Name))
    L.Library.changeErrno();
  if (!Result)
    return Scalars();
  if (Result->Bits == 32 && Call.getType()->isIntegerTy(64))
    Result = L.B.resize(Result, 64, true);
  return Scalars{Result};
}

const LibraryModels &libcModels() {
  static const struct : LibraryModels {
    bool hasModel(const Function &F) const override {
      return findModel(source::withoutVersion(F.getName()), true);
    }
    bool usesHeap(const Module &M) const override {
      return any_of(ArrayRef<StringRef>({"malloc", "calloc", "realloc",
                                         "aligned_alloc", "strdup", "strndup"}),
                    [&](StringRef Name) { return M.getFunction(Name); });
    }
    std::optional<Scalars> lowerCall(Lowering &L, const CallBase &Call,
                                     const Function &F) const override {
      return lowerLibraryCall(L, Call, F);
    }
    Node *lowerCharacterTest(Lowering &L, const User &And) const override {
      return frontend::lowerCharacterTest(L, And);
    }
  } Models;
  return Models;
}

} // namespace cardinal::frontend
