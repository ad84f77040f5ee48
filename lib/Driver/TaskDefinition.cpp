// Reads the task-definition format of BenchExec and SV-COMP. The YAML becomes a
// JSON value first, since LLVM's parser can be walked only once.

#include "Files.h"

#include "cardinal/Driver/TaskFiles.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/YAMLParser.h"

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;
namespace json = llvm::json;
namespace yaml = llvm::yaml;

static constexpr unsigned MaxYamlDepth = 64;

namespace {

class YamlReader {
public:
  YamlReader(StringRef Text, StringRef Path);

  /// The first document. Each scalar in it is a string.
  Expected<json::Value> read();

private:
  json::Value convert(yaml::Node *Node, unsigned Depth);
  json::Value convertMapping(yaml::MappingNode &Mapping, unsigned Depth);
  json::Value convertScalar(yaml::Node &Node, StringRef Text);

  StringRef Path;
  llvm::SourceMgr Sources;
  yaml::Stream Stream;
  /// The first error, if there is one.
  std::optional<llvm::SMDiagnostic> Fault;
};

} // namespace

YamlReader::YamlReader(StringRef Text, StringRef Path)
    : Path(Path), Stream(Text, Sources) {
  Sources.setDiagHandler(
      [](const llvm::SMDiagnostic &Diagnostic, void *Reader) {
        auto &First = static_cast<YamlReader *>(Reader)->Fault;
        if (!First)
          First = Diagnostic;
      },
      this);
}

json::Value YamlReader::convertScalar(yaml::Node &Node, StringRef Text) {
  if (json::isUTF8(Text) && !Text.contains('\0'))
    return Text.str();
  Stream.printError(&Node, "this value is not UTF-8 text");
  return nullptr;
}

json::Value YamlReader::convertMapping(yaml::MappingNode &Mapping,
                                       unsigned Depth) {
  json::Object Members;
  for (yaml::KeyValueNode &Member : Mapping) {
    json::Value Key = convert(Member.getKey(), Depth + 1);
    json::Value Value = Fault ? nullptr : convert(Member.getValue(), Depth + 1);
    std::optional<StringRef> Name = Key.getAsString();
    if (Name && !Members.try_emplace(Name->str(), std::move(Value)).second)
      Stream.printError(Member.getKey(), "the key '" + *Name + "' is repeated");
    if (Fault)
      break;
  }
  return Members;
}

/// Stops at the first fault: the parser's own skipping has no limit on depth.
json::Value YamlReader::convert(yaml::Node *Node, unsigned Depth) {
  if (!Node)
    return nullptr;
  if (Depth > MaxYamlDepth) {
    Stream.printError(Node, "nested deeper than the limit of " +
                                llvm::Twine(MaxYamlDepth) + " levels");
    return nullptr;
  }
  if (auto *Scalar = llvm::dyn_cast<yaml::ScalarNode>(Node)) {
    llvm::SmallString<64> Storage;
    return convertScalar(*Node, Scalar->getValue(Storage));
  }
  if (auto *Block = llvm::dyn_cast<yaml::BlockScalarNode>(Node))
    return convertScalar(*Node, Block->getValue().trim());
  if (auto *Mapping = llvm::dyn_cast<yaml::MappingNode>(Node))
    return convertMapping(*Mapping, Depth);
  if (llvm::isa<yaml::AliasNode>(Node))
    Stream.printError(Node, "aliases are not supported; write the value out");
  auto *Sequence = llvm::dyn_cast<yaml::SequenceNode>(Node);
  if (!Sequence)
    return nullptr;
  json::Array Items;
  for (yaml::Node &Item : *Sequence) {
    Items.push_back(convert(&Item, Depth + 1));
    if (Fault)
      break;
  }
  return Items;
}

Expected<json::Value> YamlReader::read() {
  json::Value Root = convert(Stream.begin()->getRoot(), 0);
  if (Fault)
    return errorAt(Path + ":" + llvm::Twine(Fault->getLineNo()) + ":" +
                       llvm::Twine(Fault->getColumnNo() + 1),
                   "invalid YAML: " + Fault->getMessage());
  return Root;
}

/// The items of a list; any other value but null stands for a list of itself.
static llvm::ArrayRef<json::Value> itemsOf(const json::Value *Value) {
  if (!Value || Value->getAsNull())
    return {};
  if (const json::Array *List = Value->getAsArray())
    return {List->data(), List->size()};
  return *Value;
}

static Error checkTaskVersion(const json::Object &Task, StringRef Path) {
  std::optional<StringRef> Version = Task.getString("format_version");
  if (!Version)
    return errorAt(Path, "not a task definition: 'format_version' is missing");
  if (!llvm::is_contained({"1.0", "2.0", "2.1"}, *Version))
    return errorAt(Path, "task format '" + *Version +
                             "' is not supported; 1.0, 2.0 and 2.1 are");
  return Error::success();
}

static Error readTaskFiles(const json::Object &Task, StringRef Path,
                           TaskDefinition &Into) {
  for (const json::Value &Item : itemsOf(Task.get("input_files"))) {
    StringRef Name = Item.getAsString().value_or("");
    if (Name.empty())
      return errorAt(Path, "'input_files' must be a name or a list of names");
    Into.Inputs.push_back(Name.str());
  }
  if (Into.Inputs.empty())
    return errorAt(Path, "the task has no 'input_files'");
  for (const json::Value &Item : itemsOf(Task.get("properties"))) {
    const json::Object *Entry = Item.getAsObject();
    StringRef Name =
        Entry ? Entry->getString("property_file").value_or("") : "";
    if (Name.empty())
      return errorAt(Path, "an entry of 'properties' has no 'property_file'");
    Into.PropertyFiles.push_back(Name.str());
  }
  return Error::success();
}

static Error readTaskOptions(const json::Object &Task, StringRef Path,
                             TaskDefinition &Into) {
  if (itemsOf(Task.get("options")).empty())
    return Error::success();
  const json::Object *Settings = Task.getObject("options");
  if (!Settings)
    return errorAt(Path, "'options' must be a mapping");
  StringRef Language = Settings->getString("language").value_or("C");
  if (!Language.equals_insensitive("C"))
    return errorAt(Path, "the task's language is '" + Language +
                             "'; Cardinal verifies C");
  if (!Settings->get("data_model"))
    return Error::success();
  Into.DataModel = Settings->getString("data_model").value_or("").upper();
  if (Into.DataModel != "ILP32" && Into.DataModel != "LP64")
    return errorAt(Path, "unknown data model '" + Into.DataModel +
                             "'; expected ILP32 or LP64");
  return Error::success();
}

static Expected<TaskDefinition> readTaskDefinition(StringRef Text,
                                                   StringRef Path) {
  // The parser refuses bytes that are not UTF-8 even in comments.
  std::string Repaired = json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
  // It also takes the last character of a file for a closing quote.
  Repaired += '\n';
  Expected<json::Value> Root = YamlReader(Repaired, Path).read();
  if (!Root)
    return Root.takeError();
  const json::Object *Task = Root->getAsObject();
  if (!Task)
    return errorAt(Path, "not a task definition: expected a mapping with "
                         "'format_version' and 'input_files'");
  TaskDefinition Result;
  if (Error Failure = checkTaskVersion(*Task, Path))
    return Failure;
  if (Error Failure = readTaskFiles(*Task, Path, Result))
    return Failure;
  if (Error Failure = readTaskOptions(*Task, Path, Result))
    return Failure;
  return Result;
}

/// Points at space that looks right in an editor but is not space to YAML.
static std::string noteOnFalseSpace(StringRef Text, StringRef Path) {
  unsigned Number = 0;
  for (StringRef Line : llvm::split(Text, '\n')) {
    ++Number;
    bool Tab = Line.ltrim(' ').starts_with("\t");
    if (Tab || Line.contains("\u00A0"))
      return ("\n" + Path + ":" + llvm::Twine(Number) +
              ": note: YAML needs a " + "plain space where this line has a " +
              (Tab ? "tab" : "no-break space"))
          .str();
  }
  return "";
}

Expected<TaskDefinition> parseTaskDefinition(StringRef Text, StringRef Path) {
  Expected<TaskDefinition> Task = readTaskDefinition(Text, Path);
  if (Task)
    return Task;
  return llvm::createStringError(toString(Task.takeError()) +
                                 noteOnFalseSpace(Text, Path));
}

} // namespace cardinal
