// Every slot is saved. Those that are not used after the call fall away later.

#include "CallStack.h"

#include "cardinal/IR/Limits.h"

namespace cardinal::frontend {

CallStack::CallStack(Builder &B)
    : B(B), Start(B.newBlock()), Height(B.C.newSlot(Exact, "depth")) {
  B.jump(Start);
  B.At = Start;
  B.set(Height, B.exact(0));
}

void CallStack::spill(Slot &S, Block &Save, Block &Restore) {
  // An Exact value that outlasts a call is a counter or a size.
  Width Bits = S.Bits == Exact ? WidestInteger : widthInMemory(S.Bits);
  int64_t Bytes = Bits == Address ? B.C.PointerBytes : Bits / 8;
  Node *&Array = Arrays[S.Id];
  if (!Array) {
    Object *Cells = B.C.newObject(Object::Spill, Object::Zero);
    Cells->Name = S.Name.empty() ? "" : "saved_" + S.Name;
    B.At = Start;
    Array = B.allocate(Cells, B.natural());
  }
  B.At = &Save;
  Node *Top = B.advance(Array, B.get(Height), Bytes);
  B.store(Top, B.resize(B.get(&S), Bits, true));
  B.At = &Restore;
  Node *Saved = B.load(B.advance(Array, B.get(Height), Bytes), Bits);
  B.set(&S, B.resize(Saved, S.Bits, true));
}

StackedFunction::StackedFunction(Builder &B, CallStack &Stack, unsigned Depth)
    : B(B), Stack(Stack), Bottom(B.C.newSlot(Exact)),
      Resume(B.C.newSlot(Exact)) {
  Bottom->Depth = Resume->Depth = Depth;
  B.set(Bottom, B.get(Stack.height()));
  B.set(Resume, B.exact(0));
}

void StackedFunction::call(std::vector<Slot *> Slots,
                           llvm::function_ref<void()> Enter) {
  Block *Save = B.newBlock(), *Restore = B.newBlock();
  Block *Descend = B.newBlock(), *Resumed = B.newBlock();
  B.jump(Save);
  B.At = Save;
  B.jump(Descend);
  B.At = Descend;
  Slot *Height = Stack.height();
  B.set(Height, B.binary(Opcode::Add, B.get(Height), B.exact(1)));
  B.set(Resume, B.exact(int64_t(Calls.size())));
  Enter();
  llvm::erase(Slots, Bottom);
  Calls.push_back({std::move(Slots), Save, Restore});

  Restore->Succs.push_back(Resumed);
  Resumed->Preds.push_back(Restore);
  B.At = Resumed;
}

void StackedFunction::finish() {
  if (Calls.empty())
    return;
  Node *Height = B.get(Stack.height());
  B.ifThen(B.test(Opcode::SLt, B.get(Bottom), Height), [&] {
    B.set(Stack.height(), B.binary(Opcode::Sub, Height, B.exact(1)));
    Node *Caller = B.get(Resume);
    for (size_t Number = Calls.size(); --Number > 0;)
      B.ifThen(B.test(Opcode::Eq, Caller, B.exact(int64_t(Number))),
               [&] { B.jump(Calls[Number].Restore); });
    B.jump(Calls[0].Restore);
  });
  Block *After = B.At;
  for (const Suspension &Call : Calls)
    for (Slot *S : Call.Slots)
      if (B.C.size() <= MostOperations)
        Stack.spill(*S, *Call.Save, *Call.Restore);
  B.At = After;
}

} // namespace cardinal::frontend
