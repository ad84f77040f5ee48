// The part of a harness that gives buffers their contents, and makes the
// library's allocations fail where the counterexample has them fail.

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

  /// Those that send the program's calls of the library through wrappers.
  std::vector<std::string> buildFlags() const;
  /// Whether the program's text must come before the harness, which then sets
  /// one of its `static` variables.
  bool needsSameUnit() const;

  /// The tables and the wrappers. They need the harness's streams.
  void writeDefinitions(llvm::raw_ostream &OS) const;
  /// The statements with which the stub of \p F fills the buffers that it is
  /// given, in its parameters `p0`, `p1` and so on.
  std::string fillsOfStub(const llvm::Function &F) const;
  /// The statements that set the globals, once the harness has declared those
  /// that the program does not define.
  std::string fillsOfGlobals() const;

private:
  /// A supplier and a parameter, as in BufferContent.
  using Key = std::pair<std::string, int>;

  void writeWrapper(llvm::raw_ostream &OS, const std::string &Name) const;

  const llvm::Module &M;
  const Counterexample &Run;
  /// Each in the order of its calls.
  std::map<Key, std::multimap<uint64_t, const BufferContent *>> Tables;
  std::set<std::string> Wrapped;
};

} // namespace cardinal

#endif
