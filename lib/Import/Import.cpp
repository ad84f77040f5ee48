// Imports the entry function, and then each function that is called.

#include "cardinal/Import/Import.h"

#include "Flow.h"
#include "Watches.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Source/Globals.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

static void lowerBody(Lowering &L, EntryArguments *Entry) {
  L.C.Name = L.Source.getName().str();
  L.C.Place = &L.Source.front().front();
  L.C.WrapsAssertion = L.Info.WrapsAssertion;
  if (L.Info.Optimised)
    L.Shared.warnOnce(nullptr, locate(nullptr, L.Source),
                      "the IR is optimised, so the verdict is for the "
                      "optimised code; compile with -O0 to verify the source");
  for (const Field &Part : L.fieldsOf(L.Source.getReturnType())) {
    L.C.Results.push_back(L.C.newSlot(Part.Bits));
    L.C.Results.back()->KeepsAlive = Entry;
  }
  for (const Local &Own : L.Info.Locals)
    if (isa<Argument>(Own.Storage))
      L.Variables.begin(Own);
  lowerBlocks(L, Entry);
}

static void lowerStart(Lowering &L) {
  Builder &B = L.B;
  B.At = L.Shared.Statics.prologue();
  B.At->Place = B.Place = &L.Source.front().front();
  Block *First = B.newBlock();
  B.jump(First);
  B.At = First;
  if (source::hasConstructors(L.Shared.M))
    L.unsupported("a constructor or destructor function");
  if (!L.Layout.isLittleEndian())
    L.unsupported("a big-endian target");
  EntryArguments Arguments(L);
  lowerBody(L, &Arguments);
  L.Promised.finish();
}

static void lowerParameter(Lowering &L, const Argument &Parameter) {
  Scalars Given;
  for (const Field &Part : L.fieldsOf(Parameter.getType())) {
    L.C.Parameters.push_back(
        L.C.newSlot(Part.Bits, Parameter.getName().split('.').first.str()));
    Given.push_back(L.B.get(L.C.Parameters.back()));
  }
  if (Parameter.hasNoAliasAttr() && !Parameter.hasStructRetAttr() &&
      !L.Info.Optimised && !Given.empty())
    Given[0] = L.Promised.restricted(Parameter, Given[0]);
  L.define(Parameter, Given);
}

/// What comes before and after the body has no place: it belongs to the call.
static void lowerCallee(Lowering &L) {
  Builder &B = L.B;
  B.At = B.newBlock();
  L.C.Return = B.newBlock();
  for (const Argument &Parameter : L.Source.args())
    lowerParameter(L, Parameter);
  lowerBody(L, nullptr);
  B.At = L.C.Return;
  B.Place = nullptr;
  L.Variables.endAll();
  L.Promised.finish();
}

Imported importModule(const Module &M, const Property &Spec,
                      const LibraryModels &Models) {
  Imported Result;
  CodeModule &Functions = Result.Functions;
  Functions.emplace_back(CodeSettings{
      Spec, M.getSourceFileName(), M.getDataLayout().getPointerSize(),
      Spec.covers(CheckKind::ValidMemtrack) && Models.useBy(M).Allocates});
  ModuleLowering Shared(M, Models, Result);
  Lowering Start(Shared, *M.getFunction(Spec.Entry), Functions.front());
  lowerStart(Start);
  for (auto Next = Shared.takePending(); Next.first && !Shared.isRefused();
       Next = Shared.takePending()) {
    Lowering Callee(Shared, *Next.first, *Next.second);
    lowerCallee(Callee);
  }
  if (Shared.isRefused())
    return Result;

  for (Code &C : Functions)
    C.analyse();
  Shared.Statics.initialise(Start, any_of(Functions, [](const Code &C) {
                              return C.has(Opcode::Havoc);
                            }));
  std::vector<Object *> Named = Shared.Statics.named();
  for (Code &C : Functions)
    watchGlobals(C, Named);
  return Result;
}

} // namespace cardinal::frontend
