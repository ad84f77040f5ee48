// The inputs of a counterexample, with long sequences as ranges.

#include "Inputs.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <array>
#include <bit>
#include <charconv>

namespace cardinal {
namespace {

/// Count values in arithmetic progression.
struct Progression {
  Integer First, Step;
  uint64_t Count;

  Integer at(uint64_t N) const { return First + Step * int64_t(N); }
};

/// All that one source supplied.
struct Supply {
  std::vector<Progression> Runs;

  void append(const Progression &Next);
};

} // namespace

static Integer wrapped(const InputSource &Source, const Integer &Value) {
  if (Source.Bits == 0)
    return Value;
  return toInteger(toAPInt(Value, Source.Bits),
                   Source.Signed && !Source.Floating);
}

Integer valueInRound(const InputSource &Source, const InputBlock::Item &Item,
                     uint64_t Round) {
  return wrapped(Source, Item.First + Item.Step * int64_t(Round));
}

std::string valueText(const InputSource &Source, const Integer &Value) {
  constexpr const char *Outcomes[] = {"success", "failure", "success in place",
                                      "failure that frees"};
  if (Source.Role == InputSource::Outcome)
    return Outcomes[int64_t(mod(Value, Integer(4)))];
  if (!Source.Floating || (Source.Bits != 32 && Source.Bits != 64))
    return toString(wrapped(Source, Value));
  uint64_t Bits = toAPInt(Value, 64).getZExtValue();
  std::array<char, 32> Text{};
  char *Begin = Text.data(), *End = Begin + Text.size();
  if (Source.Bits == 32)
    return {
        Begin,
        std::to_chars(Begin, End, std::bit_cast<float>(uint32_t(Bits))).ptr};
  return {Begin, std::to_chars(Begin, End, std::bit_cast<double>(Bits)).ptr};
}

std::vector<InputBlock> inputsFrom(const Counterexample &Run,
                                   SourceFilter Wanted) {
  std::vector<InputBlock> Blocks;
  for (InputBlock Block : Run.Inputs) {
    llvm::erase_if(Block.Pattern, [&](const InputBlock::Item &Item) {
      return !Wanted(Run.Sources[Item.Source]);
    });
    if (!Block.Pattern.empty() && Block.Repeats != 0)
      Blocks.push_back(std::move(Block));
  }
  return Blocks;
}

void Supply::append(const Progression &Next) {
  if (!Runs.empty()) {
    Progression &Last = Runs.back();
    Integer Step = Next.First - Last.at(Last.Count - 1);
    if ((Last.Count == 1 || Last.Step == Step) &&
        (Next.Count == 1 || Next.Step == Step)) {
      Last.Step = Step;
      Last.Count += Next.Count;
      return;
    }
    // Any two values are a progression; the second may belong to a longer one.
    if (Last.Count == 2) {
      Progression Second{Last.at(1), Integer(0), 1};
      Last.Count = 1;
      Runs.push_back(Second);
      return append(Next);
    }
  }
  Runs.push_back(Next);
}

static std::string progressionText(const InputSource &Source,
                                   const Progression &Run) {
  auto Value = [&](uint64_t N) { return valueText(Source, Run.at(N)); };
  if (Run.Count <= 4) {
    std::string Text = Value(0);
    for (uint64_t N = 1; N < Run.Count; ++N)
      Text += ", " + Value(N);
    return Text;
  }
  std::string Count = std::to_string(Run.Count);
  if (Run.Step == 0)
    return Value(0) + " (" + Count + " times)";
  Integer Last = Run.at(Run.Count - 1);
  bool Wraps = wrapped(Source, Last) != Last;
  if (Run.Step == 1 && !Wraps && !Source.Floating)
    return Value(0) + ".." + Value(Run.Count - 1);
  return Value(0) + ", " + Value(1) + ", ..., " + Value(Run.Count - 1) + " (" +
         Count + (Wraps ? " values, wrapping around)" : " values)");
}

static std::string sourceLabel(const InputSource &Source) {
  if (!Source.Name.empty())
    return Source.Name;
  std::string Label = Source.Role == InputSource::Volatile ? "volatile read"
                      : Source.Function.empty()            ? "value"
                                                : Source.Function + "()";
  if (Source.Loc.Line != 0)
    Label += " at line " + std::to_string(Source.Loc.Line);
  return Label;
}

/// The values of \p Block that come from \p Source, where it has several items
/// there and so supplies no one progression.
static std::string patternText(const InputSource &Source,
                               llvm::ArrayRef<InputBlock::Item> Items,
                               uint64_t Repeats) {
  std::vector<std::string> Texts;
  bool Moves = false;
  for (const InputBlock::Item &Item : Items) {
    Texts.push_back(valueText(Source, Item.First));
    if (Item.Step != 0)
      Texts.back() +=
          (Item.Step > 0 ? " + " : " - ") + toString(abs(Item.Step)) + " * r";
    Moves |= Item.Step != 0;
  }
  std::string Count = std::to_string(Repeats);
  return "(" + llvm::join(Texts, ", ") + ") " +
         (Moves ? "for r in [0, " + Count + ")" : "(" + Count + " times)");
}

static std::string supplyText(const Counterexample &Run, unsigned Index,
                              const std::vector<InputBlock> &Blocks) {
  constexpr size_t MostPieces = 24;
  const InputSource &Source = Run.Sources[Index];
  std::vector<std::string> Pieces;
  Supply Pending;
  auto Flush = [&] {
    for (const Progression &Values : Pending.Runs)
      Pieces.push_back(progressionText(Source, Values));
    Pending.Runs.clear();
  };
  uint64_t Total = 0;
  for (const InputBlock &Block : Blocks) {
    std::vector<InputBlock::Item> Items;
    llvm::copy_if(Block.Pattern, std::back_inserter(Items),
                  [&](const auto &Item) { return Item.Source == Index; });
    Total += Items.size() * Block.Repeats;
    if (Pieces.size() + Pending.Runs.size() > MostPieces)
      continue;
    if (Items.size() > 1 && Block.Repeats > 1) {
      Flush();
      Pieces.push_back(patternText(Source, Items, Block.Repeats));
      continue;
    }
    for (const InputBlock::Item &Item : Items)
      Pending.append({valueInRound(Source, Item, 0), Item.Step, Block.Repeats});
  }
  Flush();
  if (Pieces.size() > MostPieces) {
    Pieces.resize(MostPieces);
    Pieces.push_back("... (" + std::to_string(Total) + " values in all)");
  }
  std::string Values = llvm::join(Pieces, ", ");
  return sourceLabel(Source) + " = " +
         (Total == 1 ? Values : "{" + Values + "}");
}

std::string inputsText(const Counterexample &Run,
                       const std::vector<InputBlock> &Blocks) {
  constexpr size_t MostSources = 40;
  std::vector<bool> Seen(Run.Sources.size());
  std::vector<std::string> Texts;
  size_t LeftOut = 0;
  for (const InputBlock &Block : Blocks)
    for (const InputBlock::Item &Item : Block.Pattern) {
      if (Seen[Item.Source])
        continue;
      Seen[Item.Source] = true;
      if (Texts.size() < MostSources)
        Texts.push_back(supplyText(Run, Item.Source, Blocks));
      else
        ++LeftOut;
    }
  if (LeftOut != 0)
    Texts.push_back("and " + std::to_string(LeftOut) + " more");
  return llvm::join(Texts, ", ");
}

} // namespace cardinal
