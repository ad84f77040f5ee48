// Simple inputs, made with no solver: each site supplies a constant, a ramp or
// noise. A fixed list comes first, and then variations of the guesses whose
// runs ended in a new way.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_GUESSES_H
#define CARDINAL_LIB_ENGINES_BOUNDED_GUESSES_H

#include "Runs.h"

#include <map>
#include <random>
#include <set>

namespace cardinal::bounded {

using SiteKey = std::pair<InputRequest::Kinds, unsigned>;

/// Value number k is First + k * Step + (noise below Spread), but for one.
struct Pattern {
  int64_t First = 0, Step = 0;
  uint64_t Spread = 0;
  uint64_t OddPosition = UINT64_MAX;
  int64_t OddValue = 0;
};

struct Guess {
  /// For the sites with no pattern of their own: those that supply one value,
  /// and those that supply many.
  int64_t Scalar = 0;
  Pattern Stream;
  /// What each further site adds to that, so that their values differ.
  int64_t ScalarGap = 0, StreamGap = 0;
  std::map<SiteKey, Pattern> Own;
  uint64_t Seed = 0;
  bool UnknownCallsWrite = false;
};

class Guesser {
public:
  explicit Guesser(const llvm::Module &M);

  /// Null when there is nothing more worth trying.
  std::unique_ptr<Candidate> next();
  /// Why the first run ended that could not be followed, if there is one.
  const std::string &obstacle() const { return Obstacle; }
  /// Whether the fixed list has been used up.
  bool isVarying() const;
  /// Whether any run has consumed an input.
  bool sawInputs() const { return !Sites.empty() || SawUnknownCall; }

private:
  class Attempt;
  struct Site {
    SiteKey Key;
    /// The most values that it has supplied to one run.
    uint64_t Count = 0;
  };

  static Pattern patternFor(const Guess &Plan, const Site &Where,
                            std::array<int64_t, 2> &Counts);
  uint64_t below(uint64_t Bound) { return Random() % Bound; }
  int64_t pickValue();
  Pattern pickStream(uint64_t Count);
  Guess vary();
  bool isNew(const Guess &Next);

  /// The program's own numbers, in ascending order.
  std::vector<int64_t> Literals;
  /// The calls that lie in loops.
  std::set<unsigned> Repeated;
  /// In the order of their first use.
  std::vector<Site> Sites;
  std::map<SiteKey, size_t> SiteNumbers;
  std::vector<Guess> Fruitful;
  std::set<std::string> Endings;
  /// Hashes of the guesses that have been made.
  std::set<uint64_t> Tried;
  std::string Obstacle;
  // The standard fixes this generator's output, so runs are repeatable.
  std::mt19937_64 Random{1}; // NOLINT(cert-msc32-c,cert-msc51-cpp)
  size_t Made = 0;
  bool SawUnknownCall = false;
};

} // namespace cardinal::bounded

#endif
