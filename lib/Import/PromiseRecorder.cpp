// Notes which nodes each promise speaks of.

#include "cardinal/Import/PromiseRecorder.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace cardinal::frontend {

Node *PromiseRecorder::promise(Assumed Kind, StringRef Broken) {
  Node *Kept = B.arbitrary(1);
  if (B.C.Spec.Strict)
    B.check(CheckKind::Unsupported, Kept,
            "under --strict, " + Broken + " is not supported");
  else
    B.assume(Kind, {}, Kept);
  return Kept;
}

void PromiseRecorder::before(const Instruction &I) {
  if (Unordered.Expressions.empty())
    return;
  for (const auto &[First, Each] : make_range(
           Unordered.Expressions.equal_range(Unordered.Numbers.at(&I)))) {
    B.Place = Each.Operation;
    Met.emplace_back(
        &Each, promise(Assumed::EvaluationOrder,
                       "a result that may depend on the order of evaluation"));
  }
  B.Place = &I;
  Current = &Lowered[Unordered.Numbers.at(&I)];
  Current->push_back({nextId(), nextId()});
}

void PromiseRecorder::after() {
  if (Current)
    std::exchange(Current, nullptr)->back().End = nextId();
}

Node *PromiseRecorder::restricted(const Value &Variable, Node *Pointer) {
  auto [Entry, IsNew] = Restricts.try_emplace(&Variable, Into.Restricts.size());
  if (IsNew)
    Into.Restricts.push_back(
        {promise(Assumed::Restrict,
                 "a 'restrict' pointer that may alias another"),
         {},
         {nextId(), nextId()}});
  Node *Copy = B.copyOf(Pointer);
  Into.Restricts[Entry->second].Values.push_back(Copy);
  return Copy;
}

void PromiseRecorder::finish() {
  for (size_t Position : make_second_range(Restricts))
    Into.Restricts[Position].Scope.End = nextId();
  for (auto [Expression, Kept] : Met) {
    Promises::Order &Added =
        Into.Orders.emplace_back(Promises::Order{Kept, {}});
    for (auto [First, Next] :
         zip(Expression->Bounds, drop_begin(Expression->Bounds))) {
      Promises::Operand &Own = Added.Operands.emplace_back();
      for (const auto &[Number, Part] :
           make_range(Lowered.lower_bound(First), Lowered.lower_bound(Next))) {
        for (NodeSpan Span : Part)
          if (!Own.empty() && Own.back().End == Span.Begin)
            Own.back().End = Span.End;
          else
            Own.push_back(Span);
      }
    }
  }
}

} // namespace cardinal::frontend
