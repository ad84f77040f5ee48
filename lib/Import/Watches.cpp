// Records which variables each loop can see, for hints and for reports.

#include "Watches.h"

#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace cardinal::frontend {

/// The named locals that \p Loop can see, scope by scope from the innermost.
static SmallVector<ArrayRef<const Local *>> visibleAt(const FunctionInfo &Info,
                                                      const LoopFacts &Loop) {
  // The position of a `for` is in the scope that its declaration opens.
  const DIScope *Own = Loop.Position ? Loop.Position->getScope() : nullptr;
  auto IsEarlier = [&](const Local *L) {
    return L->Line <= Loop.Position->getLine();
  };
  SmallVector<ArrayRef<const Local *>> Visible;
  for (const DIScope *Scope = Own;; Scope = Scope->getScope()) {
    if (auto Found = Info.Declared.find(Scope); Found != Info.Declared.end()) {
      ArrayRef<const Local *> All = Found->second;
      Visible.push_back(
          Scope == Own
              ? All
              : ArrayRef(All.begin(), partition_point(All, IsEarlier)));
    }
    if (!isa_and_nonnull<DILexicalBlockBase>(Scope))
      return Visible;
  }
}

static StringSet<> wordsOf(ArrayRef<Hint> Hints) {
  auto IsLetter = [](char Letter) { return isAlnum(Letter) || Letter == '_'; };
  StringSet<> Words;
  for (const Hint &Each : Hints)
    for (StringRef Rest = StringRef(Each.Text).drop_until(IsLetter);
         !Rest.empty(); Rest = Rest.drop_while(IsLetter).drop_until(IsLetter))
      Words.insert(Rest.take_while(IsLetter));
  return Words;
}

namespace {

/// Inner names hide outer ones. Beyond the innermost names, only those in hints
/// are kept, so that the work does not grow with loops times variables.
class WatchList {
public:
  WatchList(Code &C, Block &Head)
      : C(C), Head(Head), Hinted(wordsOf(Head.Loop->Hints)) {
    for (const Node *N : Head.Nodes)
      if (N->is(Opcode::Watch))
        Taken.insert(N->Var ? N->Var->Name : N->Target->Name);
  }

  /// How many names of one scope are worth offering.
  size_t offered() const { return Hinted.empty() ? MostNames : SIZE_MAX; }

  void add(StringRef Name, Slot *Variable, Object *Target) {
    bool Pinned = Hinted.contains(Name);
    if (cutoff("names-in-scope", Taken.size() >= MostNames && !Pinned) ||
        !Taken.insert(Name).second)
      return;
    Node *N = C.newNode(Opcode::Watch, Exact);
    N->Place = Head.Place;
    N->Var = Variable;
    N->Target = Target;
    N->Pinned = Pinned;
    Head.addWatch(*N);
  }

private:
  static constexpr size_t MostNames = 128;

  Code &C;
  Block &Head;
  StringSet<> Hinted, Taken;
};

} // namespace

void watchLocals(Lowering &L, Block &Head, const LoopFacts &Loop) {
  WatchList List(L.C, Head);
  for (ArrayRef<const Local *> Scope : visibleAt(L.Info, Loop))
    for (const Local *Own : reverse(Scope.take_back(List.offered())))
      List.add(Own->Name, L.Variables.slotOf(*Own), L.Variables.objectOf(*Own));
}

void watchGlobals(Code &C, ArrayRef<Object *> Named) {
  for (Block &Head : C.Blocks) {
    if (!Head.Loop)
      continue;
    WatchList List(C, Head);
    for (Object *Global : Named.take_front(List.offered()))
      List.add(Global->Name, nullptr, Global);
  }
}

} // namespace cardinal::frontend
