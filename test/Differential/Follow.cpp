// Follows recorded runs through replay and through the transition formulas, for
// the differential test.
//
//   cardinal-follow PROPERTY            prints the flags for clang
//   cardinal-follow PROPERTY FILE.bc    reads lines `ENTRY INPUT...`
//   cardinal-follow PROPERTY FILE.bc procedures    the same, without inlining
//
// For each line it prints how either run ends and how many inputs it has taken,
// and then whether the checker proves the ranges of that entry function.

#include "cardinal/Check/InferenceChecker.h"
#include "cardinal/Check/Replay.h"
#include "cardinal/Frontend/ClangFlags.h"
#include "cardinal/Frontend/Frontend.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/IR/Module.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/raw_ostream.h"

#include <iostream>
#include <sstream>

using namespace cardinal;

namespace {

/// Hands out the values in order, whichever call asks.
class Recording : public InputProvider {
public:
  explicit Recording(const std::vector<uint64_t> &Values) : Values(Values) {}

  int64_t value(const InputRequest &Request) override {
    return Request.Kind == InputRequest::Call ? next() : 0;
  }
  int64_t next() {
    return ++Taken <= Values.size() ? int64_t(Values[Taken - 1]) : 0;
  }

  const std::vector<uint64_t> &Values;
  size_t Taken = 0;
};

/// Evaluates a Program on numbers. What it cannot know stays a variable.
class FormulaRun {
public:
  FormulaRun(const Program &P, Recording &Inputs) : P(P), Inputs(Inputs) {}

  /// "completed", the kind of the check that fails, or why the run is lost.
  std::string follow() {
    constexpr unsigned MaxVisits = 100000;
    CutId At = 0;
    for (unsigned Visit = 0; Visit < MaxVisits && End.empty(); ++Visit) {
      const CutPoint &Cut = P.CutPoints[At];
      Known = State;
      for (Term Symbol : Cut.Inputs)
        consume(*P.find(Symbol));
      for (const Check &Each : Cut.Checks)
        test(Each);
      At = leave(At);
    }
    return End.empty() ? "endless" : End;
  }

private:
  Term value(Term T) {
    return rewrite(T, Known, [](Term Part) {
      return isCellRead(Part) ? expandReads(Part) : Part;
    });
  }

  void stop(const std::string &Why) { End = End.empty() ? Why : End; }

  void consume(const Variable &Input) {
    Term Chosen = fresh("unknown", Input.Symbol.sort());
    if (Input.Input && Input.Input->Kind == InputOrigin::Call) {
      Term Consumed = value(Input.Input->Path);
      if (Consumed.isTrue())
        Chosen = numeral(Input, Inputs.next());
      else if (!Consumed.isFalse())
        LostCount = true;
    }
    if (Term Result = Returned.lookup(Input.Symbol); Result.exists())
      Chosen = Result;
    if (LostCount)
      Chosen = fresh("unknown", Input.Symbol.sort());
    Known[Input.Symbol] = State[Input.Symbol] = Chosen;
    checkRange(Input, Chosen);
  }

  static Term numeral(const Variable &Input, int64_t Bits) {
    if (Input.Symbol.sort().isBool())
      return boolean(Bits != 0);
    bool Signed = !Input.Values || Input.Values->Low < 0;
    return num(
        toInteger(llvm::APInt(64, Bits).trunc(Input.Input->Bits), Signed));
  }

  void test(const Check &Each) {
    Term Passes = value(Each.passes());
    if (Passes.isFalse())
      stop(nameOf(Each.Kind).str());
    Vague |= !Passes.isTrue() && End.empty();
  }

  void checkRange(const Variable &Declared, Term Value) {
    for (; Value.is(Op::Store); Value = Value.arg(0))
      checkRange(Declared, Value.arg(2));
    if (Value.is(Op::Fill))
      checkRange(Declared, Value.arg(0));
    if (Value.isNum() && Declared.Values &&
        !Declared.Values->contains(Value.value()) && !Vague)
      OutOfRange = "out-of-range:" + Declared.Symbol.name().str();
  }

  /// The call that the run makes, if any. Decides its free choice to enter.
  const ProcedureCall *findCall(const CutPoint &Cut) {
    for (const Transition &Over : Cut.Out)
      for (const ProcedureCall &Call : P.Calls) {
        Term Guard =
            Call.Return == Over.To ? value(Over.Guard) : boolean(false);
        Terms Open = variablesOf(Guard);
        if (Open.size() != 1 || !substitute(Guard, Open[0], num(0)).isTrue())
          continue;
        for (Term Symbol : Cut.Inputs)
          if (State[Symbol] == Open[0])
            State[Symbol] = num(1);
        Known = State;
        return &Call;
      }
    return nullptr;
  }

  /// Goes on after the call, with the caller's values and the callee's results.
  CutId returnFrom(const CutPoint &Exit) {
    auto [Call, Before] = Active.back();
    Active.pop_back();
    Returned.clear();
    for (auto [Result, Given] : llvm::zip_equal(Call->Results, Exit.Variables))
      Returned[Result] = State[Given];
    State = Before;
    return Call->Return;
  }

  CutId leave(CutId At) {
    const CutPoint &Cut = P.CutPoints[At];
    if (End.empty() && !Active.empty() &&
        P.Procedures[Active.back().first->Callee].Exit == At)
      return returnFrom(Cut);
    const ProcedureCall *Call = findCall(Cut);
    if (Call)
      Active.emplace_back(Call, State);
    const Transition *Taken = nullptr;
    for (const Transition &Edge : Cut.Out) {
      Term Enabled = value(Edge.Guard);
      if (!Enabled.isTrue() && !Enabled.isFalse())
        stop("vague");
      else if (Enabled.isTrue() && std::exchange(Taken, &Edge))
        stop("two-transitions");
    }
    if (Call && Taken)
      for (auto [Argument, Given] :
           llvm::zip_equal(Call->Arguments, Taken->Values))
        if (value(Argument) != value(Given))
          stop("other-arguments");
    // Inputs that come after a failed check are not the run's.
    if (End.empty() && Taken)
      for (auto [Symbol, Next] :
           llvm::zip(P.CutPoints[Taken->To].Variables, Taken->Values))
        checkRange(*P.find(Symbol), State[Symbol] = value(Next));
    if (!OutOfRange.empty())
      stop(OutOfRange);
    if (!Taken)
      stop(Vague ? "vague" : "completed");
    if (Vague && !End.empty())
      End = "vague";
    return Taken ? Taken->To : 0;
  }

  const Program &P;
  Recording &Inputs;
  /// The variables; and those, with the terms that this stretch has evaluated.
  TermMap State, Known;
  /// The calls that have not returned, each with the state before it.
  std::vector<std::pair<const ProcedureCall *, TermMap>> Active;
  /// The results of the latest call that has.
  TermMap Returned;
  std::string End, OutOfRange;
  /// Whether a check, or the use of an input, has hung on an unknown value.
  bool Vague = false, LostCount = false;
};

} // namespace

static std::string runReplay(Executable &Code, Recording &Inputs) {
  constexpr uint64_t MaxSteps = 50'000'000;
  Replay Run(Code, Inputs);
  switch (Run.advance(MaxSteps)) {
  case RunState::Violated:
  case RunState::Undefined:
    return nameOf(Run.failedCheck()).str();
  case RunState::Completed:
    return "completed";
  default:
    llvm::errs() << Run.location().str() << ": " << Run.reason() << "\n";
    return "stopped";
  }
}

static std::string checkRanges(const Translation &Formulas) {
  if (!Formulas.Result)
    return "proved";
  llvm::Error Failure = checkInference(*Formulas.Result).takeError();
  return Failure ? llvm::toString(std::move(Failure)) : "proved";
}

int main(int Count, char **Words) {
  Property Spec;
  while (Count > 1 && Spec.name() != Words[1] &&
         Spec.Kind != Property::NoOverflow)
    Spec.Kind = Property::Kinds(Spec.Kind + 1);
  if (Count < 3) {
    for (const std::string &Flag : clangFlagsFor(Spec))
      llvm::outs() << Flag << "\n";
    return 0;
  }
  llvm::LLVMContext Context;
  llvm::SMDiagnostic Error;
  std::unique_ptr<llvm::Module> IR =
      llvm::parseIRFile(Words[2], Error, Context);
  if (!IR) {
    Error.print(Words[0], llvm::errs());
    return 2;
  }
  Executable Code(*IR, Spec);
  TranslationOptions Options;
  for (const llvm::Function &F : *IR)
    if (Count > 3 && !F.isDeclaration())
      Options.Procedures.push_back(F.getName().str());
  Translation Formulas;
  for (std::string Line, Entry; std::getline(std::cin, Line);) {
    std::istringstream Fields(Line);
    Fields >> Entry;
    std::vector<uint64_t> Values;
    for (uint64_t Value = 0; Fields >> Value;)
      Values.push_back(Value);
    if (std::exchange(Spec.Entry, Entry) != Entry)
      Formulas = translate(*IR, Spec, Options);
    Recording ForReplay(Values), ForFormulas(Values);
    std::string Replayed = runReplay(Code, ForReplay), Followed = "unsupported";
    if (Formulas.Result)
      Followed = FormulaRun(*Formulas.Result, ForFormulas).follow();
    llvm::outs() << Replayed << " " << ForReplay.Taken << " " << Followed << " "
                 << ForFormulas.Taken << " " << checkRanges(Formulas) << "\n";
    llvm::outs().flush();
  }
  return 0;
}
