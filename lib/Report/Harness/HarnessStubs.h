// The part of a harness that stands in for the functions in Libc's table.

#ifndef CARDINAL_LIB_REPORT_HARNESS_HARNESSSTUBS_H
#define CARDINAL_LIB_REPORT_HARNESS_HARNESSSTUBS_H

#include "HarnessBuffers.h"
#include "cardinal/Libc/Libc.h"

namespace cardinal {

class HarnessStubs {
public:
  HarnessStubs(llvm::raw_ostream &OS, const llvm::Module &M,
               const Counterexample &Run, const HarnessBuffers &Buffers);

  /// Those that send the program's calls through wrappers.
  std::vector<std::string> buildFlags() const;
  /// Whether the run takes inputs from the calls of \p Symbol.
  bool hasInputs(llvm::StringRef Symbol) const;
  /// Defines the stream of those inputs if that is still to do, and returns its
  /// address.
  std::string inputsOf(llvm::StringRef Symbol);
  /// Starts a definition of \p Symbol that gives way to the program's own.
  void begin(llvm::StringRef Result, llvm::StringRef Symbol,
             llvm::StringRef Parameters);
  /// Writes the table's stub for \p Symbol, if it has one that the run needs.
  bool write(llvm::StringRef Symbol);

private:
  const libc::Stub *neededStub(llvm::StringRef Symbol) const;
  std::string bodyOf(const libc::Stub &Text, llvm::StringRef Symbol);

  llvm::raw_ostream &OS;
  const llvm::Module &M;
  const Counterexample &Run;
  const HarnessBuffers &Buffers;
  /// The functions whose calls supply values, and those whose stream is
  /// defined.
  std::set<llvm::StringRef> Suppliers, Streams;
  std::set<llvm::StringRef> Helpers;
};

} // namespace cardinal

#endif
