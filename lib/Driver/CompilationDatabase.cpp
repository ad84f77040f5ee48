// Reads Clang's JSON compilation database.

#include "CompilationDatabase.h"

#include "Files.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/StringSaver.h"

namespace cardinal {

using llvm::Expected;
using llvm::StringRef;

static Expected<CommandFlags> flagsOfCommand(const llvm::json::Object &Command,
                                             StringRef Folder) {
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
  return translateCommand(std::vector<StringRef>(Words.begin(), Words.end()),
                          Folder);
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

Expected<CommandFlags> CompilationDatabase::flagsFor(StringRef Source) const {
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
    Expected<CommandFlags> Kept = flagsOfCommand(*Command, Folder);
    if (!Kept)
      return errorAt(Path, "cannot read the command for '" + Source +
                               "': " + toString(Kept.takeError()));
    return Kept;
  }
  return errorAt(Path, "there is no command for '" + Source +
                           "'; give its flags with -I and -D in place of -p");
}

} // namespace cardinal
