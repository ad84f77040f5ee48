// Lists the checks of the source, whether or not the Program still has them.

#ifndef CARDINAL_LIB_ENCODE_SOURCECHECKS_H
#define CARDINAL_LIB_ENCODE_SOURCECHECKS_H

#include "cardinal/IR/Code.h"
#include "cardinal/Source/CheckIds.h"

#include "llvm/ADT/MapVector.h"

namespace cardinal::frontend {

/// The checks that the ranges have settled, by place and kind, with messages.
using SettledChecks =
    llvm::MapVector<std::pair<const llvm::Instruction *, CheckKind>,
                    std::string>;

/// Program::SourceChecks for \p P, which encodes \p C and is not yet tidied.
std::vector<SourceCheck> listSourceChecks(const Code &C, const Program &P,
                                          const SettledChecks &Settled,
                                          source::CheckIds &Ids);

} // namespace cardinal::frontend

#endif
