// The report on standard output, in the manner of a compiler's diagnostics.

#include "../Findings/Findings.h"

#include "../Findings/Tokens.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using llvm::StringRef;

namespace cardinal {
namespace {

/// Parameters of ANSI's "select graphic rendition".
constexpr StringRef Bold = "1", Red = "1;31", Green = "1;32", Yellow = "1;33",
                    Magenta = "1;35", Cyan = "1;36";

class Console {
public:
  Console(llvm::raw_ostream &OS, const Report &R, bool Colour)
      : OS(OS), R(R), Found(R), Files(R), Colour(Colour) {}

  void printFindings();
  void printStatistics();
  void printVerdict();

private:
  void paint(StringRef Style, StringRef Text);
  void say(const SourceLoc &Loc, StringRef Style, StringRef Label,
           StringRef Text);
  void note(StringRef Text) { say({}, Cyan, "note", Text); }
  SourceLoc compiledAt(const SourceLoc &Loc);
  void quote(const SourceLoc &Loc);
  void printFailure(const Counterexample &Run);
  void printInvariants();
  template <typename CheckType>
  void listChecks(const std::vector<const CheckType *> &Checks,
                  CheckStatus Status);
  void printWeakInvariants();
  void printProgress();
  void printEveryCheck();

  llvm::raw_ostream &OS;
  const Report &R;
  Findings Found;
  Sources Files;
  /// Made when it is first needed.
  std::optional<Tokens> InputText;
  bool Colour;
};

} // namespace

void Console::paint(StringRef Style, StringRef Text) {
  if (Colour)
    OS << "\033[" << Style << 'm' << Text << "\033[0m";
  else
    OS << Text;
}

void Console::say(const SourceLoc &Loc, StringRef Style, StringRef Label,
                  StringRef Text) {
  if (!Loc.File.empty())
    paint(Bold, oneLine(Loc.str()) + ": ");
  paint(Style, Label.str() + ":");
  OS << ' ' << oneLine(Text) << '\n';
}

/// A column counts in the text that was compiled, and not in the file that the
/// markers of a preprocessed input name.
SourceLoc Console::compiledAt(const SourceLoc &Loc) {
  if (llvm::any_of(R.Files, [&](auto &File) { return File.Path == Loc.File; }))
    return Loc;
  if (!InputText)
    InputText.emplace(R);
  std::optional<size_t> At = InputText->find(Loc);
  return At ? InputText->place(*At, Loc) : Loc;
}

void Console::quote(const SourceLoc &Loc) {
  StringRef Line = Files.lineAt(compiledAt(Loc));
  if (Line.empty())
    return;
  auto [Text, Indent] = excerpt(Line, std::max(Loc.Column, 1U) - 1);
  std::string Number = std::to_string(Loc.Line);
  size_t Width = std::max<size_t>(Number.size(), 5);
  OS.indent(Width - Number.size()) << Number << " | " << Text << '\n';
  if (Loc.Column == 0)
    return;
  OS.indent(Width) << " | ";
  OS.indent(Indent);
  paint(Green, "^");
  OS << '\n';
}

void Console::printFailure(const Counterexample &Run) {
  constexpr size_t MostCallers = 8;
  say(Run.Loc, Red, "error", Run.Message);
  quote(Run.Loc);
  for (const SourceLoc &Caller :
       llvm::ArrayRef(Run.Callers).take_front(MostCallers)) {
    say(Caller, Cyan, "note",
        Caller.Function.empty() ? "called from here"
                                : "called from '" + Caller.Function + "'");
    quote(Caller);
  }
  if (Run.Callers.size() > MostCallers)
    note("and from " + std::to_string(Run.Callers.size() - MostCallers) +
         " more calls");
  for (const std::string &Text : failureNotes(Run))
    note(Text);
}

void Console::printInvariants() {
  for (const InvariantText &Invariant : Found.Facts.Invariants)
    say(Invariant.Loc, Green, Invariant.Label, Invariant.Text);
  for (const std::string &Definition : Found.Facts.Definitions)
    note(Definition);
}

template <typename CheckType>
void Console::listChecks(const std::vector<const CheckType *> &Checks,
                         CheckStatus Status) {
  constexpr size_t MostListed = 20;
  bool Proved = Status == CheckStatus::Proved;
  for (const CheckType *C : llvm::ArrayRef(Checks).take_front(MostListed)) {
    say(C->Loc, Proved ? Green : Yellow, labelOf(Status), C->Message);
    if (!Proved)
      quote(C->Loc);
  }
  if (Checks.size() > MostListed)
    note(std::to_string(Checks.size() - MostListed) + " more checks are " +
         (Proved ? "proved" : "not proved") + "; --json lists them all");
}

void Console::printWeakInvariants() {
  if (Found.Facts.Invariants.empty())
    return;
  note("these invariants hold, but they are not enough:");
  printInvariants();
}

void Console::printProgress() {
  listChecks(Found.Proved, CheckStatus::Proved);
  listChecks(Found.Open, CheckStatus::Open);
  printWeakInvariants();
  if (Found.Open.empty())
    return;
  std::string Summary =
      std::to_string(Found.Proved.size()) + " of " +
      std::to_string(Found.Proved.size() + Found.Open.size()) +
      " checks proved";
  if (!Found.Proved.empty() && llvm::any_of(Found.Open, [](const Check *C) {
        return C->Kind == CheckKind::Unsupported;
      }))
    Summary += ", for runs that reach nothing that is not modelled";
  bool HasLoop = llvm::any_of(R.Prog->CutPoints, [](const CutPoint &Point) {
    return Point.Kind == CutPoint::Loop;
  });
  if (HasLoop && Found.Open[0]->Kind != CheckKind::Unsupported)
    Summary += "; to suggest an invariant, start the body of its loop with "
               "__cardinal_invariant(\"...\");";
  note(Summary);
}

/// The checks that are proved need no attention, so they are only counted.
void Console::printEveryCheck() {
  for (const CheckResult *Failed : Found.having(CheckStatus::Failed))
    printFailure(*Failed->Failure);
  std::vector<const CheckResult *> Open = Found.having(CheckStatus::Open);
  auto IsGap = [](auto *C) { return C->Kind == CheckKind::Unsupported; };
  // What is not modelled keeps all other checks open, whatever they are.
  if (llvm::any_of(Open, IsGap))
    std::erase_if(Open, std::not_fn(IsGap));
  listChecks(Open, CheckStatus::Open);
  printWeakInvariants();
}

void Console::printFindings() {
  for (const Remark &Warning : Found.Warnings)
    say(Warning.Loc, Magenta, "warning", Warning.Message);
  if (R.proof())
    printInvariants();
  else if (R.KeepGoing)
    printEveryCheck();
  else if (const Counterexample *Run = R.counterexample())
    printFailure(*Run);
  else
    printProgress();
  for (const Assumption &Each : Found.Assumptions)
    say(Each.Loc, Yellow, "assumption", Each.Message + " [" + Each.Kind + "]");
  for (const std::string &Text : Found.Notes)
    note(Text);
  if (R.KeepGoing && (R.Prog || !Found.Checks.empty()))
    note(Found.tally());
}

void Console::printStatistics() {
  OS << "statistics:\n";
  if (!R.Result.Engine.empty())
    OS << "  engine: " << R.Result.Engine << '\n';
  for (const auto &[Name, Count] : R.Statistics)
    OS << "  " << Name << ": " << Count << '\n';
}

void Console::printVerdict() {
  paint(R.proof()            ? Green
        : R.counterexample() ? Red
                             : Yellow,
        "VERDICT: " + verdictText(R));
  OS << '\n';
}

void printText(llvm::raw_ostream &OS, const Report &R,
               const TextOptions &Options) {
  Console Out(OS, R, Options.Colour);
  Out.printFindings();
  if (Options.Statistics)
    Out.printStatistics();
  Out.printVerdict();
}

} // namespace cardinal
