// Reads Clang's JSON compilation database. Commands may be meant for another
// compiler, and may optimise or write files, so only listed flags are kept.

#include "CompilationDatabase.h"

#include "Files.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/StringSaver.h"

namespace cardinal {

using llvm::Expected;
using llvm::StringRef;

/// Flags whose value is joined to them or follows them.
static constexpr StringRef PathFlags[] = {
    "-I",       "-isystem",  "-iquote",    "-idirafter", "-include",
    "-imacros", "-isysroot", "--sysroot=", "--sysroot"};
static constexpr StringRef MacroFlags[] = {"-D", "-U"};

static bool changesMeaning(StringRef Flag) {
  static constexpr StringRef Whole[] = {
      "-ansi", "-m32", "-m64", "-nostdinc", "-pthread", "-trigraphs", "-undef"};
  static constexpr StringRef Features[] = {
      "blocks",        "common",          "freestanding",  "gnu89-inline",
      "ms-extensions", "pack-struct",     "short-enums",   "short-wchar",
      "signed-char",   "strict-overflow", "unsigned-char", "wrapv"};
  if (llvm::is_contained(Whole, Flag) || Flag.starts_with("-std=") ||
      Flag.starts_with("--std="))
    return true;
  return (Flag.consume_front("-fno-") || Flag.consume_front("-f")) &&
         llvm::is_contained(Features, Flag.split('=').first);
}

static const StringRef *findPrefix(llvm::ArrayRef<StringRef> Prefixes,
                                   StringRef Flag) {
  const StringRef *Found = llvm::find_if(
      Prefixes, [&](StringRef Prefix) { return Flag.starts_with(Prefix); });
  return Found == Prefixes.end() ? nullptr : Found;
}

static std::vector<std::string> keptFlags(llvm::ArrayRef<const char *> Words,
                                          StringRef Folder) {
  std::vector<std::string> Kept;
  for (size_t I = 1; I < Words.size(); ++I) {
    StringRef Word = Words[I];
    // CMake wraps the flags for a precompiled header in -Xclang.
    auto Next = [&]() -> StringRef {
      if (I + 2 < Words.size() && StringRef(Words[I + 1]) == "-Xclang")
        ++I;
      return I + 1 < Words.size() ? Words[++I] : "";
    };
    auto ValueAfter = [&](StringRef Flag) {
      return Word == Flag ? Next() : Word.drop_front(Flag.size());
    };
    if (Word == "-include-pch") {
      Next();
    } else if (const StringRef *Flag = findPrefix(PathFlags, Word)) {
      std::string Value = ValueAfter(*Flag).str();
      std::string Absolute = pathFrom(Folder, Value);
      Kept.push_back(Flag->rtrim('=').str());
      // A forced include may also be found on the include path.
      Kept.push_back(*Flag == "-include" && !llvm::sys::fs::exists(Absolute)
                         ? Value
                         : Absolute);
    } else if (const StringRef *Flag = findPrefix(MacroFlags, Word)) {
      Kept.push_back((*Flag + ValueAfter(*Flag)).str());
    } else if (changesMeaning(Word)) {
      Kept.push_back(Word.str());
    }
  }
  return Kept;
}

static Expected<std::vector<std::string>>
flagsOfCommand(const llvm::json::Object &Command, StringRef Folder) {
  llvm::BumpPtrAllocator Memory;
  llvm::StringSaver Saver(Memory);
  llvm::SmallVector<const char *> Words;
  if (const llvm::json::Array *Arguments = Command.getArray("arguments")) {
    for (const llvm::json::Value &Argument : *Arguments)
      Words.push_back(Saver.save(Argument.getAsString().value_or("")).begin());
  } else if (std::optional<StringRef> Line = Command.getString("command")) {
    llvm::cl::TokenizeGNUCommandLine(*Line, Saver, Words);
  } else {
    return llvm::createStringError("it has neither 'arguments' nor 'command'");
  }
  llvm::cl::ExpansionContext ResponseFiles(Memory,
                                           llvm::cl::TokenizeGNUCommandLine);
  if (llvm::Error Failure =
          ResponseFiles.setCurrentDir(Folder).expandResponseFiles(Words))
    return Failure;
  return keptFlags(Words, Folder);
}

Expected<CompilationDatabase> CompilationDatabase::load(StringRef Path) {
  CompilationDatabase Database;
  Database.Path = llvm::sys::fs::is_directory(Path)
                      ? pathFrom(Path, "compile_commands.json")
                      : Path.str();
  Expected<std::string> Text = readText(Database.Path, MaxGeneratedFileSize);
  if (!Text)
    return Text.takeError();
  Expected<llvm::json::Value> Root = llvm::json::parse(*Text);
  if (!Root)
    return errorAt(Database.Path, "invalid JSON " + toString(Root.takeError()));
  if (!Root->getAsArray())
    return errorAt(Database.Path, "expected a list of compile commands");
  Database.Commands = std::move(*Root->getAsArray());
  return Database;
}

Expected<std::vector<std::string>>
CompilationDatabase::flagsFor(StringRef Source) const {
  llvm::SmallString<128> Home = llvm::sys::path::parent_path(Path);
  std::ignore = llvm::sys::fs::make_absolute(Home);
  for (const llvm::json::Value &Entry : Commands) {
    const llvm::json::Object *Command = Entry.getAsObject();
    if (!Command)
      continue;
    std::string Folder =
        pathFrom(Home, Command->getString("directory").value_or("."));
    if (!llvm::sys::fs::equivalent(
            pathFrom(Folder, Command->getString("file").value_or("")), Source))
      continue;
    Expected<std::vector<std::string>> Kept = flagsOfCommand(*Command, Folder);
    if (!Kept)
      return errorAt(Path, "cannot read the command for '" + Source +
                               "': " + toString(Kept.takeError()));
    return Kept;
  }
  return errorAt(Path, "there is no command for '" + Source +
                           "'; give its flags with -I and -D in place of -p");
}

} // namespace cardinal
