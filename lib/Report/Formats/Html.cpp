// One page that needs no other file: the source with the findings at their
// lines, and a counterexample to step through.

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
};

class Page {
public:
  Page(llvm::raw_ostream &OS, const Report &R)
      : OS(OS), R(R), Found(R), Files(R) {}

  void write();

private:
  void collectAnnotations();
  std::vector<std::string> shownFiles();
  void annotation(const Annotation &A, bool WithPlace);
  void header();
  void listing(const std::string &File);
  void stepper(const Counterexample &Run);

  llvm::raw_ostream &OS;
  const Report &R;
  Findings Found;
  Sources Files;
  std::vector<Annotation> Annotations;
};

} // namespace

void Page::collectAnnotations() {
  for (const Remark &Warning : Found.Warnings)
    Annotations.push_back({Warning.Loc, "open", "warning", Warning.Message});
  for (const InvariantText &Fact : Found.Facts.Invariants)
    Annotations.push_back({Fact.Loc, "good", Fact.Label, Fact.Text});
  for (const Assumption &Each : Found.Assumptions)
    Annotations.push_back({Each.Loc, "open", AssumptionLabel,
                           Each.Message + " [" + Each.Kind + "]"});
  for (const Check *C : Found.Proved)
    Annotations.push_back({C->Loc, "good", "proved impossible", C->Message});
  for (const Check *C : Found.Open)
    Annotations.push_back(
        {C->Loc, "open", "not proved impossible", C->Message});
  if (const Counterexample *Run = R.counterexample())
    Annotations.push_back({Run->Loc, "bad", "error", Run->Message});
}

std::vector<std::string> Page::shownFiles() {
  std::vector<std::string> Shown;
  auto Show = [&](const std::string &File) {
    if (!llvm::is_contained(Shown, File) && !Files.lines(File).empty())
      Shown.push_back(File);
  };
  for (const Annotation &A : Annotations)
    Show(A.Loc.File);
  if (const Counterexample *Run = R.counterexample())
    for (const TraceStep &Step : Run->Trace)
      Show(Step.Loc.File);
  // IR is not worth showing beside its source.
  for (const InputFile &File : R.Files)
    if (Shown.empty() || !StringRef(File.Path).ends_with_insensitive(".ll"))
      Show(File.Path);
  return Shown;
}

void Page::annotation(const Annotation &A, bool WithPlace) {
  OS << "<p class=\"finding " << A.Mood << "\">";
  if (WithPlace && !A.Loc.File.empty())
    OS << markupText(A.Loc.str()) << ": ";
  OS << "<b>" << A.Label << ":</b> " << markupText(A.Text) << "</p>\n";
}

void Page::header() {
  const char *Mood = R.proof() ? "good" : R.counterexample() ? "bad" : "open";
  OS << "<header>\n<h1 class=\"" << Mood
     << "\">VERDICT: " << markupText(verdictText(R))
     << "</h1>\n<p class=\"facts\">Property " << R.Spec.name()
     << (R.Spec.Strict ? ", strict" : "") << " &middot; "
     << markupText(R.DataModel) << " &middot; Cardinal "
     << markupText(R.Version) << "</p>\n";
  for (const Annotation &A : Annotations)
    if (A.Loc.Line == 0 || A.Loc.Line > Files.lines(A.Loc.File).size() ||
        StringRef(A.Mood) == "bad" || A.Label == AssumptionLabel)
      annotation(A, /*WithPlace=*/true);
  for (const std::string &Note : llvm::concat<const std::string>(
           std::as_const(Found.Notes), std::as_const(Found.Facts.Definitions)))
    OS << "<p class=\"note\">" << markupText(Note) << "</p>\n";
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

void Page::stepper(const Counterexample &Run) {
  OS << HtmlStepper << "<script type=\"application/json\" id=\"trace\">";
  // In JSON a `<` can only be in a string, where its escape means the same.
  for (char C : traceAsJson(Run)) {
    if (C == '<')
      OS << "\\u003c";
    else
      OS << C;
  }
  OS << "</script>\n";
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
  if (const Counterexample *Run = R.counterexample();
      Run && !Run->Trace.empty())
    stepper(*Run);
  OS << "</main>\n<script>" << HtmlScript << "</script>\n</body>\n</html>\n";
}

Evidence renderHtml(const Report &R) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  Page(OS, R).write();
  return Text;
}

} // namespace cardinal
