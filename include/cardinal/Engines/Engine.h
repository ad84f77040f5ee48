// The interface of an engine. Engines propose; the checkers decide.

#ifndef CARDINAL_ENGINES_ENGINE_H
#define CARDINAL_ENGINES_ENGINE_H

#include "cardinal/Check/Counterexample.h"
#include "cardinal/Check/Proof.h"
#include "cardinal/Support/Budget.h"

#include "llvm/ADT/StringSet.h"

#include <memory>
#include <variant>

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

class FactBase;

struct Task {
  const llvm::Module &IR;
  const Property &Spec;
  /// Both are null when the front end refused the module. Only the bounded
  /// engine is then run.
  const Program *Prog = nullptr;
  /// What the engines have proved so far.
  FactBase *Known = nullptr;
  /// Whether a Counterexample is to carry its Trace.
  bool WantTrace = false;
  /// If not null, the lazy engine keeps its unwinding tree here, for Graphviz.
  std::string *TreeDot = nullptr;
  /// If not null, the ids of the checks that are known to fail. No engine
  /// proposes a run that fails at one of them. The set may grow between two
  /// turns, and the Checks with the new ids are then waived in Prog.
  const llvm::StringSet<> *FailedIds = nullptr;
};

struct GaveUp {
  std::string Reason;
  /// Whether more budget could help.
  bool CanResume = false;
};

/// A Proof is still to be checked. A Counterexample comes from replay.
using Proposal = std::variant<GaveUp, Proof, Counterexample>;

class Engine {
public:
  virtual ~Engine() = default;
  /// Goes on from where the last call stopped.
  virtual Proposal run(Budget Limit) = 0;
};

/// \p Work must outlive the engine.
std::unique_ptr<Engine> makeBoundedEngine(const Task &Work);
std::unique_ptr<Engine> makeLazyEngine(const Task &Work);
std::unique_ptr<Engine> makeSummaryEngine(const Task &Work);
std::unique_ptr<Engine> makeGuessEngine(const Task &Work);
std::unique_ptr<Engine> makeFoldEngine(const Task &Work);

} // namespace cardinal

#endif
