// libFuzzer's entry points for the readers that Cardinal has of its own.
// `--reader=NAME` picks one; libFuzzer ignores options with two dashes.

#include "cardinal/Driver/TaskFiles.h"
#include "cardinal/Frontend/Frontend.h"
#include "cardinal/Hints/Hints.h"
#include "cardinal/Interpolation/Script.h"
#include "cardinal/Report/Certificate.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Support/SHA256.h"
#include "llvm/Support/SourceMgr.h"

using namespace cardinal;
using llvm::StringRef;

static void (*ChosenReader)(StringRef Text);
/// From `--program=FILE`, the IR of program.c.
static Program Subject;

/// A reader may refuse its input, but must say why.
template <typename T> static void expectAnswer(llvm::Expected<T> Result) {
  if (!Result && toString(Result.takeError()).empty())
    std::abort();
}

/// With no work to spend on answers, which would take nearly all the time.
static void readScript(StringRef Text) {
  ScriptOptions Options;
  Options.Solving.Work = Budget(0);
  runScript(Text, Options, llvm::nulls(), llvm::nulls());
}

static void solveScript(StringRef Text) {
  ScriptOptions Options;
  Options.Solving.Work = Budget::ofMs(20);
  Options.Check = true;
  ScriptStatus Status = runScript(Text, Options, llvm::nulls(), llvm::nulls());
  if (Status == ScriptStatus::CheckFailed && !Options.Solving.Work.exhausted())
    std::abort();
}

static void readProperty(StringRef Text) {
  expectAnswer(parsePropertyFile(Text, "input"));
}

static void readTask(StringRef Text) {
  expectAnswer(parseTaskDefinition(Text, "input"));
}

static void readHint(StringRef Text) {
  for (CutId At = 0; At < Subject.CutPoints.size(); ++At)
    expectAnswer(parseHint(Subject, At, {Text.str(), {}}));
}

/// With a right checksum added, or no mutation would reach the proof.
static void readCertificate(StringRef Text) {
  expectAnswer(readCertificateSubject(Text));
  std::string Body = Text.rtrim().str() + "\n";
  auto Sum = llvm::SHA256::hash(llvm::arrayRefFromStringRef(Body));
  Body += ";! sha256 " + llvm::toHex(Sum, /*LowerCase=*/true) + "\n";
  Report Known;
  Known.Prog = &Subject;
  expectAnswer(checkCertificate(Body, Known));
}

static void loadSubject(StringRef Path) {
  llvm::LLVMContext Context;
  llvm::SMDiagnostic Fault;
  if (std::unique_ptr<llvm::Module> M = llvm::parseIRFile(Path, Fault, Context))
    Subject = translate(*M, Property()).Result.value_or(Program());
}

extern "C" int LLVMFuzzerInitialize(int *Count, char ***Arguments) {
  const std::pair<StringRef, void (*)(StringRef)> Readers[] = {
      {"--reader=script", readScript},
      {"--reader=solver", solveScript},
      {"--reader=property", readProperty},
      {"--reader=task", readTask},
      {"--reader=hint", readHint},
      {"--reader=certificate", readCertificate}};
  for (StringRef Argument : llvm::ArrayRef(*Arguments, *Count)) {
    for (auto [Name, Reader] : Readers)
      if (Argument == Name)
        ChosenReader = Reader;
    if (Argument.consume_front("--program="))
      loadSubject(Argument);
  }
  if (!ChosenReader || Subject.CutPoints.empty()) {
    llvm::errs() << "needs --reader=NAME and --program=FILE; see utils/fuzz\n";
    std::exit(2);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  setDeadline(std::chrono::steady_clock::now() + std::chrono::seconds(1));
  ChosenReader(llvm::toStringRef(llvm::ArrayRef(Data, Size)));
  return 0;
}
