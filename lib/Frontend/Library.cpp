// Models of the SV-COMP harness, of the heap, and of ways to end a run.

#include "LibraryCall.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

Node *LibraryCall::argument(unsigned Number, bool IsPointer) {
  if (Number < Call.arg_size()) {
    const Value *Given = Call.getArgOperand(Number);
    if (IsPointer ? Given->getType()->isPointerTy()
                  : Given->getType()->isIntegerTy())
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

Node *LibraryCall::allocate(Node *Bytes, Object::Contents Start) {
  Object *Target = B.C.newObject(Object::Heap, Start);
  Target->Site = L.siteOf(Call);
  return B.allocate(Target, Bytes);
}

Node *LibraryCall::ownMemory(Node *Bytes) {
  return B.allocate(B.C.newObject(Object::Static, Object::External), Bytes);
}

void LibraryCall::overwrite(Node *To, Node *Bytes) {
  B.access(To, Bytes, true);
  B.append(Act::Copy, Exact, {To, ownMemory(Bytes), Bytes});
}

static Node *modelNondet(LibraryCall &F) {
  std::optional<Width> Bits = F.L.widthOf(F.Call.getType());
  if (!Bits || *Bits == Address)
    return nullptr;
  return F.B.input(*Bits, InputOrigin::Call, F.L.siteOf(F.Call));
}

static Node *modelNondetMemory(LibraryCall &F) {
  Node *To = F.pointer(0);
  F.overwrite(To, F.size(1));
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

static Node *modelAssert(LibraryCall &F) {
  F.L.assertion(conditionOf(F));
  return nullptr;
}

static Node *modelAbort(LibraryCall &F) {
  F.B.stop();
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

/// The product does not wrap: calloc detects that, and it always succeeds.
static Node *modelCalloc(LibraryCall &F) {
  Node *Count = F.size(0);
  return F.allocate(F.B.binary(Act::Mul, Count, F.size(1)), Object::Zero);
}

static Node *modelFree(LibraryCall &F) {
  F.B.append(Act::Free, Exact, F.pointer(0));
  return nullptr;
}

/// The block always moves. Freeing first puts the check of the pointer first;
/// the contents stay, as nothing can write them any more.
static Node *modelRealloc(LibraryCall &F) {
  Builder &B = F.B;
  Node *Old = F.pointer(0), *Bytes = F.size(1);
  B.append(Act::Free, Exact, Old);
  Node *Had = B.compute(Act::SizeOf, Exact, Old);
  Node *New = F.allocate(Bytes, Object::Uninitialised);
  B.append(Act::Copy, Exact, {New, Old, B.minimum(Had, Bytes)});
  return New;
}

static Node *modelAbs(LibraryCall &F) {
  Node *X = F.integer(0), *Zero = F.B.C.zero(X->Bits);
  Node *Minus = F.L.signedArithmetic(Act::Sub, Zero, X);
  return F.B.select(F.B.test(Act::SLt, X, Zero), Minus, X);
}

static Node *modelRand(LibraryCall &F) {
  return F.between(0, INT32_MAX, /*IsInput=*/true);
}

static Node *modelNoEffect(LibraryCall &) { return nullptr; }

static Node *modelErrno(LibraryCall &F) { return F.ownMemory(F.B.exact(4)); }

static Node *modelTime(LibraryCall &F) {
  Builder &B = F.B;
  Node *Now = B.arbitrary(8 * B.C.PointerBytes);
  Node *To = F.Call.arg_empty() ? B.C.zero(Address) : F.pointer(0);
  B.ifThen(B.negate(B.isZero(To)), [&] {
    B.access(To, B.exact(B.C.PointerBytes), true);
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
      {"assume_abort_if_not", modelAssume},
      {"__VERIFIER_assert", modelAssert},
      {"assert", modelAssert},
      {"abort", modelAbort},
      {"__assert_fail", modelAbort},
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
      {"putchar", modelNoEffect},
      {"fflush", modelNoEffect},
      {"clock", modelNoEffect},
      {"difftime", modelNoEffect},
      {"time", modelTime},
      {"__errno_location", modelErrno},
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

bool usesHeap(const Module &M) {
  return any_of(ArrayRef<StringRef>({"malloc", "calloc", "realloc",
                                     "aligned_alloc", "strdup", "strndup"}),
                [&](StringRef Name) { return M.getFunction(Name); });
}

std::optional<Scalars> lowerLibraryCall(Lowering &L, const CallBase &Call,
                                        const Function &F) {
  // The GNU C library renames some functions by the version of the standard.
  StringRef Name = F.getName();
  if (!Name.consume_front("__isoc99_"))
    Name.consume_front("__isoc23_");
  LibraryCall::Model Model =
      findModel(Name, any_of(Call.args(), [](const Use &Given) {
                  return Given->getType()->isPointerTy();
                }));
  if (!Model)
    return std::nullopt;
  LibraryCall Modelled(L, Call, Name);
  Node *Result = Model(Modelled);
  if (!Result)
    return Scalars();
  if (Result->Bits == 32 && Call.getType()->isIntegerTy(64))
    Result = L.B.resize(Result, 64, true);
  return Scalars{Result};
}

} // namespace cardinal::frontend
