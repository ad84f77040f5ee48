// What printf and scanf have in common.

#ifndef CARDINAL_LIB_LIBC_FORMATS_H
#define CARDINAL_LIB_LIBC_FORMATS_H

#include "LibraryCall.h"
#include "Replaying.h"
#include "cardinal/Source/Formats.h"

namespace cardinal::libc {

using source::Conversion;
using source::Format;

// For models.
/// The Exact result of \p Model for the format that argument \p Number is.
Node *withFormat(LibraryCall &F, unsigned Number,
                 llvm::function_ref<Node *(const Format &)> Model);
void refuseConversion(LibraryCall &F, const Conversion &Each);
/// Of the number that \p Each converts; zero if it is none.
Width bitsConverted(const LibraryCall &F, const Conversion &Each);

// For replays.
/// Fails if the operands from \p First on do not fit \p Format. Under an
/// SV-COMP property the run goes on, as it does natively.
void checkArguments(Operation &Call, const source::Format &Format,
                    unsigned First, bool Scans);

} // namespace cardinal::libc

#endif
