// Looks up requests in a script, and writes the script of a path.

#include "Script.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace cardinal::bounded {

uint64_t Scale::shrinkPosition(uint64_t Position) const {
  // Up to each anchor, the first positions and the last ones keep their own.
  Anchor Last{0, 0};
  for (Anchor Next : Anchors) {
    auto At = int64_t(Position);
    if (At <= Next.Real) {
      int64_t Middle = (Last.Small + Next.Small) / 2;
      return std::max(std::min(Last.Small + At - Last.Real, Middle),
                      Next.Small - (Next.Real - At));
    }
    Last = Next;
  }
  return Last.Small + (Position - Last.Real);
}

int64_t Scale::growValue(int64_t Value) const {
  for (Anchor Each : reverse(Anchors))
    if (Value >= Each.Small - Reach && Value < Each.Real)
      return Each.Real + (Value - Each.Small);
  return Value;
}

int64_t bitsOfValue(Term Value) {
  if (Value.isNull() || !Value.isNum())
    return Value.exists() && Value.isTrue() ? 1 : 0;
  return toAPInt(Value.value(), 64).getSExtValue();
}

bool isChosen(const Variable &Input) {
  return Input.Input && Input.Input->Kind != InputOrigin::Approximation;
}

void Script::addStretch(ArrayRef<Item> Items, uint64_t Rounds) {
  std::map<Key, std::vector<Item>> BySite;
  for (const Item &Each : Items) {
    const InputOrigin &Origin = *Each.Origin;
    if (Origin.Kind == InputOrigin::Memory)
      addArray(Origin, {}, [Value = Each.First](auto) { return Value; });
    else if (Origin.Kind == InputOrigin::Call)
      BySite[{InputRequest::Call, Origin.Site}].push_back(Each);
    else
      BySite[{InputRequest::Argument, Origin.Site}].push_back(Each);
  }
  for (auto &[Site, Round] : BySite) {
    std::vector<Segment> &Stream = Streams[Site];
    uint64_t Begin = Stream.empty() ? 0 : Stream.back().End;
    Stream.push_back({Begin + Rounds * Round.size(), std::move(Round)});
  }
}

void Script::addArray(const InputOrigin &Origin, std::vector<uint64_t> Strides,
                      CellValues Values) {
  auto Kind = Origin.Kind == InputOrigin::Argument
                  ? InputRequest::ArgumentMemory
                  : InputRequest::Memory;
  std::vector<std::vector<Field>> &Made = Objects[{Kind, Origin.Site}];
  // A field that comes again belongs to the site's next object.
  if (Made.empty() || any_of(Made.back(), [&](const Field &Part) {
        return Part.Offset == Origin.Offset;
      }))
    Made.emplace_back();
  auto Bytes = unsigned(std::clamp<uint64_t>(divideCeil(Origin.Bits, 8), 1, 8));
  Made.back().push_back(
      {Origin.Offset, Bytes, std::move(Strides), std::move(Values)});
}

void Script::stretch(Stretch NewMode, Scale NewSizes) {
  Mode = NewMode;
  Sizes = std::move(NewSizes);
}

int64_t Script::adapt(int64_t Value) const {
  return Mode == Stretch::ByScaleWithValues ? Sizes.growValue(Value) : Value;
}

int64_t Script::streamValue(const std::vector<Segment> &Stream,
                            uint64_t Position) const {
  uint64_t Length = Stream.back().End;
  if (Position >= Length && Mode == Stretch::Continue && Length > 1) {
    auto Last = uint64_t(streamValue(Stream, Length - 1));
    bool Rises = int64_t(Last) >= streamValue(Stream, 0);
    uint64_t Beyond = Position - Length + 1;
    return int64_t(Rises ? Last + Beyond : Last - Beyond);
  }
  Position = Mode == Stretch::Cycle ? Position % Length
                                    : std::min(Position, Length - 1);
  auto Found = partition_point(
      Stream, [&](const Segment &S) { return S.End <= Position; });
  Position -= Found == Stream.begin() ? 0 : Found[-1].End;
  const Item &Each = Found->Items[Position % Found->Items.size()];
  return adapt(
      int64_t(Each.First + Position / Found->Items.size() * Each.Step));
}

/// The bytes of \p Part from \p Offset to the end of their cell, and their
/// count.
uint64_t Script::fieldBytes(const Field &Part, uint64_t Offset,
                            unsigned &Count) const {
  if (Offset < Part.Offset)
    return 0;
  Offset -= Part.Offset;
  SmallVector<uint64_t, 4> Indexes;
  for (uint64_t Stride : Part.Strides) {
    uint64_t Index = Stride == 0 ? 0 : Offset / Stride;
    Offset -= Index * Stride;
    Indexes.push_back(Sizes.shrinkPosition(Index));
  }
  if (Offset >= Part.Bytes)
    return 0;
  Count = Part.Bytes - Offset;
  return uint64_t(adapt(Part.Values(Indexes))) >> 8 * Offset;
}

int64_t Script::value(const InputRequest &Request) {
  Key Site{Request.Kind, Request.Site};
  if (auto Found = Streams.find(Site); Found != Streams.end()) {
    bool Scales =
        Mode == Stretch::ByScale || Mode == Stretch::ByScaleWithValues;
    return streamValue(Found->second,
                       Scales ? Sizes.shrinkPosition(Request.Instance)
                              : Request.Instance);
  }
  auto Found = Objects.find(Site);
  if (Found == Objects.end())
    return 0;
  const std::vector<Field> &Fields = Found->second[std::min<uint64_t>(
      Request.Instance, Found->second.size() - 1)];
  uint64_t Value = 0;
  for (unsigned Done = 0; 8 * Done < Request.Bits;) {
    unsigned Count = 0;
    uint64_t Bytes = 0;
    for (size_t K = 0; K < Fields.size() && Count == 0; ++K)
      Bytes = fieldBytes(Fields[K], Request.Offset + Done, Count);
    Value |= (Bytes & maskTrailingOnes<uint64_t>(8 * Count)) << 8 * Done;
    Done += std::max(Count, 1U);
  }
  return int64_t(Value);
}

Script::CellValues cellsInModel(Term Array, std::function<Term(Term)> Value) {
  auto Known = std::make_shared<std::map<std::vector<uint64_t>, int64_t>>();
  return [=, Value = std::move(Value)](ArrayRef<uint64_t> Indexes) {
    // A model tells few cells apart, and each question to it makes new terms.
    constexpr size_t MaxQuestions = 4096;
    auto Found = Known->lower_bound(Indexes.vec());
    if (Found != Known->end() && ArrayRef(Found->first) == Indexes)
      return Found->second;
    if (Known->size() == MaxQuestions)
      return Known->rbegin()->second;
    cutoff("cells-of-model", Known->size() + 1 == MaxQuestions);
    Terms Place;
    for (uint64_t Index : Indexes)
      Place.push_back(num(int64_t(Index)));
    spendWork(20);
    return (*Known)[Indexes.vec()] =
               bitsOfValue(Value(selectCell(Array, Place)));
  };
}

static Script scriptOfPath(const Program &P, ArrayRef<CutId> Path,
                           PathValues Value) {
  Script Inputs;
  for (size_t Step = 0; Step < Path.size(); ++Step) {
    auto Here = [=](Term T) { return Value(Step, T); };
    std::vector<Script::Item> Items;
    for (Term Symbol : P.CutPoints[Path[Step]].Inputs) {
      const Variable &Input = *P.find(Symbol);
      if (!isChosen(Input) || bitsOfValue(Here(Input.Input->Path)) == 0)
        continue;
      std::vector<uint64_t> Strides;
      for (Term Stride : Input.Input->Strides)
        Strides.push_back(bitsOfValue(Here(Stride)));
      if (!Symbol.sort().isArray())
        Items.push_back({&*Input.Input, bitsOfValue(Here(Symbol))});
      else if (Strides.size() == Symbol.sort().dimensions())
        Inputs.addArray(*Input.Input, std::move(Strides),
                        cellsInModel(Symbol, Here));
    }
    Inputs.addStretch(Items);
  }
  return Inputs;
}

std::optional<Counterexample> replayPath(const Task &Work, ArrayRef<CutId> Path,
                                         PathValues Value, Budget Limit) {
  Executable Code(Work.IR, Work.Spec);
  Runs Queue(Code, Work);
  Queue.add(std::make_unique<Script>(scriptOfPath(*Work.Prog, Path, Value)));
  // A path that a solver can handle is short, so it gets its run in any case.
  do {
    if (std::optional<Counterexample> Found = Queue.advance(Budget::ofMs(5)))
      return Found;
  } while (!Queue.empty() && !Limit.exhausted());
  return std::nullopt;
}

} // namespace cardinal::bounded
