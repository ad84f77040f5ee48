// Makes guesses, and answers a run's requests from one.

#include "Guesses.h"
#include "cardinal/Support/Sites.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/bit.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::bounded {

static constexpr size_t MaxGuesses = 6000;

/// The finaliser of SplitMix64.
static uint64_t scramble(uint64_t X) {
  X = (X ^ X >> 30) * 0xbf58476d1ce4e5b9;
  X = (X ^ X >> 27) * 0x94d049bb133111eb;
  return X ^ X >> 31;
}

static int64_t valueAt(const Pattern &P, uint64_t Position, uint64_t Seed) {
  if (Position == P.OddPosition)
    return P.OddValue;
  uint64_t Noise = P.Spread == 0 ? 0 : scramble(Seed + Position) % P.Spread;
  return int64_t(P.First + Position * P.Step + Noise);
}

static bool isInMemory(InputRequest::Kinds Kind) {
  return Kind == InputRequest::Memory || Kind == InputRequest::ArgumentMemory;
}

/// \p Counts are the numbers of the scalar and the other sites before this one.
Pattern Guesser::patternFor(const Guess &Plan, const Site &Where,
                            std::array<int64_t, 2> &Counts) {
  if (auto Own = Plan.Own.find(Where.Key); Own != Plan.Own.end())
    return Own->second;
  if (Where.Count <= 1 && !isInMemory(Where.Key.first))
    return {Plan.Scalar + Plan.ScalarGap * Counts[0]++};
  Pattern Values = Plan.Stream;
  Values.First += Plan.StreamGap * Counts[1]++;
  return Values;
}

class Guesser::Attempt : public Candidate {
public:
  Attempt(Guesser &Owner, Guess Plan) : Owner(Owner), Plan(std::move(Plan)) {}

  int64_t value(const InputRequest &Request) override {
    bool InMemory = isInMemory(Request.Kind);
    uint64_t Position = Request.Instance;
    if (InMemory)
      Position = Request.Offset / std::max(Request.Bits / 8, 1U);
    const Choice &Chosen = choose({Request.Kind, Request.Site});
    uint64_t &Count = Owner.Sites[Chosen.Site].Count;
    Count = std::max(Count, Position + 1);
    uint64_t Seed = Plan.Seed + (Chosen.Site << 40) +
                    (InMemory ? Request.Instance << 24 : 0);
    int64_t Value = valueAt(Chosen.Values, Position, Seed);
    if (!Request.Floating)
      return Value;
    return Request.Bits == 32 ? bit_cast<int32_t>(float(Value))
                              : bit_cast<int64_t>(double(Value));
  }

  bool unknownCallsWrite() const override {
    Owner.SawUnknownCall = true;
    return Plan.UnknownCallsWrite;
  }

  /// Any guess but the first that needs more has picked a huge size.
  uint64_t memoryLimit() const override {
    return Plan.Seed == 0 && Plan.Own.empty() ? Candidate::memoryLimit()
                                              : 150 << 20;
  }

  void ended(const Replay &Run) override {
    std::string Place = Run.location().str();
    if (Run.state() == RunState::Unknown && Owner.Obstacle.empty())
      Owner.Obstacle = Place + ": " + Run.reason();
    // Long runs are not varied, since their variations would be long too.
    constexpr uint64_t LongRun = 1 << 24;
    uint64_t Length = std::min(Run.steps(), LongRun);
    Place += ' ' + std::to_string(Log2_64(Length * Length + 1));
    if (Owner.Endings.insert(Place + Run.reason()).second && Length < LongRun)
      Owner.Fruitful.push_back(Plan);
  }

private:
  struct Choice {
    size_t Site;
    Pattern Values;
  };

  /// A site keeps its pattern, whatever other runs learn of it meanwhile.
  const Choice &choose(SiteKey Key) {
    size_t Slot = 4 * size_t(Key.second) + Key.first;
    if (Slot >= Choices.size())
      Choices.resize(Slot + 1);
    if (Choices[Slot])
      return *Choices[Slot];
    auto [Known, IsFirst] =
        Owner.SiteNumbers.try_emplace(Key, Owner.Sites.size());
    if (IsFirst)
      Owner.Sites.push_back({Key, Key.first == InputRequest::Call &&
                                          Owner.Repeated.contains(Key.second)
                                      ? 2U
                                      : 0U});
    Choices[Slot] = std::make_unique<Choice>(Choice{
        Known->second, patternFor(Plan, Owner.Sites[Known->second], Counts)});
    return *Choices[Slot];
  }

  Guesser &Owner;
  const Guess Plan;
  /// By site and kind.
  std::vector<std::unique_ptr<Choice>> Choices;
  std::array<int64_t, 2> Counts{};
};

static std::set<unsigned> sitesInLoops(const Module &M) {
  DenseSet<const BasicBlock *> Cyclic;
  for (const Function &F : M)
    if (!F.isDeclaration())
      for (auto Part = scc_begin(&F); !Part.isAtEnd(); ++Part)
        if (Part.hasCycle())
          Cyclic.insert(Part->begin(), Part->end());
  std::set<unsigned> Found;
  for (auto [Number, Site] : enumerate(listSites(M)))
    if (isa<CallBase>(Site) &&
        Cyclic.contains(cast<CallBase>(Site)->getParent()))
      Found.insert(Number);
  return Found;
}

Guesser::Guesser(const Module &M) : Repeated(sitesInLoops(M)) {
  std::set<int64_t> Found;
  for (const Function &F : M)
    for (const Instruction &I : instructions(F)) {
      if (isa<GetElementPtrInst>(I) || I.isLifetimeStartOrEnd())
        continue;
      for (const Value *Operand : I.operands())
        if (const auto *Number = dyn_cast<ConstantInt>(Operand))
          if (Number->getValue().isSignedIntN(62))
            Found.insert(Number->getSExtValue());
      if (const auto *Local = dyn_cast<AllocaInst>(&I))
        if (Local->getAllocatedType()->isArrayTy())
          Found.insert(
              int64_t(Local->getAllocatedType()->getArrayNumElements()));
    }
  for (const GlobalVariable &Global : M.globals())
    if (const auto *Number = dyn_cast_or_null<ConstantInt>(
            Global.hasInitializer() ? Global.getInitializer() : nullptr))
      if (Number->getValue().isSignedIntN(62))
        Found.insert(Number->getSExtValue());
  Found.insert(0);
  Literals.assign(Found.begin(), Found.end());
}

/// Small sizes come first, so that the counterexample is easy to read. Where
/// sizes are fixed, the order of the streams matters instead: values that
/// differ by site, falling and rising ones, which sort quickly, and equal ones.
static const std::vector<Guess> &firstGuesses() {
  static const std::vector<Guess> List = [] {
    const std::vector<std::pair<Pattern, int64_t>> Streams = {
        {{1}, 1}, {{-1, -1}, -3}, {{0}, 0},       {{1, 1}, 3},
        {{1}, 0}, {{-1}, 0},      {{0, 0, 2}, 0}, {{-50, 0, 101}, 0}};
    std::vector<Guess> Made = {
        {0, Streams[0].first, 0, Streams[0].second, {}, 0, false}};
    for (int64_t Size : {1, 2, 3, 4, 0, 5, 6, 8, -1, 12, 17})
      for (auto [Stream, Gap] : Streams)
        Made.push_back({Size, Stream, 0, Gap, {}, Made.size() << 50, Gap != 0});
    for (int64_t Size : {1, 2, 3, 5, 8})
      for (int64_t Step : {-1, 1})
        for (auto [Stream, Gap] : ArrayRef(Streams).take_front(4))
          Made.push_back({Size, Stream, Step, Gap, {}, 1, true});
    return Made;
  }();
  return List;
}

int64_t Guesser::pickValue() {
  constexpr std::array<int64_t, 12> Edges = {
      INT32_MAX, INT32_MIN, INT64_MAX,     INT64_MIN, INT8_MAX, UINT8_MAX + 1,
      INT16_MAX, 1 << 16,   (1 << 30) + 1, 1 << 29,   100,      1000};
  switch (below(8)) {
  case 0:
    return Edges[below(Edges.size())];
  case 1:
  case 2:
  case 3:
    return Literals[below(Literals.size())] + int64_t(below(3)) - 1;
  case 4:
    return int64_t(below(80)) - 16;
  default:
    return int64_t(below(8));
  }
}

Pattern Guesser::pickStream(uint64_t Count) {
  Pattern P{pickValue()};
  switch (below(6)) {
  case 0:
    P.Step = below(2) == 0 ? 1 : -1;
    break;
  case 1:
    P = {-int64_t(below(2)), 0, 2 + below(4)};
    break;
  case 2:
    P = {0, 0, below(2) == 0 ? UINT64_MAX : 256};
    break;
  case 3:
  case 4:
    P.First = below(2) == 0 ? P.First : int64_t(below(2));
    P.OddPosition = below(2) == 0 ? below(Count) : Count - 1;
    P.OddValue = pickValue();
    break;
  default:
    break;
  }
  return P;
}

Guess Guesser::vary() {
  Guess Next = Fruitful.empty() || below(8) == 0
                   ? firstGuesses()[below(firstGuesses().size())]
                   : Fruitful[below(Fruitful.size())];
  Next.Seed = Random();
  if (below(8) == 0)
    Next.Scalar = std::clamp<int64_t>(pickValue(), INT32_MIN, INT32_MAX);
  for (uint64_t Changes = Sites.empty() ? 0 : 1 + below(2); Changes > 0;
       --Changes) {
    const Site &Changed = Sites[below(Sites.size())];
    Next.Own[Changed.Key] =
        Changed.Count > 1 ? pickStream(Changed.Count) : Pattern{pickValue()};
  }
  return Next;
}

/// Whether \p Next differs from all earlier guesses at the sites seen so far.
bool Guesser::isNew(const Guess &Next) {
  uint64_t Hash = SawUnknownCall && Next.UnknownCallsWrite ? 1 : 0;
  std::array<int64_t, 2> Counts{};
  for (const Site &Each : Sites) {
    Pattern P = patternFor(Next, Each, Counts);
    for (uint64_t Part : {uint64_t(P.First), uint64_t(P.Step),
                          P.Spread == 0 ? 0 : Next.Seed + P.Spread,
                          P.OddPosition, uint64_t(P.OddValue)})
      Hash = scramble(Hash + Part + 1);
  }
  spendWork(2 + Sites.size() / 4);
  return Tried.insert(Hash).second;
}

bool Guesser::isVarying() const { return Made > firstGuesses().size(); }

std::unique_ptr<Candidate> Guesser::next() {
  // With no inputs there is one run, but it may yet come to its first.
  while (Made < MaxGuesses && (Made == 0 || sawInputs())) {
    Guess Next = Made < firstGuesses().size() ? firstGuesses()[Made] : vary();
    // The first guess was made before any site was known.
    cutoff("guesses", ++Made == MaxGuesses);
    if (Made == 2)
      isNew(firstGuesses()[0]);
    if (isNew(Next))
      return std::make_unique<Attempt>(*this, std::move(Next));
  }
  return nullptr;
}

} // namespace cardinal::bounded
