// Finds the large numbers that bound loops, and replaces them.

#include "Shrink.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

using namespace llvm;

namespace cardinal::bounded {

static constexpr int64_t SmallestLargeBound = 16, LargestBound = 1'000'000'000;
static constexpr size_t MaxAnchors = 4;
/// The distance between stand-ins, at which their neighbours stay apart.
static constexpr int64_t AnchorGap = 2 * Scale::Reach + 2;

static std::optional<int64_t> magnitudeOf(Term T) {
  return T.isNum() ? toInt64(abs(T.value())) : std::nullopt;
}

/// The numbers that a loop compares its counters with.
static void addLoopBounds(const CutPoint &Cut, std::set<int64_t> &Bounds) {
  Terms Roots;
  for (const Transition &Edge : Cut.Out) {
    Roots.push_back(Edge.Guard);
    append_range(Roots, Edge.Values);
  }
  for (const Check &Each : Cut.Checks)
    if (Each.Kind == CheckKind::UnreachCall)
      Roots.push_back(Each.Path);
  for (Term Atom :
       collect(Roots, [](Term T) { return T.is(Op::Le) || T.is(Op::Eq); }))
    if (std::optional<int64_t> Size = magnitudeOf(Atom.arg(1)))
      if (Atom.arg(0).isVar() && is_contained(Cut.Variables, Atom.arg(0)))
        // `i < n` is kept as `i <= n - 1`.
        Bounds.insert(*Size + (Atom.is(Op::Le) ? 1 : 0));
}

Scale chooseScale(const Program &P, int64_t Smallest) {
  std::set<int64_t> Bounds;
  for (const CutPoint &Cut : P.CutPoints) {
    if (Cut.Kind == CutPoint::Loop)
      addLoopBounds(Cut, Bounds);
    // A loop that counts down starts from its bound.
    for (const Transition &Edge : Cut.Out)
      for (Term Value : Edge.Values)
        if (std::optional<int64_t> Size = magnitudeOf(Value))
          Bounds.insert(*Size + 1);
  }
  Scale Sizes;
  for (int64_t Bound : Bounds) {
    if (Bound < SmallestLargeBound || Bound > LargestBound)
      continue;
    if (Sizes.Anchors.empty())
      Sizes.Anchors.push_back({Bound, Smallest});
    else if (Scale::Anchor Last = Sizes.Anchors.back();
             Bound > Last.Real + AnchorGap)
      Sizes.Anchors.push_back({Bound, Last.Small + AnchorGap});
  }
  if (cutoff("shrunk-bounds", Sizes.Anchors.size() > MaxAnchors))
    Sizes.Anchors.clear();
  return Sizes;
}

static Term shrinkNumber(Term T, const Scale &Sizes) {
  std::optional<int64_t> Size = magnitudeOf(T);
  for (Scale::Anchor Each : Sizes.Anchors)
    if (Size && *Size >= Each.Real - 2 && *Size <= Each.Real + AnchorGap) {
      Term Small = num(Each.Small + (*Size - Each.Real));
      return T.value() < 0 ? -Small : Small;
    }
  return T;
}

Program shrink(const Program &P, const Scale &Sizes) {
  Program Small = P;
  // Numerals are mapped ahead, so that what rebuilding computes is left alone.
  TermMap Done;
  TermSet Seen;
  auto Shrink = [&](Term &T) {
    walk(T, Seen, [&](Term Part) {
      spendWork(1);
      if (Part.isNum())
        Done[Part] = shrinkNumber(Part, Sizes);
    });
    T = rewrite(T, Done, [](Term Part) { return Part; });
  };
  for (CutPoint &Cut : Small.CutPoints) {
    for (Check &Each : Cut.Checks) {
      Shrink(Each.Path);
      Shrink(Each.Holds);
    }
    for (Transition &Edge : Cut.Out) {
      Shrink(Edge.Guard);
      for_each(Edge.Values, Shrink);
    }
    for (Term Symbol : Cut.Inputs)
      if (Variable &Input = Small.Variables[Symbol]; isChosen(Input))
        Shrink(Input.Input->Path);
  }
  return Small;
}

} // namespace cardinal::bounded
