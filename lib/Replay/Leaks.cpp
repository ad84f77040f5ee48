// Finds blocks that nothing points to, by marking from the roots. A block that
// is lost stays lost, so the check can be made at any later time.

#include "cardinal/Replay/Machine.h"

using namespace llvm;

namespace cardinal::replay {

std::vector<uint64_t> Machine::roots() {
  std::vector<uint64_t> Roots;
  for (const Object &O : Store.objects())
    if (O.Live && (O.Kind != Object::Heap || O.Escaped))
      Roots.push_back(O.Tag);
  if (Result) {
    append_range(Roots, *Result);
    return Roots;
  }
  for (const Frame &F : Frames) {
    auto At = uint32_t(F.At - F.Code->Ops.data());
    for (const Routine::Holder &Each : F.Code->Holders)
      if (Each.First <= At && At <= Each.Last)
        Roots.push_back(registers(F)[Each.Tag]);
  }
  return Roots;
}

uint64_t Machine::markReachable(std::vector<uint64_t> Roots,
                                std::vector<bool> &Marks) {
  Marks.assign(Store.objects().size(), false);
  uint64_t Work = Marks.size() + Roots.size();
  auto Scan = [&](Span Bytes) {
    for (uint64_t K = 0; Bytes.Tags && K < Bytes.Size; ++K, ++Work)
      if (Bytes.States[K] >= PointerByte &&
          (Roots.empty() || Roots.back() != Bytes.Tags[K]))
        Roots.push_back(Bytes.Tags[K]);
  };
  while (!Roots.empty()) {
    uint64_t Tag = Roots.back();
    Roots.pop_back();
    auto Slot = uint32_t(Tag);
    if (isFragment(Tag) && Tag >> 32 <= Fragments.size())
      append_range(Roots, Fragments[(Tag >> 32) - 1].Tags);
    if (Slot >= Marks.size() || Marks[Slot] || Store.slot(Tag).Tag != Tag)
      continue;
    Marks[Slot] = true;
    Store.forEachPage(Store.slot(Tag), Scan);
  }
  return Work;
}

uint64_t Machine::checkLeaks() {
  if (Store.liveBlocks() == 0 || !Program.Spec.covers(CheckKind::ValidMemtrack))
    return 0;
  std::vector<bool> Marks;
  uint64_t Work = markReachable(roots(), Marks);
  for (const Object &O : Store.objects())
    if (O.Live && !Marks[uint32_t(O.Tag)]) {
      failLeak(*this, CheckKind::ValidMemtrack, O);
      break;
    }
  return Work;
}

} // namespace cardinal::replay
