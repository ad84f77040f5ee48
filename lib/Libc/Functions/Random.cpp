// Random numbers, which are inputs.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelRand(LibraryCall &F) {
  return F.between(0, INT32_MAX, /*IsInput=*/true);
}

namespace {

/// The numbers that `rand` has given after each seed, and where it stands.
struct RandomState {
  std::map<uint32_t, std::vector<int32_t>> Sequences;
  uint32_t Seed = 1;
  size_t Drawn = 0;
};

} // namespace

/// The numbers are inputs, but a seed that comes again repeats them.
static void replayRand(Operation &Call) {
  Machine &Run = Call.Run;
  Supply From{InputRequest::Call, &Call.I, 32};
  From.Detail = Call.Callee;
  auto Fresh = int32_t(Run.ask(From) & INT32_MAX);
  auto &State = Run.state<RandomState>();
  std::vector<int32_t> &Sequence = State.Sequences[State.Seed];
  if (State.Drawn == Sequence.size()) {
    Sequence.push_back(Fresh);
    if (!Run.Store.reserve(2 * sizeof(Fresh)))
      return Run.refuse("the run needs too much memory");
  }
  int64_t Value = Sequence[State.Drawn++];
  Run.record(From, Value);
  Call.give(Value);
}

static void replaySrand(Operation &Call) {
  auto &State = Call.Run.state<RandomState>();
  State.Seed = uint32_t(Call.integer(0));
  State.Drawn = 0;
}

static constexpr LibraryFunction RandomRows[] = {
    {"rand", modelRand, replayRand, ReturnsInput},
    {"random", modelRand, replayRand, ReturnsInput},
    {"srand", modelAnyResult, replaySrand},
    {"srandom", modelAnyResult, replaySrand}};

Family randomFunctions() { return RandomRows; }

} // namespace cardinal::libc
