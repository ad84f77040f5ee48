// Steps 1 and 2 of the paper's interpolation algorithm, as they are written.

#include "cardinal/Card/Reduction.h"
#include "cardinal/Card/SeparatedPair.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

using namespace reduced;

void IteratedDiffs::define(TermMap &Meanings) const {
  Term Repaired = B;
  for (Term Name : Names) {
    Meanings[Name] = maxDiff(A, Repaired);
    Repaired = repair(A, Repaired);
  }
}

/// N = 1 + max(N_A, N_B), where N_A counts the indexes that A writes.
static size_t diffsNeeded(const SeparatedPair &Pair, const Coloring &Colors) {
  TermSet InA, InB;
  for (Term Write : Pair.Writes) {
    if (Colors.fits(Write, Color::AStrict))
      InA.insert(Write.arg(1));
    if (Colors.fits(Write, Color::BStrict))
      InB.insert(Write.arg(1));
  }
  return 1 + std::max(InA.size(), InB.size());
}

/// Six of the seven formulas that define iterated diffs.
static void learnGroundPart(SeparatedPair &Pair, const IteratedDiffs &Diffs) {
  const auto &[A, B, K] = Diffs;
  Term Zero = zeroIn(A), SameLength = eq(length(A), length(B));
  for (size_t J = 0; J < K.size(); ++J) {
    Term Agree = eq(rd(A, K[J]), rd(B, K[J]));
    Pair.learn(implies(Agree, eq(K[J], Zero)));
    if (J + 1 == K.size())
      break;
    Pair.learn(ge(K[J], K[J + 1]));
    Pair.learn(implies(gt(K[J], K[J + 1]), !Agree));
    Pair.learn(implies(SameLength && eq(K[J], K[J + 1]), eq(K[J], Zero)));
  }
  Pair.learn(ge(K.back(), Zero));
  for (auto [Longer, Shorter] : {std::pair(A, B), std::pair(B, A)})
    Pair.learn(implies(gt(length(Longer), length(Shorter)),
                       eq(K[0], K.back()) && eq(K.back(), length(Longer))));
}

/// The seventh, which is universal.
static Term universalPart(const IteratedDiffs &Diffs, Term Index) {
  Terms Cases{le(Index, Diffs.Names.back()),
              eq(rd(Diffs.A, Index), rd(Diffs.B, Index))};
  for (Term Name : llvm::drop_end(Diffs.Names))
    Cases.push_back(eq(Index, Name));
  return disj(Cases);
}

/// Where constant arrays occur, each common array c is also paired with
/// Const(|c|), which any local constant array that resembles c is equal to.
static std::vector<IteratedDiffs> commonPairs(const SeparatedPair &Pair,
                                              const Coloring &Colors) {
  std::vector<IteratedDiffs> Pairs;
  Terms Common;
  for (Term Array : Pair.Arrays) {
    if (!Colors.isCommon(Array))
      continue;
    auto SameSort = [&](Term Other) { return Other.sort() == Array.sort(); };
    for (Term Earlier : llvm::make_filter_range(Common, SameSort))
      Pairs.push_back({Earlier, Array, {}});
    if (llvm::any_of(Pair.Constants, SameSort))
      Pairs.push_back({Array, constant(Array, length(Array)), {}});
    Common.push_back(Array);
  }
  return Pairs;
}

std::vector<IteratedDiffs>
nameIteratedDiffs(SeparatedPair &Pair, Coloring &Colors, const Budget &Work) {
  size_t N = diffsNeeded(Pair, Colors);
  std::vector<IteratedDiffs> Named;
  for (IteratedDiffs &Diffs : commonPairs(Pair, Colors)) {
    if (Work.exhausted())
      break;
    for (size_t I = 0; I < N; ++I)
      Diffs.Names.push_back(fresh("k", zeroIn(Diffs.A).sort()));
    Colors.declare(Diffs.Names, Color::Common);
    count("card.diffs", N);
    learnGroundPart(Pair, Diffs);
    Named.push_back(std::move(Diffs));
  }
  return Named;
}

/// The index terms of the arrays of the same sort as \p Like.
static Terms indexesOf(const SeparatedPair &Pair, Term Like) {
  Terms Indexes{zeroIn(Like)};
  for (Term Read : Pair.Reads)
    if (Read.arg(0).sort() == Like.sort())
      Indexes.push_back(Read.arg(1));
  for (Term Array : Pair.Arrays)
    if (Array.sort() == Like.sort() && !Pair.TotalArrays)
      Indexes.push_back(length(Array));
  llvm::sort(Indexes);
  Indexes.erase(llvm::unique(Indexes), Indexes.end());
  return Indexes;
}

static void instantiateAt(SeparatedPair &Pair, const Coloring &Colors,
                          llvm::ArrayRef<IteratedDiffs> Iterated, Term Like,
                          Term Index) {
  auto Applies = [&](Term Definition, Term Array) {
    return Array.sort() == Like.sort() &&
           Colors.fits(Definition, Colors.of(Index));
  };
  for (Term Array : Terms(Pair.Arrays)) {
    if (!Applies(Array, Array))
      continue;
    for (Term Instance : Pair.lengthInstances(rd(Array, Index)))
      Pair.learn(Instance);
    Op Kind = meaning(Array);
    if (Kind == Op::Store || Kind == Op::Const || Kind == Op::Fill)
      Pair.instantiate(Array, Index);
  }
  for (Term Diff : Terms(Pair.Diffs))
    if (Applies(Diff, Diff.arg(0)))
      Pair.instantiate(Diff, Index);
  for (const IteratedDiffs &Diffs : Iterated)
    if (Applies(Diffs.A, Diffs.A))
      Pair.learn(universalPart(Diffs, Index));
}

/// One array of each sort, with arrays of arrays before the sort of their rows,
/// since an instance of the former names more of the latter.
static Terms sortsOutermostFirst(const SeparatedPair &Pair) {
  Terms Found;
  for (Term Array : Pair.Arrays) {
    auto Depth = [](Term T) { return restoreSort(T.sort()).dimensions(); };
    if (llvm::none_of(Found, [&](Term T) { return T.sort() == Array.sort(); }))
      Found.insert(
          llvm::find_if(Found, [&](Term T) { return Depth(T) < Depth(Array); }),
          Array);
  }
  return Found;
}

void zeroInstantiate(SeparatedPair &Pair, const Coloring &Colors,
                     llvm::ArrayRef<IteratedDiffs> Iterated,
                     const Budget &Work) {
  for (Term Atom : Pair.Atoms)
    if (isArray(Atom.arg(0)))
      Pair.nameDiff(Atom.arg(0), Atom.arg(1));
  for (Term Like : sortsOutermostFirst(Pair))
    for (Term Index : indexesOf(Pair, Like))
      if (!Work.exhausted())
        instantiateAt(Pair, Colors, Iterated, Like, Index);
}

} // namespace cardinal
