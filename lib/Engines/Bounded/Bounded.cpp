// The bounded engine looks for inputs that make a run fail: by guessing them,
// and by solving for them. Each source of inputs gets its share of the work.

#include "Guesses.h"
#include "Search.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

using bounded::Search;

class BoundedEngine : public Engine {
public:
  explicit BoundedEngine(const Task &Work)
      : Work(Work), Code(Work.IR, Work.Spec), Guesses(Work.IR),
        Guessed(Code, Work), Solved(Code, Work) {}

  Proposal run(Budget Limit) override {
    updateSearches();
    Budget Overtime(2 * Limit.left());
    bool MayYield = std::exchange(IsFirstTurn, false);
    while (!Limit.exhausted()) {
      if (Guesses.isVarying() && std::exchange(MayYield, false))
        Limit = Budget(std::min(Limit.left(), FirstVariations));
      std::optional<size_t> Next = neediestWorker();
      if (!Next)
        return GaveUp{Guesses.obstacle().empty() ? "no failing run was found"
                                                 : Guesses.obstacle(),
                      false};
      bool IsUrgent = *Next == Confirming && Solved.expectsBug();
      uint64_t Before = workSpent();
      std::optional<Counterexample> Found = advance(*Next, Limit);
      if (Found)
        return std::move(*Found);
      spendWork(1);
      Clock = Spent[*Next];
      Spent[*Next] +=
          (workSpent() - Before) * Price[*Next] / (IsUrgent ? Discount : 1);
    }
    // The other engines would work in vain on a program that is about to fail.
    while (Solved.expectsBug() && !Overtime.exhausted())
      if (std::optional<Counterexample> Found = Solved.advance(Overtime))
        return std::move(*Found);
    return GaveUp{"no failing run has been found yet", true};
  }

private:
  /// The two queues of runs, and then the searches.
  enum Worker : uint8_t { Guessing, Confirming, FirstSearch };

  static constexpr uint64_t GuessWork = 8000 * WorkPerMs;
  /// Guesses find most bugs in less time than a solver takes to start.
  static constexpr uint64_t HeadStart = 40 * WorkPerMs;
  /// Once the fixed guesses have passed, a proof is likelier than a bug, so the
  /// first turn ends after this much more.
  static constexpr uint64_t FirstVariations = 2 * WorkPerMs;
  /// What divides the price of a run that is expected to fail.
  static constexpr uint64_t Discount = 16;
  /// A worker's share of the time is inverse to its price.
  static constexpr std::array<uint64_t, 5> Price = {2, 1, 4, 4, 6};

  /// The formulas aim at the checks that were open when they were built, so the
  /// searches start again once a further check has failed.
  void updateSearches() {
    size_t Failed = Work.FailedIds ? Work.FailedIds->size() : 0;
    if (!Work.Prog || std::exchange(FailedAtStart, Failed) == Failed)
      return;
    Searches.clear();
    for (Search::Kinds Kind :
         {Search::Shallow, Search::Leaping, Search::Shrunk})
      Searches.emplace_back(*Work.Prog, Kind);
  }

  bool hasWork(size_t Number) {
    if (Number == Confirming)
      return !Solved.empty();
    if (Number >= FirstSearch)
      return Number - FirstSearch < Searches.size() &&
             !Searches[Number - FirstSearch].finished() && Solved.hasRoom() &&
             Guesses.sawInputs();
    // The one run of a program with no inputs decides, however long it takes.
    if (!HasGuessedEnough)
      HasGuessedEnough = cutoff(
          "guess-work",
          Guesses.sawInputs() && Spent[Guessing] > GuessWork * Price[Guessing]);
    if (HasGuessedEnough)
      return false;
    if (Guessed.hasRoom())
      if (std::unique_ptr<bounded::Candidate> Next = Guesses.next())
        Guessed.add(std::move(Next));
    return !Guessed.empty();
  }

  std::optional<size_t> neediestWorker() {
    std::optional<size_t> Best;
    for (size_t Number = 0; Number < Spent.size(); ++Number) {
      if (!hasWork(Number))
        Spent[Number] = std::max(Spent[Number], Clock);
      else if (!Best || Spent[Number] < Spent[*Best])
        Best = Number;
    }
    return Best;
  }

  std::optional<Counterexample> advance(size_t Number, Budget Limit) {
    if (Number < FirstSearch)
      return (Number == Guessing ? Guessed : Solved).advance(Limit);
    Searches[Number - FirstSearch].advance(Limit, Solved);
    return std::nullopt;
  }

  const Task &Work;
  Executable Code;
  bounded::Guesser Guesses;
  std::deque<Search> Searches;
  bounded::Runs Guessed, Solved;
  /// Work times price, for each worker and for the last that ran.
  std::array<uint64_t, 5> Spent = {0, 0, HeadStart, HeadStart, 2 * HeadStart};
  uint64_t Clock = 0;
  /// How many checks had failed when the searches started.
  size_t FailedAtStart = SIZE_MAX;
  bool IsFirstTurn = true, HasGuessedEnough = false;
};

} // namespace

std::unique_ptr<Engine> makeBoundedEngine(const Task &Work) {
  return std::make_unique<BoundedEngine>(Work);
}

} // namespace cardinal
