// The two steps from an object to its columns.

#ifndef CARDINAL_LIB_MEMORY_LAYOUT_H
#define CARDINAL_LIB_MEMORY_LAYOUT_H

#include "cardinal/Memory/Memory.h"

namespace cardinal::frontend {

/// By object, the type of which it seems to be an array. Null for an object
/// that is never allocated. This is a guess, and any type is sound.
std::vector<llvm::Type *> chooseElements(const Code &C,
                                         const llvm::DataLayout &Layout,
                                         const PointsToAnalysis &Pointers,
                                         llvm::ArrayRef<ObjectLayout> Layouts);

/// Sets the Columns, the Period and the Extents of \p Own.
void layOut(const llvm::DataLayout &Layout, const Object &O,
            llvm::Type *Element, ObjectLayout &Own);

int64_t bytesIn(const llvm::DataLayout &Layout, llvm::Type *T);

} // namespace cardinal::frontend

#endif
