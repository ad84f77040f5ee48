// One page that needs no other file: the source with the findings at their
// lines, and the counterexamples to step through.

#include "../Findings/Findings.h"

#include "../Findings/Sources.h"
#include "HtmlAssets.h"
#include "Json.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using llvm::StringRef;

namespace cardinal {
namespace {

constexpr const char *AssumptionLabel = "assumption";

struct Annotation {
  SourceLoc Loc;
  /// "good", "bad" or "open": a class of the style sheet.
  const char *Mood;
  std::string Label, Text;
  /// Null unless it gives the result of a check.
  const CheckResult *Subject = nullptr;
};

class Page {
public:
  Page(llvm::raw_ostream &OS, const Report &R)
      : OS(OS), R(R), Found(R), Files(R) {}

  void write();

private:
  void collectAnnotations();
  std::vector<std::string> shownFiles();
  bool isBadge(const Annotation &A) const;
  void annotation(const Annotation &A, bool WithPlace);
  void note(StringRef Text);
  void header();
  void listing(const std::string &File);
  void stepper();

  llvm::raw_ostream &OS;
  const Report &R;
  Findings Found;
  Sources Files;
  std::vector<Annotation> Annotations;
  /// The failures that have a trace, in the order of the source.
  std::vector<const Counterexample *> Traced;
};

} // namespace

static const char *moodOf(CheckStatus Status) {
  return Status == CheckStatus::Proved   ? "good"
         : Status == CheckStatus::Failed ? "bad"
                                         : "open";
}

void Page::collectAnnotations() {
  for (const Remark &Warning : Found.Warnings)
    Annotations.push_back({Warning.Loc, "open", "warning", Warning.Message});
  for (const InvariantText &Fact : Found.Facts.Invariants)
    Annotations.push_back({Fact.Loc, "good", Fact.Label, Fact.Text});
  for (const Assumption &Each : Found.Assumptions)
    Annotations.push_back({Each.Loc, "open", AssumptionLabel,
                           Each.Message + " [" + Each.Kind + "]"});
  for (const CheckResult &Each : Found.Checks) {
    Annotations.push_back({Each.Loc, moodOf(Each.Status),
                           labelOf(Each.Status).str(), Each.Message, &Each});
    if (Each.Failure && !Each.Failure->Trace.empty())
      Traced.push_back(Each.Failure);
  }
}

std::vector<std::string> Page::shownFiles() {
  std::vector<std::string> Shown;
  auto Show = [&](const std::string &File) {
    if (!llvm::is_contained(Shown, File) && !Files.lines(File).empty())
      Shown.push_back(File);
  };
  for (bool Badges : {false, true})
    for (const Annotation &A : Annotations)
      if (isBadge(A) == Badges)
        Show(A.Loc.File);
  for (const Counterexample *Run : Traced)
    for (const TraceStep &Step : Run->Trace)
      Show(Step.Loc.File);
  // IR is not worth showing beside its source.
  for (const InputFile &File : R.Files)
    if (Shown.empty() || !StringRef(File.Path).ends_with_insensitive(".ll"))
      Show(File.Path);
  return Shown;
}

/// Most checks need no attention, and take little room: those that are proved,
/// and those that the search has left aside at its first failure.
bool Page::isBadge(const Annotation &A) const {
  return A.Subject && !A.Subject->Failure &&
         (A.Subject->Status == CheckStatus::Proved ||
          (R.counterexample() && !R.KeepGoing));
}

void Page::annotation(const Annotation &A, bool WithPlace) {
  OS << "<p class=\"" << (isBadge(A) ? "badge " : "finding ") << A.Mood << '"';
  if (A.Subject)
    OS << " data-check=\"" << markupText(A.Subject->Id) << "\" data-status=\""
       << nameOf(A.Subject->Status) << '"';
  if (isBadge(A))
    OS << " title=\"" << A.Label << ": " << markupText(A.Text) << '"';
  OS << '>';
  if (WithPlace && !A.Loc.File.empty())
    OS << markupText(A.Loc.str()) << ": ";
  if (isBadge(A))
    OS << nameOf(A.Subject->Kind) << ' ' << nameOf(A.Subject->Status);
  else
    OS << "<b>" << A.Label << ":</b> " << markupText(A.Text);
  if (auto Run = llvm::find(Traced, A.Subject ? A.Subject->Failure : nullptr);
      Run != Traced.end())
    OS << " <button data-failure=\"" << Run - Traced.begin()
       << "\">Show the run</button>";
  OS << "</p>\n";
}

void Page::note(StringRef Text) {
  OS << "<p class=\"note\">" << markupText(Text) << "</p>\n";
}

void Page::header() {
  const char *Mood = R.proof() ? "good" : R.counterexample() ? "bad" : "open";
  OS << "<header>\n<h1 class=\"" << Mood
     << "\">VERDICT: " << markupText(verdictText(R))
     << "</h1>\n<p class=\"facts\">Property " << R.Spec.name()
     << (R.Spec.Strict ? ", strict" : "") << " &middot; "
     << markupText(R.DataModel) << " &middot; Cardinal "
     << markupText(R.Version);
  if (!Found.Checks.empty())
    OS << " &middot; " << Found.tally();
  OS << "</p>\n";
  for (const Annotation &A : Annotations) {
    const Counterexample *Run = A.Subject ? A.Subject->Failure : nullptr;
    if (A.Loc.Line == 0 || A.Loc.Line > Files.lines(A.Loc.File).size() || Run ||
        A.Label == AssumptionLabel)
      annotation(A, /*WithPlace=*/true);
    if (Run)
      for (const std::string &Text : failureNotes(*Run))
        note(Text);
  }
  for (const std::string &Text : llvm::concat<const std::string>(
           std::as_const(Found.Notes), std::as_const(Found.Facts.Definitions)))
    note(Text);
  OS << "</header>\n";
}

/// With the indentation that tabs give.
static std::string sourceLineText(StringRef Line) {
  std::string Text;
  for (char C : Line)
    Text.append(C == '\t' ? 8 - Text.size() % 8 : 1, C == '\t' ? ' ' : C);
  return markupText(Text);
}

void Page::listing(const std::string &File) {
  std::multimap<unsigned, const Annotation *> ByLine;
  for (const Annotation &A : Annotations)
    if (A.Loc.File == File)
      ByLine.emplace(A.Loc.Line, &A);
  OS << "<section data-file=\"" << markupText(File) << "\">\n<h2>"
     << markupText(File) << "</h2>\n";
  unsigned Number = 0;
  for (const std::string &Line : Files.lines(File)) {
    auto [First, Last] = ByLine.equal_range(++Number);
    OS << "<div class=\"line\" data-line=\"" << Number << "\"><code>"
       << sourceLineText(Line) << "</code>";
    for (const auto &Entry : llvm::make_range(First, Last))
      annotation(*Entry.second, /*WithPlace=*/false);
    OS << "</div>\n";
  }
  OS << "</section>\n";
}

void Page::stepper() {
  OS << "<aside>\n<select id=\"failure\" aria-label=\"Failure\""
     << (Traced.size() == 1 ? " hidden" : "") << ">\n";
  for (const Counterexample *Run : Traced)
    OS << "<option>" << markupText(Run->Loc.str() + ": " + Run->Message)
       << "</option>\n";
  OS << "</select>\n" << HtmlStepper << "</aside>\n";
  for (const Counterexample *Run : Traced) {
    OS << R"(<script type="application/json" class="trace">)";
    // In JSON a `<` can only be in a string, where its escape means the same.
    for (char C : traceAsJson(*Run)) {
      if (C == '<')
        OS << "\\u003c";
      else
        OS << C;
    }
    OS << "</script>\n";
  }
}

void Page::write() {
  collectAnnotations();
  OS << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta "
        "charset=\"utf-8\">\n"
     << "<meta name=\"viewport\" content=\"width=device-width\">\n<title>"
     << verdictWord(R) << ": "
     << (R.Files.empty() ? "Cardinal" : markupText(R.Files[0].Path))
     << "</title>\n<style>" << HtmlStyle << "</style>\n</head>\n<body>\n";
  header();
  OS << "<main>\n<article>\n";
  for (const std::string &File : shownFiles())
    listing(File);
  OS << "</article>\n";
  if (!Traced.empty())
    stepper();
  OS << "</main>\n<script>" << HtmlScript << "</script>\n</body>\n</html>\n";
}

Evidence renderHtml(const Report &R) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  Page(OS, R).write();
  return Text;
}

} // namespace cardinal
