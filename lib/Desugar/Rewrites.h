// The rewrites that desugar applies.

#ifndef CARDINAL_LIB_DESUGAR_REWRITES_H
#define CARDINAL_LIB_DESUGAR_REWRITES_H

namespace llvm {
class Function;
class Instruction;
} // namespace llvm

namespace cardinal {

/// In one thread, an atomic operation is a load and a store, and a barrier does
/// nothing. May erase \p I.
void rewriteForOneThread(llvm::Instruction &I);

/// Gives each label whose address is taken a byte of an array, and turns
/// `goto *p` into comparisons of p.
void rewriteComputedGotos(llvm::Function &F);

/// Passes the variable arguments of \p F in a struct, by one more parameter.
/// May replace \p F.
void rewriteVariadicFunction(llvm::Function &F);

/// Calls the constructors at the start of \p Entry.
void rewriteConstructors(llvm::Function &Entry);

} // namespace cardinal

#endif
