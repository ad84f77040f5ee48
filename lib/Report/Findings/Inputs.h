// The inputs of a counterexample, as values and as text.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_INPUTS_H
#define CARDINAL_LIB_REPORT_FINDINGS_INPUTS_H

#include "cardinal/Check/Counterexample.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace cardinal {

/// The value of \p Item in the given round, wrapped to its type.
Integer valueInRound(const InputSource &Source, const InputBlock::Item &Item,
                     uint64_t Round);
/// In decimal, also for the bit pattern of a `float` or `double`.
std::string valueText(const InputSource &Source, const Integer &Value);

using SourceFilter = llvm::function_ref<bool(const InputSource &)>;

/// The blocks of \p Run, with only the items whose source is \p Wanted.
std::vector<InputBlock> inputsFrom(const Counterexample &Run,
                                   SourceFilter Wanted);
inline bool isUninitialised(const InputSource &Source) {
  return Source.Kind == InputSource::Uninitialised;
}

/// "n = 8, a = {3, 0 (99998 times), 1..5}", shortened if it is very long.
std::string inputsText(const Counterexample &Run,
                       const std::vector<InputBlock> &Blocks);

} // namespace cardinal

#endif
