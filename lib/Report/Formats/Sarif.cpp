// The result in SARIF 2.1.0, for editors and code-scanning services.

#include "../Findings/Findings.h"

#include "../Findings/Sources.h"
#include "Json.h"
#include "cardinal/Support/CheckKinds.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using llvm::StringRef;

namespace cardinal {
namespace {

class SarifWriter {
public:
  SarifWriter(llvm::raw_ostream &OS, const Report &R)
      : Out(OS, /*IndentSize=*/2), R(R), Found(R), Files(R) {}

  void writeLog();

private:
  void message(StringRef Text);
  void place(const SourceLoc &Loc);
  void locations(const SourceLoc &Loc);
  void step(const SourceLoc &Loc, const std::string &Text, unsigned Depth);
  void codeFlow(const Counterexample &Run);
  void writeResult(const CheckResult &Each);
  void writeResults();
  void writeTool();
  void writeInvocation();
  void writeRun();

  llvm::json::OStream Out;
  const Report &R;
  Findings Found;
  Sources Files;
};

} // namespace

static std::string uriOf(StringRef Path) {
  return (Path.starts_with("/") ? "file://" : "") +
         percentEncoded(Path, " \"#:;<>?[\\]^`{|}");
}

/// Braces mark placeholders, and brackets mark links (sections 3.11.5 and 6).
/// A bracket starts a link only if `](` follows.
void SarifWriter::message(StringRef Text) {
  std::string Plain;
  bool LooksLinked = Text.contains("](");
  for (char C : asUtf8(Text)) {
    if (C == '{' || C == '}')
      Plain += C;
    else if (LooksLinked && (C == '[' || C == ']'))
      Plain += '\\';
    Plain += C;
  }
  Out.attributeObject("message", [&] { Out.attribute("text", Plain); });
}

void SarifWriter::place(const SourceLoc &Loc) {
  if (Loc.File.empty())
    return;
  Out.attributeObject("physicalLocation", [&] {
    Out.attributeObject("artifactLocation",
                        [&] { Out.attribute("uri", uriOf(Loc.File)); });
    if (Loc.Line == 0)
      return;
    Out.attributeObject("region", [&] {
      Out.attribute("startLine", Loc.Line);
      if (Loc.Column != 0)
        Out.attribute("startColumn", Files.characterColumn(Loc));
    });
  });
}

void SarifWriter::locations(const SourceLoc &Loc) {
  if (!Loc.File.empty())
    Out.attributeArray("locations", [&] { Out.object([&] { place(Loc); }); });
}

void SarifWriter::step(const SourceLoc &Loc, const std::string &Text,
                       unsigned Depth) {
  Out.object([&] {
    Out.attribute("nestingLevel", Depth);
    Out.attributeObject("location", [&] {
      place(Loc);
      message(Text);
    });
  });
}

void SarifWriter::codeFlow(const Counterexample &Run) {
  unsigned Depth = 0;
  for (const TraceStep &Step : Run.Trace) {
    std::string Gap = Step.Skipped == 0 ? ""
                                        : "(" + std::to_string(Step.Skipped) +
                                              " steps later) ";
    step(Step.Loc, Gap + Step.Text, Depth);
    if (Step.Kind == TraceStep::Call)
      ++Depth;
    else if (Step.Kind == TraceStep::Return && Depth > 0)
      --Depth;
  }
  if (Run.Trace.empty() || Run.Trace.back().Kind != TraceStep::Violation)
    step(Run.Loc, Run.Message, Depth);
}

/// A result of any kind but `fail` must have the level `none`
/// (section 3.27.10).
void SarifWriter::writeResult(const CheckResult &Each) {
  const Counterexample *Run = Each.Failure;
  Out.attribute("ruleId", nameOf(Each.Kind));
  Out.attribute("kind", Run                                  ? "fail"
                        : Each.Status == CheckStatus::Proved ? "pass"
                                                             : "open");
  Out.attribute("level", Run ? "error" : "none");
  message(Run ? Run->Message + "; " + llvm::join(failureNotes(*Run), "; ")
              : labelOf(Each.Status).str() + ": " + Each.Message);
  locations(Each.Loc);
  Out.attributeObject("partialFingerprints",
                      [&] { Out.attribute("checkId/v1", asUtf8(Each.Id)); });
  if (!Run)
    return;
  auto Only = [&](StringRef Key, llvm::function_ref<void()> Fields) {
    Out.attributeArray(Key, [&] { Out.object(Fields); });
  };
  Only("codeFlows", [&] {
    Only("threadFlows",
         [&] { Out.attributeArray("locations", [&] { codeFlow(*Run); }); });
  });
}

/// Some services raise an alert for every result, whatever its kind. So unless
/// the user asks about every check, the results are those behind the verdict.
void SarifWriter::writeResults() {
  CheckStatus Decisive =
      R.counterexample() ? CheckStatus::Failed : CheckStatus::Open;
  for (const CheckResult &Each : Found.Checks)
    if (R.KeepGoing || Each.Status == Decisive)
      Out.object([&] { writeResult(Each); });
}

void SarifWriter::writeTool() {
  Out.attribute("name", "Cardinal");
  Out.attribute("version", R.Version);
  auto Text = [&](StringRef Key, StringRef Content) {
    Out.attributeObject(Key, [&] { Out.attribute("text", Content); });
  };
  Out.attributeArray("rules", [&] {
    for (const CheckKindInfo &Rule : checkKinds())
      Out.object([&] {
        Out.attribute("id", nameOf(Rule.Kind));
        Text("shortDescription", Rule.Short);
        Text("fullDescription", Rule.Full);
        Text("help", Rule.Help);
      });
  });
}

void SarifWriter::writeInvocation() {
  std::vector<Remark> Remarks = Found.Warnings;
  if (R.undecided())
    Remarks.push_back({{}, "the verdict is " + verdictText(R)});
  if (!R.Result.OpenReason.empty())
    Remarks.push_back({{}, openChecksNote(R.Result)});
  Out.attribute("executionSuccessful", true);
  Out.attributeArray("toolExecutionNotifications", [&] {
    for (const Remark &Warning : Remarks)
      Out.object([&] {
        Out.attribute("level", "warning");
        message(Warning.Message);
        locations(Warning.Loc);
      });
    for (const Assumption &Each : Found.Assumptions)
      Out.object([&] {
        Out.attribute("level", "note");
        message("assumption: " + Each.Message);
        locations(Each.Loc);
        Out.attributeObject("properties",
                            [&] { Out.attribute("assumption", Each.Kind); });
      });
  });
}

void SarifWriter::writeRun() {
  Out.attributeObject(
      "tool", [&] { Out.attributeObject("driver", [&] { writeTool(); }); });
  Out.attributeArray("invocations",
                     [&] { Out.object([&] { writeInvocation(); }); });
  Out.attributeArray("artifacts", [&] {
    for (const InputFile &File : R.Files)
      Out.object([&] {
        Out.attributeObject("location",
                            [&] { Out.attribute("uri", uriOf(File.Path)); });
        Out.attributeObject("hashes",
                            [&] { Out.attribute("sha-256", File.Sha256); });
      });
  });
  Out.attribute("columnKind", "unicodeCodePoints");
  Out.attributeArray("results", [&] { writeResults(); });
  Out.attributeObject("properties", [&] {
    Out.attribute("verdict", verdictText(R));
    Out.attribute("property", R.Spec.name());
    Out.attribute("strict", R.Spec.Strict);
    checksField(Out, Found.Checks);
  });
}

void SarifWriter::writeLog() {
  Out.object([&] {
    Out.attribute("$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/"
                             "errata01/os/schemas/sarif-schema-2.1.0.json");
    Out.attribute("version", "2.1.0");
    Out.attributeArray("runs", [&] { Out.object([&] { writeRun(); }); });
  });
}

Evidence renderSarif(const Report &R) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  SarifWriter(OS, R).writeLog();
  return Text + '\n';
}

} // namespace cardinal
