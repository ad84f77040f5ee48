// Replaces each call by a copy of its function, by a jump back into a copy that
// is active, or by a branch to a Subroutine.

#include "cardinal/Transforms/Inline.h"

#include "CallStack.h"
#include "Cloner.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"

namespace cardinal::frontend {
namespace {

using NodeList = llvm::SmallVector<Node *, 2>;

/// A copy that is being made.
struct InlineFrame {
  const Code &Function;
  /// Null for the first function and for a Subroutine.
  InlineFrame *Caller;
  Cloner &Copy;
  /// Both are set if the function is stacked.
  CallStack *Stack = nullptr;
  StackedFunction *Stacked = nullptr;
};

struct KeptFunction {
  const Code &Function;
  Subroutine &Made;
  Cloner Copy;
};

class Inliner {
public:
  Inliner(Code &Into, const InlinePolicy &Policy) : B(Into), Policy(Policy) {}

  std::optional<Remark> run(const Code &First);

private:
  bool exceedsLimits(unsigned Depth);
  void copyBody(InlineFrame &Frame);
  void pass(Cloner &To, const Code &Function, llvm::ArrayRef<Node *> Arguments);
  NodeList resultsOf(Cloner &Copy, const Code &Function);
  NodeList replaceCall(InlineFrame &From, const Node &Call,
                       llvm::ArrayRef<Node *> Arguments);
  NodeList copyCallee(InlineFrame &From, const Code &Callee,
                      llvm::ArrayRef<Node *> Arguments);
  NodeList reenter(InlineFrame &From, InlineFrame &Target, bool IsTail,
                   llvm::ArrayRef<Node *> Arguments);
  NodeList branchToKept(const Code &Callee, llvm::ArrayRef<Node *> Arguments);
  NodeList neverReturn(const Code &Callee);
  KeptFunction &keep(const Code &Function);
  void finishKept(KeptFunction &Each);
  void markCall(const Cloner &Of);

  Builder B;
  const InlinePolicy &Policy;
  Cloner *Start = nullptr;
  std::deque<KeptFunction> Kept;
  llvm::DenseMap<const Code *, KeptFunction *> KeptByFunction;
  /// Whether the Subroutine that is being made is recursive.
  bool InRecursiveSubroutine = false;
  std::optional<Remark> Refusal;
};

} // namespace

bool Inliner::exceedsLimits(unsigned Depth) {
  if (!Refusal && B.C.size() > MostOperations)
    Refusal = Remark{locate(*B.Place), tooManyOperations()};
  if (!Refusal && Depth > DeepestCall)
    Refusal =
        Remark{locate(*B.Place), "calls are nested more than " +
                                     std::to_string(DeepestCall) + " deep"};
  return Refusal.has_value();
}

void Inliner::copyBody(InlineFrame &Frame) {
  Frame.Copy.run([&](const Node &Call, llvm::ArrayRef<Node *> Arguments) {
    return replaceCall(Frame, Call, Arguments);
  });
}

void Inliner::pass(Cloner &To, const Code &Function,
                   llvm::ArrayRef<Node *> Arguments) {
  for (auto [Parameter, Value] : llvm::zip(Function.Parameters, Arguments))
    B.set(To.slotFor(Parameter), Value);
}

NodeList Inliner::resultsOf(Cloner &Copy, const Code &Function) {
  NodeList Values;
  for (const Slot *Result : Function.Results)
    Values.push_back(B.get(Copy.slotFor(Result)));
  return Values;
}

/// Goes on in a block that no run reaches.
NodeList Inliner::neverReturn(const Code &Callee) {
  B.At = B.newBlock();
  NodeList Values;
  for (const Slot *Result : Callee.Results)
    Values.push_back(B.C.zero(Result->Bits));
  return Values;
}

void Inliner::markCall(const Cloner &Of) {
  B.C.Promised.Calls[B.truth(true)->Id] = &Of.span();
}

NodeList Inliner::copyCallee(InlineFrame &From, const Code &Callee,
                             llvm::ArrayRef<Node *> Arguments) {
  const CloneOptions &Outer = From.Copy.options();
  bool IsStacked = Policy.Stacked.contains(&Callee);
  CloneOptions Options{B.Place, nullptr, Outer.Depth + 1,
                       IsStacked || InRecursiveSubroutine};
  if (Callee.WrapsAssertion)
    Options.Blamed = Outer.Blamed ? Outer.Blamed : B.Place;
  Cloner Copy(B, Callee, Start, Options);
  InlineFrame Frame{Callee, &From, Copy};
  std::optional<CallStack> OwnStack;
  std::optional<StackedFunction> Stacked;
  if (IsStacked) {
    Frame.Stack = From.Stack ? From.Stack : &OwnStack.emplace(B);
    Frame.Stacked = &Stacked.emplace(B, *Frame.Stack, Options.Depth);
  }
  pass(Copy, Callee, Arguments);
  B.jump(Copy.entry());
  copyBody(Frame);
  B.At = Copy.exit();
  B.Place = Options.CallPlace;
  if (Stacked)
    Stacked->finish();
  exceedsLimits(Options.Depth);
  return resultsOf(Copy, Callee);
}

NodeList Inliner::reenter(InlineFrame &From, InlineFrame &Target, bool IsTail,
                          llvm::ArrayRef<Node *> Arguments) {
  markCall(Target.Copy);
  auto Enter = [&] {
    pass(Target.Copy, Target.Function, Arguments);
    B.jump(Target.Copy.entry());
  };
  // A variable of the caller may be all that holds a block.
  if (IsTail && !B.C.Tracking) {
    assert(&From == &Target && "only a call of the function itself is marked");
    Enter();
    return neverReturn(Target.Function);
  }
  std::vector<Slot *> Saved;
  for (InlineFrame *In = &From; In != Target.Caller; In = In->Caller) {
    assert(In->Stacked && "each function on a cycle of calls is stacked");
    llvm::append_range(Saved, In->Copy.variables());
    Saved.insert(Saved.end(), {In->Stacked->bottom(), In->Stacked->resume()});
  }
  Target.Stacked->call(std::move(Saved), Enter);
  return resultsOf(Target.Copy, Target.Function);
}

KeptFunction &Inliner::keep(const Code &Function) {
  KeptFunction *&Found = KeptByFunction[&Function];
  if (Found)
    return *Found;
  bool IsRecursive = Policy.Reentered.contains(&Function);
  CloneOptions Options{Function.Place, nullptr, 1, IsRecursive};
  Subroutine &Made = B.C.Subroutines.emplace_back(
      Subroutine{Function.Name, B.newBlock(), B.newBlock(), IsRecursive});
  Made.Entry->Enters = Made.Exit->Leaves = &Made;
  Made.Entry->Place = Made.Exit->Place = Function.Place;
  Found = &Kept.emplace_back(
      KeptFunction{Function, Made, Cloner(B, Function, Start, Options)});
  for (const Slot *Parameter : Function.Parameters)
    Found->Copy.slotFor(Parameter)->Name = Parameter->Name;
  return *Found;
}

NodeList Inliner::branchToKept(const Code &Callee,
                               llvm::ArrayRef<Node *> Arguments) {
  KeptFunction &Target = keep(Callee);
  markCall(Target.Copy);
  pass(Target.Copy, Callee, Arguments);
  Block *Resumed = B.newBlock();
  Resumed->Resumes = &Target.Made;
  B.branch(B.arbitrary(1), Target.Made.Entry, Resumed);
  B.At = Resumed;
  B.append(Opcode::Call);
  NodeList Values;
  for (auto [Number, Result] : llvm::enumerate(Callee.Results)) {
    Values.push_back(B.append(Opcode::Result, Result->Bits));
    Values.back()->Value = int64_t(Number);
  }
  return Values;
}

void Inliner::finishKept(KeptFunction &Each) {
  InRecursiveSubroutine = Each.Made.IsRecursive;
  B.At = Each.Made.Entry;
  B.jump(Each.Copy.entry());
  InlineFrame Frame{Each.Function, nullptr, Each.Copy};
  copyBody(Frame);
  B.At = Each.Copy.exit();
  B.Place = Each.Function.Place;
  Block &Exit = *Each.Made.Exit;
  NodeList Results = resultsOf(Each.Copy, Each.Function);
  B.jump(&Exit);
  for (Node *Value : Results) {
    Node *Phi = Exit.Phis.emplace_back(B.C.newNode(Opcode::Phi, Value->Bits));
    Phi->Ops.assign(Exit.Preds.size(), Value);
    Phi->Parent = &Exit;
    Phi->Var = B.C.newSlot(Value->Bits, "result");
  }
}

NodeList Inliner::replaceCall(InlineFrame &From, const Node &Call,
                              llvm::ArrayRef<Node *> Arguments) {
  const Code &Callee = *Call.Callee;
  if (!B.isReachable() || exceedsLimits(From.Copy.options().Depth + 1))
    return neverReturn(Callee);
  if (Policy.Kept.contains(&Callee))
    return branchToKept(Callee, Arguments);
  for (InlineFrame *Active = &From; Active; Active = Active->Caller)
    if (&Active->Function == &Callee)
      return reenter(From, *Active, Call.IsTail, Arguments);
  return copyCallee(From, Callee, Arguments);
}

std::optional<Remark> Inliner::run(const Code &First) {
  Cloner Copy(B, First, nullptr, {First.Place});
  Start = &Copy;
  InlineFrame Frame{First, nullptr, Copy};
  copyBody(Frame);
  // Copying one may add another.
  for (size_t Done = 0; Done < Kept.size(); ++Done)
    finishKept(Kept[Done]);
  Start = nullptr;
  return Refusal;
}

Inlined inlineCalls(const CodeModule &Functions, const InlinePolicy &Policy) {
  const Code &First = Functions.front();
  auto Whole = std::make_unique<Code>(CodeSettings(First));
  Whole->Name = First.Name;
  Whole->Place = First.Place;
  if (std::optional<Remark> Refusal = Inliner(*Whole, Policy).run(First))
    return {nullptr, *Refusal};
  Whole->analyse();
  return {std::move(Whole), {}};
}

} // namespace cardinal::frontend
