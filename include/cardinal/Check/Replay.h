// The only source of FALSE: a bit-precise run of the IR on concrete inputs. It
// shares nothing with the front end or the formulas.

#ifndef CARDINAL_CHECK_REPLAY_H
#define CARDINAL_CHECK_REPLAY_H

#include "cardinal/Check/Counterexample.h"

#include <memory>

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

namespace replay {
class Image;
class Machine;
} // namespace replay

namespace source {
class CheckIds;
} // namespace source

/// A value that a run needs.
struct InputRequest {
  enum Kinds : uint8_t {
    /// What the call at Site returns or scans.
    Call,
    /// Unwritten memory that Site allocated, or that the call at Site wrote.
    Memory,
    /// Parameter number Site of the entry function.
    Argument,
    /// The memory that such a parameter points to.
    ArgumentMemory,
  };

  Kinds Kind = Call;
  /// See Support/Sites.h.
  unsigned Site = 0;
  /// How many values, or objects, the site has supplied before this one.
  uint64_t Instance = 0;
  /// For memory, the position in the object in bytes.
  uint64_t Offset = 0;
  unsigned Bits = 0;
  /// The value is taken as the bit pattern of a float or a double.
  bool Floating = false;
};

class InputProvider {
public:
  virtual ~InputProvider() = default;
  /// Only the low bits count. Equal requests must get equal answers.
  virtual int64_t value(const InputRequest &Request) = 0;
  /// Whether a function with no body writes what its arguments reach.
  virtual bool unknownCallsWrite() const { return false; }
};

/// A module, prepared for any number of runs.
class Executable {
public:
  /// Both must outlive this object. \p M is valid IR and is left as it is.
  Executable(const llvm::Module &M, const Property &Spec);
  ~Executable();

private:
  friend class Replay;
  std::unique_ptr<replay::Image> Code;
  std::unique_ptr<source::CheckIds> Ids;
};

enum class RunState : uint8_t {
  Running,
  /// It broke the property.
  Violated,
  /// It returned from the entry function or called `exit`.
  Completed,
  /// It called `abort`, or an assumption was false.
  Rejected,
  /// It met undefined behaviour that the property does not cover.
  Undefined,
  /// It met something that cannot be run exactly, or the memory limit.
  Unknown,
};

/// Steps of a run in roughly one unit of work (see Support/Budget.h).
inline constexpr uint64_t StepsPerWork = 64;

/// One run, which can be paused.
class Replay {
public:
  static constexpr uint64_t DefaultMemoryLimit = uint64_t(1) << 30;

  /// \p Program and \p Inputs must outlive the run. \p MemoryLimit also bounds
  /// the length of one library call, in which a run cannot pause.
  Replay(Executable &Program, InputProvider &Inputs,
         uint64_t MemoryLimit = DefaultMemoryLimit);
  ~Replay();

  /// Runs on for about \p Steps steps, or to the end.
  RunState advance(uint64_t Steps);
  RunState state() const;
  uint64_t steps() const;
  /// The bytes that the run holds.
  uint64_t memoryInUse() const;
  /// Why and where the run has ended.
  const std::string &reason() const;
  SourceLoc location() const;
  /// The check that failed, in the states Violated and Undefined. It is
  /// Unsupported for undefined behaviour that no property names.
  CheckKind failedCheck() const;
  /// Its Counterexample::CheckId, in the state Violated.
  std::string failedCheckId() const;

  /// In the state Violated. A trace takes a second run.
  Counterexample counterexample(bool WithTrace);

private:
  std::unique_ptr<replay::Machine> Run;
  source::CheckIds *Ids;
};

} // namespace cardinal

#endif
