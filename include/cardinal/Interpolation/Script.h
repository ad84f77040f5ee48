// Runs SMT-LIB scripts, as cardinal-itp does. See docs/interpolation.md.

#ifndef CARDINAL_INTERPOLATION_SCRIPT_H
#define CARDINAL_INTERPOLATION_SCRIPT_H

#include "cardinal/Interpolation/Interpolate.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace cardinal {

struct ScriptOptions {
  /// Its budget is for the whole script.
  InterpolationOptions Solving;
  /// Check each interpolant and model against its definition before printing.
  bool Check = false;
  /// Print the reduction of each interpolation problem, and no responses.
  bool PrintReduction = false;
  /// For the positions of errors.
  std::string FileName = "<input>";
};

/// These are also the exit codes of cardinal-itp.
enum class ScriptStatus : uint8_t { Finished, CheckFailed, BadInput };

/// The next piece of a script, valid until the next call; empty at the end.
using ScriptSource = llvm::function_ref<llvm::StringRef()>;

/// Answers each command on \p Out as soon as it is complete, and stops at the
/// first error. The reasons for `unknown` go to \p Notes.
ScriptStatus runScript(ScriptSource Source, const ScriptOptions &Options,
                       llvm::raw_ostream &Out, llvm::raw_ostream &Notes);
ScriptStatus runScript(llvm::StringRef Text, const ScriptOptions &Options,
                       llvm::raw_ostream &Out, llvm::raw_ostream &Notes);

/// Prints `(error "Message")`.
void printScriptError(llvm::raw_ostream &Out, const llvm::Twine &Message);

} // namespace cardinal

#endif
