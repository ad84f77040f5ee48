// Finds the format of a call, and holds its arguments against it.

#include "Formats.h"

using namespace llvm;

namespace cardinal::libc {

/// Runs \p Model on the literal that \p Given is, or on each that it chooses.
static void forEachFormat(LibraryCall &F, const Value *Given,
                          function_ref<void(const Format &)> Model) {
  const auto *Choice = dyn_cast_or_null<SelectInst>(Given);
  if (Choice && !isa<SelectInst>(Choice->getTrueValue()) &&
      !isa<SelectInst>(Choice->getFalseValue()))
    F.B.ifElse(
        F.L.scalar(Choice->getCondition()),
        [&] { forEachFormat(F, Choice->getTrueValue(), Model); },
        [&] { forEachFormat(F, Choice->getFalseValue(), Model); });
  else if (auto Text = Given ? constantString(Given) : std::nullopt)
    Model(Format(*Text));
  else
    F.L.unsupported("a format that is not a string literal");
}

Node *withFormat(LibraryCall &F, unsigned Number,
                 function_ref<Node *(const Format &)> Model) {
  Slot *Result = F.B.C.newSlot(Exact);
  forEachFormat(
      F, Number < F.Call.arg_size() ? F.Call.getOperand(Number) : nullptr,
      [&](const Format &Each) {
        std::string Mismatch = source::argumentMismatch(
            Each, F.Call, Number + 1, F.Name.ends_with("scanf"));
        F.B.undefinedUnless(F.B.truth(Mismatch.empty()), Mismatch);
        F.B.set(Result, Model(Each));
      });
  return F.B.get(Result);
}

void refuseConversion(LibraryCall &F, const Conversion &Each) {
  F.L.unsupported("the conversion '%" + Each.Length + Twine(Each.Letter) + "'");
}

Width bitsConverted(const LibraryCall &F, const Conversion &Each) {
  const Module &M = *F.Call.getModule();
  if (!Each.isReal())
    return Each.isInteger() ? source::bitsOfInteger(M, Each.Length) : 0;
  if (Each.Length == "L")
    return source::bitsOfLongDouble(M);
  return Each.Length == "l" ? 64 : 32;
}

void checkArguments(Operation &Call, const source::Format &Format,
                    unsigned First, bool Scans) {
  if (!Call.Run.Program.Spec.covers(CheckKind::UndefinedBehaviour))
    return;
  std::string Mismatch =
      source::argumentMismatch(Format, cast<CallBase>(Call.I), First, Scans);
  if (!Mismatch.empty())
    Call.Run.fail(CheckKind::UndefinedBehaviour, Mismatch);
}

} // namespace cardinal::libc
