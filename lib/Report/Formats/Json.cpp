// The result as JSON. docs/evidence.md lists its fields.

#include "Json.h"

#include "cardinal/Support/Text.h"

#include "../Findings/Findings.h"
#include "../Findings/Inputs.h"

#include "llvm/Support/JSON.h"

using llvm::StringRef;
using llvm::json::OStream;

namespace cardinal {

/// Raised when a field goes or changes its meaning, not when one is added.
constexpr int JsonVersion = 1;

static void textField(OStream &Out, StringRef Key, StringRef Text) {
  Out.attribute(Key, asUtf8(Text));
}

static void textsField(OStream &Out, StringRef Key,
                       const std::vector<std::string> &Texts) {
  Out.attributeArray(Key, [&] {
    for (const std::string &Text : Texts)
      Out.value(asUtf8(Text));
  });
}

/// An array with an object for each of \p Items, which \p Fields fills.
template <typename Range, typename Writer>
static void objectsField(OStream &Out, StringRef Key, const Range &Items,
                         Writer Fields) {
  Out.attributeArray(Key, [&] {
    for (const auto &Item : Items)
      Out.object([&] { Fields(Item); });
  });
}

static void positionFields(OStream &Out, const SourceLoc &Loc) {
  textField(Out, "file", Loc.File);
  Out.attribute("line", Loc.Line);
  Out.attribute("column", Loc.Column);
  textField(Out, "function", Loc.Function);
}

static void locationField(OStream &Out, const SourceLoc &Loc) {
  if (Loc.File.empty())
    Out.attribute("location", nullptr);
  else
    Out.attributeObject("location", [&] { positionFields(Out, Loc); });
}

static void stateFields(OStream &Out, const VariableState &State) {
  textField(Out, "name", State.Name);
  textsField(Out, "values", State.Values);
  if (!State.IsArray)
    return;
  Out.attribute("length", State.Length);
  Out.attribute("first_index", State.FirstIndex);
  if (State.Touched)
    Out.attribute("touched", *State.Touched);
}

static void writeTrace(OStream &Out, const Counterexample &Run) {
  constexpr const char *Kinds[] = {"assign", "input",  "branch",
                                   "call",   "return", "violation"};
  for (const TraceStep &Step : Run.Trace)
    Out.object([&] {
      Out.attribute("kind", Kinds[Step.Kind]);
      locationField(Out, Step.Loc);
      textField(Out, "text", Step.Text);
      if (Step.Kind == TraceStep::Branch)
        Out.attribute("taken", Step.Taken);
      Out.attribute("skipped_before", Step.Skipped);
      objectsField(Out, "variables", Step.Changed,
                   [&](const VariableState &V) { stateFields(Out, V); });
    });
}

std::string traceAsJson(const Counterexample &Run) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OStream Out(OS);
  Out.array([&] { writeTrace(Out, Run); });
  return Text;
}

/// Integers are strings here, as JSON's numbers may not hold 64 bits.
static void inputFields(OStream &Out, const Counterexample &Run) {
  constexpr const char *Kinds[] = {"call", "argument", "uninitialised"};
  constexpr const char *Roles[] = {"plain", "content", "outcome", "volatile"};
  objectsField(Out, "sources", Run.Sources, [&](const InputSource &Source) {
    Out.attribute("kind", Kinds[Source.Kind]);
    Out.attribute("role", Roles[Source.Role]);
    textField(Out, "function", Source.Function);
    textField(Out, "name", Source.Name);
    locationField(Out, Source.Loc);
    Out.attribute("bits", Source.Bits);
    Out.attribute("signed", Source.Signed);
    Out.attribute("floating", Source.Floating);
  });
  objectsField(Out, "inputs", Run.Inputs, [&](const InputBlock &Block) {
    Out.attribute("repeats", Block.Repeats);
    objectsField(Out, "pattern", Block.Pattern, [&](const auto &Item) {
      Out.attribute("source", Item.Source);
      Out.attribute("first",
                    toString(valueInRound(Run.Sources[Item.Source], Item, 0)));
      Out.attribute("step", toString(Item.Step));
    });
  });
}

void checksField(OStream &Out, llvm::ArrayRef<CheckResult> Checks) {
  objectsField(Out, "checks", Checks, [&](const CheckResult &Each) {
    textField(Out, "id", Each.Id);
    Out.attribute("kind", nameOf(Each.Kind));
    Out.attribute("status", nameOf(Each.Status));
    textField(Out, "message", Each.Message);
    locationField(Out, Each.Loc);
  });
}

static void failureFields(OStream &Out, const Counterexample &Run) {
  textField(Out, "check", Run.CheckId);
  Out.attribute("kind", nameOf(Run.Kind));
  textField(Out, "message", Run.Message);
  locationField(Out, Run.Loc);
  objectsField(Out, "callers", Run.Callers,
               [&](const SourceLoc &Loc) { positionFields(Out, Loc); });
  textsField(Out, "notes", failureNotes(Run));
  inputFields(Out, Run);
  Out.attributeArray("trace", [&] { writeTrace(Out, Run); });
}

static void taskFields(OStream &Out, const Report &R) {
  Out.attributeObject("tool", [&] {
    Out.attribute("name", "Cardinal");
    textField(Out, "version", R.Version);
  });
  objectsField(Out, "files", R.Files, [&](const InputFile &File) {
    textField(Out, "path", File.Path);
    textField(Out, "sha256", File.Sha256);
  });
  Out.attribute("property", R.Spec.name());
  Out.attribute("strict", R.Spec.Strict);
  Out.attribute("keep_going", R.KeepGoing);
  textField(Out, "entry", R.Spec.Entry);
  if (!R.Spec.ErrorFunction.empty())
    textField(Out, "error_function", R.Spec.ErrorFunction);
  textField(Out, "data_model", R.DataModel);
}

static void findingFields(OStream &Out, const Report &R) {
  Findings Found(R);
  objectsField(Out, "warnings", Found.Warnings, [&](const Remark &Warning) {
    textField(Out, "message", Warning.Message);
    locationField(Out, Warning.Loc);
  });
  objectsField(Out, "assumptions", Found.Assumptions,
               [&](const Assumption &Each) {
                 textField(Out, "kind", Each.Kind);
                 textField(Out, "message", Each.Message);
                 locationField(Out, Each.Loc);
               });
  std::vector<std::string> Notes;
  if (const Counterexample *Run = R.counterexample())
    Notes = failureNotes(*Run);
  llvm::append_range(Notes, Found.Notes);
  textsField(Out, "notes", Notes);
  objectsField(Out, "invariants", Found.Facts.Invariants,
               [&](const InvariantText &Invariant) {
                 Out.attribute("kind", Invariant.Label);
                 textField(Out, "text", Invariant.Text);
                 locationField(Out, Invariant.Loc);
               });
  textsField(Out, "definitions", Found.Facts.Definitions);
  checksField(Out, Found.Checks);
  auto CheckFields = [&](const Check *C) {
    Out.attribute("kind", nameOf(C->Kind));
    textField(Out, "message", C->Message);
    locationField(Out, C->Loc);
  };
  if (R.undecided()) {
    objectsField(Out, "proved_checks", Found.Proved, CheckFields);
    objectsField(Out, "open_checks", Found.Open, CheckFields);
  }
}

Evidence renderJson(const Report &R) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OStream Out(OS, /*IndentSize=*/2);
  Out.object([&] {
    Out.attribute("format", "cardinal-result");
    Out.attribute("version", JsonVersion);
    Out.attribute("verdict", verdictWord(R));
    Out.attribute("verdict_text", verdictText(R));
    if (const Undecided *State = R.undecided())
      textField(Out, "reason", State->Reason);
    if (!R.Result.OpenReason.empty())
      textField(Out, "open_reason", R.Result.OpenReason);
    taskFields(Out, R);
    textField(Out, "engine", R.Result.Engine);
    Out.attribute("seconds", R.Seconds);
    findingFields(Out, R);
    if (const Counterexample *Run = R.counterexample()) {
      Out.attributeObject("counterexample", [&] { failureFields(Out, *Run); });
      objectsField(
          Out, "further_counterexamples", R.Result.FurtherFailures,
          [&](const Counterexample &Next) { failureFields(Out, Next); });
    }
    Out.attributeObject("statistics", [&] {
      for (const auto &[Name, Count] : R.Statistics)
        Out.attribute(Name, Count);
    });
  });
  return Text + '\n';
}

} // namespace cardinal
