// Folds cells into runs with even steps as they come.

#include "cardinal/Replay/ContentLog.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/IR/Value.h"

using namespace llvm;

namespace cardinal::replay {

/// A loop may read this many buffers in turn and still leave one run for each.
static constexpr size_t RunsKeptOpen = 8;

static bool extend(BufferContent &Run, int64_t Offset, uint64_t Value) {
  if (Run.Count == 1) {
    Run.Stride = Offset - Run.Offset;
    Run.Step = Value - Run.First;
  }
  uint64_t Mask = maskTrailingOnes<uint64_t>(8 * Run.Bytes);
  if (Run.Offset + int64_t(Run.Count) * Run.Stride != Offset ||
      ((Run.First + Run.Count * Run.Step) & Mask) != Value)
    return false;
  ++Run.Count;
  return true;
}

uint64_t ContentLog::add(const Handover &From, int64_t Offset, unsigned Bytes,
                         uint64_t Value) {
  Offset -= From.Base;
  StringRef Supplier = From.Supplier->getName();
  for (BufferContent &Run :
       reverse(MutableArrayRef(Runs).take_back(RunsKeptOpen)))
    if (Run.Call == From.Call && Run.Parameter == From.Parameter &&
        Run.Bytes == Bytes && Run.Supplier == Supplier &&
        extend(Run, Offset, Value))
      return 0;
  Runs.push_back({Supplier.str(), From.Parameter, From.Call, Offset, 0, 1,
                  Bytes, Value, 0});
  return 2 * sizeof(BufferContent);
}

} // namespace cardinal::replay
