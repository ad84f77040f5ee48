// The lines of the files that a report points into.

#include "Sources.h"

#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

using llvm::StringRef;

namespace cardinal {

/// IR may name any path as its source, such as a pipe or a device.
static std::string readRegularFile(const std::string &Path) {
  constexpr uint64_t Largest = uint64_t(64) << 20;
  llvm::sys::fs::file_status Status;
  if (llvm::sys::fs::status(Path, Status) ||
      !llvm::sys::fs::is_regular_file(Status) || Status.getSize() > Largest)
    return "";
  auto Buffer = llvm::MemoryBuffer::getFile(Path);
  return Buffer ? (*Buffer)->getBuffer().str() : "";
}

/// As clang does, this takes CR, LF and CR LF for the end of a line.
static std::vector<std::string> splitLines(StringRef Text) {
  std::vector<std::string> Lines;
  Text.consume_front("\xEF\xBB\xBF");
  while (!Text.empty()) {
    StringRef Line = Text.take_front(Text.find_first_of("\r\n"));
    Lines.push_back(Line.str());
    Text = Text.drop_front(Line.size());
    Text.consume_front("\r");
    Text.consume_front("\n");
  }
  return Lines;
}

const std::vector<std::string> &Sources::lines(const std::string &File) {
  auto [Entry, IsNew] = Files.try_emplace(File);
  if (!IsNew)
    return Entry->second;
  auto Given = llvm::find_if(Inputs, [&](const InputFile &Input) {
    return Input.Path == File && !Input.Text.empty();
  });
  std::string Text =
      Given == Inputs.end() ? readRegularFile(File) : Given->Text;
  if (!StringRef(Text).contains('\0'))
    Entry->second = splitLines(Text);
  return Entry->second;
}

StringRef Sources::lineAt(const SourceLoc &Loc) {
  if (Loc.Line == 0 || Loc.Line > lines(Loc.File).size())
    return "";
  return lines(Loc.File)[Loc.Line - 1];
}

unsigned Sources::characterColumn(const SourceLoc &Loc) {
  StringRef Line = lineAt(Loc);
  if (Loc.Column == 0 || Loc.Column > Line.size())
    return Loc.Column;
  return characterCount(Line.take_front(Loc.Column - 1)) + 1;
}

} // namespace cardinal
