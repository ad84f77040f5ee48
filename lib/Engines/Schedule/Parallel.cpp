// The provers run in child processes, and this one looks for bugs. It checks a
// child's proofs again, and repeats the search of a child that finds a bug.

#include "Parallel.h"

#include "cardinal/Check/ProofText.h"
#include "cardinal/Support/Process.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

namespace cardinal::schedule {
namespace {

/// The tags of a child's messages. A proof follows the first line of the body.
enum ChildMessage : uint8_t {
  /// The first line names the engine.
  FoundProof,
  /// The first line lists the checks that the proof is for.
  ProvedSome,
  FoundBug,
};

/// Provers that share a process.
struct Lane {
  EngineList Engines;
  std::unique_ptr<ChildProcess> Child;
  /// The body of its last ProvedSome, until that is confirmed.
  std::string Claims;
};

class ParallelSearch {
public:
  ParallelSearch(Rounds &Search, Results &Table, unsigned Jobs);

  void run();

private:
  void startChildren();
  void serve(const EngineList &Engines, SendMessage Send);
  void receive(Lane &From, ProcessMessage Message);
  void confirmClaims();
  bool childrenAreOutdated() const {
    return FailuresAtStart != Table.failureCount();
  }

  Rounds &Search;
  Results &Table;
  std::vector<Lane> Lanes;
  size_t FailuresAtStart = 0;
};

} // namespace

static std::string writeCheckRefs(llvm::ArrayRef<CheckRef> Checks) {
  std::string Text;
  for (CheckRef Ref : Checks)
    Text += std::to_string(Ref.At) + ':' + std::to_string(Ref.Index) + ' ';
  return Text;
}

static std::vector<CheckRef> readCheckRefs(llvm::StringRef Text) {
  std::vector<CheckRef> Checks;
  for (llvm::StringRef Word : llvm::split(Text, ' ')) {
    auto [At, Index] = Word.split(':');
    if (CheckRef Ref;
        llvm::to_integer(At, Ref.At) && llvm::to_integer(Index, Ref.Index))
      Checks.push_back(Ref);
  }
  return Checks;
}

/// Nothing if the proof is past the limits of its reader.
static std::optional<Proof> proofOfChild(llvm::StringRef Text) {
  std::optional<Proof> Found = llvm::expectedToOptional(readProof(Text));
  cutoff("proof-of-child", !Found);
  return Found;
}

ParallelSearch::ParallelSearch(Rounds &Search, Results &Table, unsigned Jobs)
    : Search(Search), Table(Table) {
  EngineList Provers = Search.engines();
  assert(Jobs > 1 && Provers.size() > 1 && "there is nothing to share out");
  Provers.erase(Provers.begin());
  Lanes.resize(Jobs > 2 && Provers.size() > 1 ? 2 : 1);
  if (Lanes.size() > 1) {
    Lanes[1].Engines = {Provers.back()};
    Provers.pop_back();
  }
  Lanes[0].Engines = std::move(Provers);
}

void ParallelSearch::serve(const EngineList &Engines, SendMessage Send) {
  size_t Sent = Search.claims().size();
  auto SendClaims = [&](llvm::StringRef) {
    if (std::vector<CheckRef> Claimed = Search.claims();
        Claimed.size() > Sent) {
      Sent = Claimed.size();
      Send(ProvedSome, writeCheckRefs(Claimed) + '\n' +
                           writeProof(Search.facts()->proof()));
    }
  };
  llvm::SaveAndRestore<decltype(Search.OnStep)> Step(Search.OnStep, SendClaims);
  Search.runToFailure(Engines);
  if (childrenAreOutdated())
    Send(FoundBug, "");
  else if (const CheckedProof *Checked = Table.proof())
    Send(FoundProof, Table.author() + '\n' + writeProof(Checked->proof()));
  else
    SendClaims("");
}

void ParallelSearch::startChildren() {
  FailuresAtStart = Table.failureCount();
  for (Lane &Each : Lanes)
    Each.Child.reset();
  for (Lane &Each : Lanes)
    Each.Child = std::make_unique<ChildProcess>(
        [&](SendMessage Send) { serve(Each.Engines, Send); });
}

void ParallelSearch::receive(Lane &From, ProcessMessage Message) {
  if (Message.Tag == ProvedSome) {
    From.Claims = std::move(Message.Body);
  } else if (Search.over()) {
    return;
  } else if (Message.Tag == FoundProof) {
    auto [Name, Text] = llvm::StringRef(Message.Body).split('\n');
    if (std::optional<Proof> Found = proofOfChild(Text))
      Search.submit(*Found, Name);
  } else if (!childrenAreOutdated()) {
    Search.runToFailure(From.Engines);
  }
}

void ParallelSearch::confirmClaims() {
  for (Lane &Each : Lanes) {
    std::string Body = std::exchange(Each.Claims, "");
    auto [Checks, Text] = llvm::StringRef(Body).split('\n');
    if (!Body.empty() && !Table.complete())
      if (std::optional<Proof> Found = proofOfChild(Text))
        Table.confirm(*Found, readCheckRefs(Checks));
  }
}

void ParallelSearch::run() {
  constexpr uint64_t BugFinderTurnMs = 150;
  ScheduledEngine &BugFinder = *Search.engines().front();
  startChildren();
  for (bool IsBusy = true; IsBusy && !Search.over();) {
    if (!BugFinder.Resting)
      Search.runTurn(BugFinder, BugFinderTurnMs);
    std::vector<ChildProcess *> Children;
    Children.reserve(Lanes.size());
    for (Lane &Each : Lanes)
      Children.push_back(Each.Child.get());
    ChildProcess::poll(Children);
    for (Lane &Each : Lanes)
      while (std::optional<ProcessMessage> Message = Each.Child->takeMessage())
        receive(Each, std::move(*Message));
    if (BugFinder.Resting || Table.confirmationIsDue())
      confirmClaims();
    // A child would go on trying to prove the check that has failed.
    if (childrenAreOutdated() && !Search.over())
      startChildren();
    IsBusy = !BugFinder.Resting ||
             llvm::any_of(Lanes, [](Lane &Each) { return !Each.Child->end(); });
  }
  for (Lane &Each : Lanes)
    Each.Child.reset();
  confirmClaims();
}

void runInParallel(Rounds &Search, Results &Table, unsigned Jobs) {
  ParallelSearch(Search, Table, Jobs).run();
}

} // namespace cardinal::schedule
