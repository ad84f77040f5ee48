// The state of one run.

#ifndef CARDINAL_REPLAY_MACHINE_H
#define CARDINAL_REPLAY_MACHINE_H

#include "cardinal/Check/Replay.h"
#include "cardinal/Replay/ContentLog.h"
#include "cardinal/Replay/Image.h"
#include "cardinal/Replay/InputLog.h"

#include <array>
#include <map>

namespace cardinal::replay {

/// What an operation outside the loop costs, in steps.
inline constexpr uint64_t SlowSteps = 8;

/// Sees each operation before it runs.
class Observer {
public:
  virtual ~Observer() = default;
  virtual void before(Machine &Run) = 0;
};

struct Frame {
  const Routine *Code;
  /// The operation that is running; for a caller, its call.
  const Op *At;
  /// Where its registers and its stack objects begin.
  size_t Base, FirstObject;
  /// It was entered by Operation::callBack.
  bool IsCallback = false;

  const Routine::Origin &origin() const {
    return Code->Origins[At - Code->Ops.data()];
  }
};

/// A place that supplies inputs of one type.
struct Supply {
  InputRequest::Kinds Kind = InputRequest::Call;
  /// The call, the parameter, or what supplies memory.
  const llvm::Value *Origin = nullptr;
  unsigned Bits = 0;
  bool Signed = true, Floating = false, IsStatus = false;
  /// What takes the value if Origin does not tell: a variable or a function.
  const llvm::Value *Detail = nullptr;
  InputSource::Roles Role = InputSource::Plain;

  bool operator==(const Supply &) const = default;
};

/// How a run has ended.
struct Ending {
  RunState State = RunState::Running;
  CheckKind Check = CheckKind::Unsupported;
  std::string Message;
  std::vector<std::string> Notes;
  /// The instruction, then the calls that led to it.
  std::vector<const llvm::Instruction *> Stack;
  /// For an invalid access, where it went.
  Pointer Address;
};

class Machine {
public:
  Machine(Image &Program, InputProvider &Inputs, uint64_t MemoryLimit);

  Image &Program;
  InputProvider &Inputs;
  const uint64_t MemoryLimit;
  Memory Store;
  std::vector<Frame> Frames;
  Ending End;
  uint64_t Steps = 0;
  Observer *Watcher = nullptr;
  InputLog Log;
  ContentLog Contents;
  std::vector<Supply> Supplies;
  /// Whether the run has taken a number from code that it cannot see, such as
  /// the caller of the entry function; and whether it has then read a pointer
  /// to no object. That may be a valid address of the other code's.
  bool HasOutsideInput = false, HoldsInventedPointer = false;
  /// The bytes that were read from the memory of each parameter of the entry.
  std::map<unsigned, std::map<uint64_t, uint8_t>> ArgumentBytes;
  /// What each pointer parameter of the entry function points to.
  std::map<unsigned, uint64_t> ArgumentTags;
  /// The words of argv; one that has not been read is empty.
  std::vector<std::string> CommandLine;
  /// The result of a callback, until its handler takes it.
  std::optional<int64_t> CallbackResult;

  /// What library functions keep from one call to the next. A run has one \p T,
  /// which is made when it is first asked for.
  template <typename T> T &state() {
    static char Key;
    std::shared_ptr<void> &Held = LibraryStates[&Key];
    if (!Held)
      Held = std::make_shared<T>();
    return *static_cast<T *>(Held.get());
  }

  // Control, in Machine.cpp and Execute.cpp.
  void advance(uint64_t Count);
  bool running() const { return End.State == RunState::Running; }
  int64_t *registers(const Frame &F) { return Registers.data() + F.Base; }
  const llvm::Instruction &current() const {
    return *Frames.back().origin().Source;
  }
  /// Pushes a frame, whose parameters the caller then sets. Null on failure.
  int64_t *enter(unsigned Function);
  /// Counts work that takes longer than one operation.
  void charge(uint64_t Count) { Steps += Count; }
  /// Each of these ends the run, unless it has ended already.
  void stop(RunState State, const llvm::Twine &Message);
  void refuse(const llvm::Twine &Message) { stop(RunState::Unknown, Message); }
  /// A violation if the property covers \p Check, and else undefined behaviour.
  void fail(CheckKind Check, const llvm::Twine &Message, std::string Note = {});
  /// Ends the program as `exit` does.
  void complete();
  /// Ends the program as `abort` does.
  void abort(const llvm::Twine &Message);
  /// Whether \p At is no object's address, and yet may be valid.
  bool mayBeInvented(Pointer At) const;

  // The stack.
  Object &allocate(Object::Kinds Kind, uint64_t Size,
                   const llvm::Value &Origin);
  size_t stackHeight() const { return StackObjects.size(); }
  void unwindStack(size_t Height);
  /// Makes \p Site supply the unwritten bytes of \p O.
  void supplyFrom(Object &O, const llvm::Value &Site);

  // Memory, in Access.cpp. A failure ends the run.
  /// The object in which \p Size bytes at \p At are valid, or null.
  Object *access(Pointer At, uint64_t Size, bool Writes);
  /// The value comes zero-extended, with a tag if it holds bytes of pointers.
  std::optional<Pointer> load(Pointer At, unsigned Bytes,
                              bool Floating = false);
  std::optional<int64_t> loadPlain(Pointer At, unsigned Bytes);
  bool store(Pointer At, unsigned Bytes, Pointer Value);
  bool fill(Pointer At, uint64_t Size, uint8_t Byte);
  /// The two ranges may overlap. Unless \p Moves, unwritten bytes first get
  /// their values, so that both copies agree. Only a new object is moved to.
  bool copy(Pointer To, Pointer From, uint64_t Size, bool Moves = false);
  /// The address of the load or store \p O; nothing if the offset overflows.
  static std::optional<Pointer> addressOf(const Op &O, const int64_t *R);
  /// Whether \p Tag stands for bytes of pointers that are no whole pointer.
  static bool isFragment(uint64_t Tag) {
    return Tag != 0 && uint32_t(Tag) == 0;
  }

  // Inputs, in Machine.cpp.
  /// The next value of a call or parameter, sign-extended and not yet recorded.
  int64_t ask(const Supply &From);
  void record(const Supply &From, int64_t Value);
  int64_t input(const Supply &From);
  /// Promises that the call of \p From does nothing but return such an input.
  void markPureInput(const Supply &From);

  // Reachability, in Leaks.cpp.
  /// Marks the slots of the objects that \p Roots reach. Returns the work done.
  uint64_t markReachable(std::vector<uint64_t> Roots, std::vector<bool> &Marks);
  /// Fails if a block is lost, under a property that forbids it. Returns the
  /// work done.
  uint64_t checkLeaks();

  // The start of a run, in Entry.cpp.
  /// Gives the command-line argument \p O the content \p Text.
  void settleString(Object &O, llvm::StringRef Text);

private:
  struct Fragment {
    std::array<uint8_t, 8> States;
    std::array<uint64_t, 8> Tags;
  };

  struct CallSite {
    /// How many values it has supplied.
    uint64_t Count = 0;
    /// Its supply, if it is known to do nothing else.
    std::optional<unsigned> Pure;
  };

  unsigned supplyId(const Supply &From);
  void recordAs(unsigned Id, int64_t Value);
  bool repeatInput(unsigned Site, int64_t &Result);
  template <bool Observed> void execute(uint64_t Until);
  void step(const Op &O, int64_t *R);
  void stepAccess(const Op &O, int64_t *R);
  void stepTagged(const Op &O, int64_t *R);
  void leave(const Op &O);
  void finishEntry(const Op &Return);
  void requireAllFreed();

  void start();
  void passArguments(const llvm::Function &Entry, std::vector<int64_t> &Values);
  void passCommandLine(const llvm::Function &Main,
                       std::vector<int64_t> &Values);
  void settle(Object &O);
  void initialise(Pointer At, const llvm::Constant &Value);
  bool supplyUnwritten(Object &O, uint64_t Offset, unsigned Bytes,
                       bool Floating);
  bool supplyRange(Object &O, uint64_t Offset, uint64_t Size);
  Span span(Object &O, uint64_t Offset, bool WithTags = false);
  bool mayGoOn();
  std::vector<uint64_t> roots();
  unsigned siteNumber(const Supply &From) const;

  llvm::SmallDenseMap<const void *, std::shared_ptr<void>, 8> LibraryStates;
  std::vector<int64_t> Registers;
  /// The tags of the stack objects, oldest first.
  std::vector<uint64_t> StackObjects;
  std::vector<Fragment> Fragments;
  std::vector<CallSite> CallSites;
  /// How many objects each site has supplied.
  llvm::DenseMap<const llvm::Value *, uint64_t> ObjectCounts;
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<unsigned, 1>> SupplyIds;

  /// Once the entry function has returned, the registers of its result.
  std::optional<std::vector<uint64_t>> Result;
  bool Started = false;
  /// The steps at which the operation that is running began.
  uint64_t OperationStart = 0;
  uint64_t NextLeakCheck = 0, ChargedTurnover = 0;
};

// Messages, in Explain.cpp.
/// "'dst'", or "a heap block".
std::string describe(Machine &Run, const Object &O);
void failAccess(Machine &Run, Pointer At, uint64_t Size, bool Writes);
/// \p Operation is an opcode of the IR.
void failArithmetic(Machine &Run, unsigned Operation, int64_t A, int64_t B,
                    unsigned Shift);
/// \p Guarded are the operands of the checked instruction \p I, if there is
/// one.
void failSanitizer(Machine &Run, unsigned Handler, const llvm::Instruction *I,
                   llvm::ArrayRef<int64_t> Guarded);
/// \p Causes is a set of PoisonCause.
void failPoison(Machine &Run, int64_t Causes);
void failSubscript(Machine &Run, int64_t Index, int64_t Length);
void failFree(Machine &Run, Pointer At);
void failLeak(Machine &Run, CheckKind Check, const Object &Block);
/// How many frames of assertion wrappers lie on top of the user's code.
size_t wrapperDepth(const Machine &Run);

/// Runs an instruction that has no opcode of its own; see Operation.h.
void interpret(Machine &Run, const Op &O);

} // namespace cardinal::replay

#endif
