// The first contents of buffers, by where a harness can put them.

#ifndef CARDINAL_REPLAY_CONTENTLOG_H
#define CARDINAL_REPLAY_CONTENTLOG_H

#include "cardinal/Check/Counterexample.h"
#include "cardinal/Replay/Memory.h"

namespace cardinal::replay {

class ContentLog {
public:
  /// Records that \p Bytes bytes at \p Offset of a buffer had \p Value. Returns
  /// how much more memory the log takes.
  uint64_t add(const Handover &From, int64_t Offset, unsigned Bytes,
               uint64_t Value);
  const std::vector<BufferContent> &runs() const { return Runs; }

private:
  std::vector<BufferContent> Runs;
};

} // namespace cardinal::replay

#endif
