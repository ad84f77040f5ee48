// The part of a harness that gives buffers their contents.

#ifndef CARDINAL_LIB_REPORT_HARNESS_HARNESSBUFFERS_H
#define CARDINAL_LIB_REPORT_HARNESS_HARNESSBUFFERS_H

#include "cardinal/Check/Counterexample.h"

#include "llvm/Support/raw_ostream.h"

#include <map>
#include <set>

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace cardinal {

class HarnessBuffers {
public:
  HarnessBuffers(const llvm::Module &M, const Counterexample &Run);

  /// Whether the program's text must come before the harness, which then sets
  /// one of its `static` variables.
  bool needsSameUnit() const;

  void writeTables(llvm::raw_ostream &OS) const;
  /// The table for the one buffer of the library function \p Symbol, if the run
  /// reads inputs from it.
  std::optional<std::string> tableOf(llvm::StringRef Symbol) const;
  /// The statements with which the stub of \p F fills the buffers that it is
  /// given, in its parameters `p0`, `p1` and so on.
  std::string fillsOfStub(const llvm::Function &F) const;
  /// The statements that set the globals, once the harness has declared those
  /// that the program does not define.
  std::string fillsOfGlobals() const;

private:
  /// A supplier and a parameter, as in BufferContent.
  using Key = std::pair<std::string, int>;

  const llvm::Module &M;
  /// Each in the order of its calls.
  std::map<Key, std::multimap<uint64_t, const BufferContent *>> Tables;
};

} // namespace cardinal

#endif
