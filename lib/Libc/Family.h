// What a file of lib/Libc/Functions needs. Each has a small family of
// functions, and ends with their rows.

#ifndef CARDINAL_LIB_LIBC_FAMILY_H
#define CARDINAL_LIB_LIBC_FAMILY_H

#include "LibraryCall.h"
#include "Replaying.h"

namespace cardinal::libc {

using Family = llvm::ArrayRef<LibraryFunction>;

/// The model of a function that no proof may pass.
Node *refuseByName(LibraryCall &F);

// Table.cpp lists these too.
Family argumentListFunctions();
Family byteFunctions();
Family characterFunctions();
Family compareFunctions();
Family descriptorFunctions();
Family environmentFunctions();
Family errnoFunctions();
Family fileFunctions();
Family heapFunctions();
Family inputFunctions();
Family integerFunctions();
Family lineFunctions();
Family mathFunctions();
Family numeralFunctions();
Family outputFunctions();
Family printFunctions();
Family processFunctions();
Family randomFunctions();
Family scanFunctions();
Family searchFunctions();
Family sortFunctions();
Family stringFunctions();
Family timeFunctions();
Family tokenFunctions();
Family transferFunctions();
Family verifierFunctions();

} // namespace cardinal::libc

#endif
