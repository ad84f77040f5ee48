// From LLVM IR to a Program.

#ifndef CARDINAL_FRONTEND_FRONTEND_H
#define CARDINAL_FRONTEND_FRONTEND_H

#include "cardinal/Program/Program.h"
#include "cardinal/Support/Remark.h"

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

struct Translation {
  /// Absent when the module as a whole cannot be modelled; Refusal says why.
  /// A construct that only some runs meet is an Unsupported check instead.
  std::optional<Program> Result;
  Remark Refusal;
  std::vector<Remark> Warnings;
  /// One for each kind, in the order of their places.
  std::vector<Assumption> Assumptions;
  /// See TranslationOptions::PrintAfter.
  std::string PrintedIR{};
};

struct TranslationOptions {
  /// The functions that become a Procedure. All others are inlined.
  std::vector<std::string> Procedures;
  /// One of translationSteps(), after which the front end prints its own IR.
  std::string PrintAfter;
};

llvm::ArrayRef<llvm::StringRef> translationSteps();

/// Leaves \p M as it is. It must be valid IR that defines the entry function.
Translation translate(const llvm::Module &M, const Property &Spec);
Translation translate(const llvm::Module &M, const Property &Spec,
                      const TranslationOptions &Options);

} // namespace cardinal

#endif
