// Interprets the commands of a script.

#include "cardinal/Interpolation/Script.h"

#include "Responses.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;

namespace {

class Interpreter {
public:
  Interpreter(const ScriptOptions &Options, llvm::raw_ostream &Out,
              llvm::raw_ostream &Notes)
      : Options(Options), Out(Out),
        Responses(Options.PrintReduction ? llvm::nulls() : Out), Notes(Notes) {}

  ScriptStatus run(ScriptSource Source);

private:
  using Operands = llvm::ArrayRef<SExpression>;
  struct Command {
    const char *Name, *Usage;
    size_t Least, Most;
    Error (Interpreter::*Handler)(Operands);
    /// Whether it has an answer of its own, in place of `success`.
    bool Answers;
  };
  struct Assertion {
    Term Formula;
    std::vector<std::string> Names;
  };
  /// The state before one `push` of several levels.
  struct Frame {
    ScriptScope::Mark Declared;
    size_t Asserted;
    uint64_t Levels;
  };

  Error runCommands(ScriptSource Source);
  Error execute(SExpression Whole);
  Error error(const llvm::Twine &Message) const { return Where.error(Message); }

  Error setLogic(Operands Args);
  Error setOption(Operands Args);
  Error setInfo(Operands Args);
  Error getInfo(Operands Args);
  Error echo(Operands Args);
  Error exit(Operands);
  Error declareSort(Operands Args);
  Error defineSort(Operands Args);
  Error declareConst(Operands Args);
  Error declareFun(Operands Args);
  Error defineFun(Operands Args);
  Error assertFormula(Operands Args);
  Error push(Operands Args);
  Error pop(Operands Args);
  Error reset(Operands);
  Error checkSat(Operands);
  Error getModel(Operands);
  Error getValue(Operands Args);
  Error getInterpolants(Operands Args);

  void forgetAnswer();
  void answerUnknown(std::string Why);
  Error failCheck(const llvm::Twine &Why);
  Expected<CardModel> model(llvm::ArrayRef<Term> Wanted = {});
  Error interpolateParts(const Terms &Parts);
  Error printReductions(const Terms &Parts);
  Error finish();

  const ScriptOptions &Options;
  llvm::raw_ostream &Out, &Responses, &Notes;
  /// The start of the current command.
  Token Where;
  ScriptScope Scope;
  std::vector<Assertion> Assertions;
  std::vector<Frame> Frames;
  /// The last check, while the assertions are the same.
  std::optional<CardSolver> Decider;
  Answer Status = Answer::Unknown;
  std::string Reason;
  bool PrintSuccess = false, Exited = false, CheckFailed = false;
  /// Whether the script has done only what those of AXDInterpolator do.
  bool Plain = true;
  unsigned Reductions = 0;
};

} // namespace

void printScriptError(llvm::raw_ostream &Out, const llvm::Twine &Message) {
  Out << "(error " << quotedString(Message.str()) << ")\n";
  Out.flush();
}

ScriptStatus Interpreter::run(ScriptSource Source) {
  Error Failure = runCommands(Source);
  Out.flush();
  if (!Failure)
    return ScriptStatus::Finished;
  printScriptError(Out,
                   Options.FileName + ":" + llvm::toString(std::move(Failure)));
  return CheckFailed ? ScriptStatus::CheckFailed : ScriptStatus::BadInput;
}

Error Interpreter::runCommands(ScriptSource Source) {
  CommandReader Reader(Source);
  while (!Exited) {
    Expected<std::vector<Token>> Tokens = Reader.next();
    if (!Tokens)
      return Tokens.takeError();
    if (Tokens->empty())
      break;
    Where = Tokens->front();
    if (Error Failure = execute(SExpression(Tokens->front())))
      return Failure;
    Out.flush();
  }
  return finish();
}

Error Interpreter::execute(SExpression Whole) {
  using I = Interpreter;
  static constexpr Command Commands[] = {
      {"assert", " formula", 1, 1, &I::assertFormula, false},
      {"check-sat", "", 0, 0, &I::checkSat, true},
      {"declare-const", " name sort", 2, 2, &I::declareConst, false},
      {"declare-fun", " name (sort ...) sort", 3, 3, &I::declareFun, false},
      {"declare-sort", " name 0", 1, 2, &I::declareSort, false},
      {"define-fun", " name ((name sort) ...) sort term", 4, 4, &I::defineFun,
       false},
      {"define-sort", " name (name ...) sort", 3, 3, &I::defineSort, false},
      {"echo", " string", 1, 1, &I::echo, true},
      {"exit", "", 0, 0, &I::exit, false},
      {"get-info", " keyword", 1, 1, &I::getInfo, true},
      {"get-interpolants", " part part ...", 2, SIZE_MAX, &I::getInterpolants,
       true},
      {"get-model", "", 0, 0, &I::getModel, true},
      {"get-value", " (term ...)", 1, 1, &I::getValue, true},
      {"pop", " levels", 0, 1, &I::pop, false},
      {"push", " levels", 0, 1, &I::push, false},
      {"reset", "", 0, 0, &I::reset, false},
      {"reset-assertions", "", 0, 0, &I::reset, false},
      {"set-info", " keyword value", 1, 2, &I::setInfo, false},
      {"set-logic", " name", 1, 1, &I::setLogic, false},
      {"set-option", " keyword value", 2, 2, &I::setOption, false},
  };
  std::vector<SExpression> Items = Whole.items();
  if (Items.empty() || !Items[0].isSymbol())
    return error("expected the name of a command");
  Operands Args = Operands(Items).drop_front();
  for (const Command &Each : Commands) {
    if (!Items[0].is(Each.Name))
      continue;
    if (Args.size() < Each.Least || Args.size() > Each.Most)
      return error("expected (" + Items[0].text() + Each.Usage + ")");
    if (Error Failure = (this->*Each.Handler)(Args))
      return Failure;
    if (Items[0].is("reset"))
      PrintSuccess = Scope.NumeralsAreReal = false;
    if (PrintSuccess && !Each.Answers)
      Responses << "success\n";
    return Error::success();
  }
  return Items[0].error("the command '" + Items[0].text() +
                        "' is unknown, or not supported");
}

// Settings

Error Interpreter::setLogic(Operands Args) {
  static const llvm::Regex Supported(
      "^(ALL|(QF_)?(AX?)?(UF)?(IDL|RDL|LIA|LRA|LIRA)?)$");
  StringRef Name = Args[0].text();
  if (!Args[0].isSymbol() || Name.empty() || Name == "QF_" ||
      !Supported.match(Name))
    return Args[0].error("the logic " + Args[0].str() +
                         " is not supported; use ALL, or one of arrays, free "
                         "functions and linear arithmetic");
  Scope.NumeralsAreReal = Name.ends_with("LRA") || Name.ends_with("RDL");
  return Error::success();
}

Error Interpreter::setInfo(Operands Args) {
  if (Args[0].front().Kind != Token::Keyword)
    return Args[0].error("expected a keyword");
  return Error::success();
}

/// Models and interpolants are always available, so other options are ignored.
Error Interpreter::setOption(Operands Args) {
  if (Args[0].is(":print-success")) {
    if (!Args[1].is("true") && !Args[1].is("false"))
      return Args[1].error("expected true or false");
    PrintSuccess = Args[1].is("true");
  }
  return setInfo(Args);
}

Error Interpreter::getInfo(Operands Args) {
  if (Args[0].is(":name"))
    Responses << "(:name \"cardinal-itp\")\n";
  else if (Args[0].is(":error-behavior"))
    Responses << "(:error-behavior immediate-exit)\n";
  else if (Args[0].is(":reason-unknown"))
    Responses << "(:reason-unknown " << quotedString(Reason) << ")\n";
  else if (Args[0].front().Kind == Token::Keyword)
    Responses << "unsupported\n";
  return setInfo(Args);
}

Error Interpreter::echo(Operands Args) {
  if (Args[0].front().Kind != Token::String)
    return Args[0].error("expected a string");
  Responses << Args[0].str() << '\n';
  return Error::success();
}

Error Interpreter::exit(Operands) {
  Exited = true;
  return Error::success();
}

// Declarations and assertions

Error Interpreter::declareSort(Operands Args) {
  if (Args.size() == 2 && !Args[1].is("0"))
    return Args[1].error("sorts with parameters are not supported");
  return Scope.declareSort(Args[0]);
}

Error Interpreter::defineSort(Operands Args) {
  return Scope.defineSort(Args[0], Args[1], Args[2]);
}

Error Interpreter::declareConst(Operands Args) {
  return Scope.declareFunction(Args[0], {}, Args[1]);
}

Error Interpreter::declareFun(Operands Args) {
  if (!Args[1].isList())
    return Args[1].error("expected a list of sorts");
  return Scope.declareFunction(Args[0], Args[1].items(), Args[2]);
}

Error Interpreter::defineFun(Operands Args) {
  if (!Args[1].isList())
    return Args[1].error("expected a list of parameters");
  return Scope.defineFunction(Args[0], Args[1].items(), Args[2], Args[3]);
}

Error Interpreter::assertFormula(Operands Args) {
  SExpression Body = Args[0];
  std::vector<SExpression> Names, Items;
  while ((Items = Body.items()).size() > 2 && Items[0].is("!") &&
         Items[2].front().Kind == Token::Keyword) {
    for (size_t I = 2; I < Items.size(); ++I) {
      if (!Items[I].is(":named"))
        continue;
      if (I + 1 == Items.size())
        return Items[I].error("expected a name after :named");
      Names.push_back(Items[I + 1]);
    }
    Body = Items[1];
  }
  Assertion New;
  if (Error Failure = Scope.readFormula(Body).moveInto(New.Formula))
    return Failure;
  for (SExpression Name : Names) {
    if (Error Failure = Scope.defineName(Name, New.Formula))
      return Failure;
    New.Names.push_back(Name.text());
  }
  Plain &= Names.empty();
  Assertions.push_back(std::move(New));
  forgetAnswer();
  return Error::success();
}

static Expected<uint32_t> readLevels(llvm::ArrayRef<SExpression> Args) {
  uint32_t Levels = 1;
  if (!Args.empty() && (Args[0].front().Kind != Token::Number ||
                        !llvm::to_integer(Args[0].text(), Levels, 10)))
    return Args[0].error("expected a number of levels");
  return Levels;
}

Error Interpreter::push(Operands Args) {
  Expected<uint32_t> Levels = readLevels(Args);
  if (!Levels)
    return Levels.takeError();
  if (*Levels > 0)
    Frames.push_back({Scope.mark(), Assertions.size(), *Levels});
  Plain = false;
  return Error::success();
}

Error Interpreter::pop(Operands Args) {
  uint64_t Levels = 0;
  if (Error Failure = readLevels(Args).moveInto(Levels))
    return Failure;
  while (Levels > 0) {
    if (Frames.empty())
      return error("more levels are popped than were pushed");
    Frame &Top = Frames.back();
    Scope.goBackTo(Top.Declared);
    Assertions.resize(Top.Asserted);
    uint64_t Taken = std::min(Levels, Top.Levels);
    Levels -= Taken;
    Top.Levels -= Taken;
    if (Top.Levels == 0)
      Frames.pop_back();
    forgetAnswer();
  }
  return Error::success();
}

Error Interpreter::reset(Operands) {
  Scope.goBackTo({});
  Assertions.clear();
  Frames.clear();
  Plain = false;
  forgetAnswer();
  return Error::success();
}

// Answers

void Interpreter::forgetAnswer() {
  Decider.reset();
  Status = Answer::Unknown;
}

void Interpreter::answerUnknown(std::string Why) {
  Reason = std::move(Why);
  Responses << "unknown\n";
  Responses.flush();
  Notes << "(:reason-unknown " << quotedString(Reason) << ")\n";
}

Error Interpreter::failCheck(const llvm::Twine &Why) {
  CheckFailed = true;
  return error("the check failed: " + Why);
}

Error Interpreter::checkSat(Operands) {
  if (Options.PrintReduction)
    return Error::success();
  CardSolver &Whole = Decider.emplace(Options.Solving);
  for (const Assertion &Given : Assertions)
    Whole.add(Given.Formula);
  Status = Whole.check({}, Options.Solving.Work);
  for (const Assertion &Given : Assertions)
    if (Options.Check && Status == Answer::Sat &&
        !Whole.model().holds(Given.Formula))
      return failCheck("the model violates " + termText(Given.Formula));
  if (Status == Answer::Unknown)
    answerUnknown(Whole.reasonUnknown());
  else
    Responses << (Status == Answer::Sat ? "sat\n" : "unsat\n");
  return Error::success();
}

/// One in which `card.undef` and `card.el` differ at each sort of elements, and
/// at those of \p Wanted, also if no assertion mentions that sort.
Expected<CardModel> Interpreter::model(llvm::ArrayRef<Term> Wanted) {
  if (!Decider || Status != Answer::Sat)
    return error("there is no model: the last answer must be sat");
  Terms Axioms;
  for (Sort Array : Scope.arraySorts())
    Axioms.push_back(ne(undef(Array.element()), el(Array.element())));
  for (Term T : collect(Wanted, [](Term T) { return T.is(Op::Undef); }))
    Axioms.push_back(ne(T, el(T.sort())));
  if (!llvm::all_of(Axioms, [&](Term T) { return Decider->model().holds(T); }))
    if (Decider->check(Axioms, Options.Solving.Work) != Answer::Sat)
      return error("no model was found: " + Decider->reasonUnknown());
  Plain = false;
  return Decider->model();
}

Error Interpreter::getModel(Operands) {
  if (Options.PrintReduction)
    return Error::success();
  Expected<CardModel> Values = model();
  if (!Values)
    return Values.takeError();
  printModel(Responses, *Values, Scope);
  return Error::success();
}

Error Interpreter::getValue(Operands Args) {
  std::vector<SExpression> Sources = Args[0].items();
  if (Sources.empty())
    return Args[0].error("expected a list of terms");
  Terms Wanted;
  for (SExpression Source : Sources)
    if (Error Failure = Scope.readTerm(Source).moveInto(Wanted.emplace_back()))
      return Failure;
  if (Options.PrintReduction)
    return Error::success();
  Expected<CardModel> Values = model(Wanted);
  if (!Values)
    return Values.takeError();
  llvm::ListSeparator Break("\n ");
  Responses << '(';
  for (auto [Source, T] : llvm::zip_equal(Sources, Wanted))
    Responses << Break << '(' << Source.str() << ' '
              << termText(Values->value(T)) << ')';
  Responses << ")\n";
  return Error::success();
}

/// An assertion that no part names is background, and belongs to all of them.
Error Interpreter::getInterpolants(Operands Args) {
  Plain = false;
  Terms Parts, Background;
  llvm::StringSet<> Mentioned;
  for (SExpression Source : Args) {
    if (Error Failure =
            Scope.readFormula(Source).moveInto(Parts.emplace_back()))
      return Failure;
    for (const Token &Word : Source.tokens())
      Mentioned.insert(Word.Text);
  }
  for (const auto &[Formula, Names] : Assertions)
    if (!llvm::is_contained(Parts, Formula) &&
        llvm::none_of(Names,
                      [&](StringRef N) { return Mentioned.contains(N); }))
      Background.push_back(Formula);
  for (Term &Part : Parts)
    Part = Part && conj(Background);
  return interpolateParts(Parts);
}

Error Interpreter::interpolateParts(const Terms &Parts) {
  if (Options.PrintReduction)
    return printReductions(Parts);
  if (!Decider)
    if (Error Failure = checkSat({}))
      return Failure;
  if (Status != Answer::Unsat)
    return Error::success();
  Out.flush();

  InterpolationResult Result = interpolateSequence(Parts, Options.Solving);
  if (Result.Status == Answer::Sat)
    return error("these parts are consistent with each other");
  if (Result.Status == Answer::Unknown) {
    answerUnknown(Result.Reason);
    return Error::success();
  }
  if (Options.Check)
    if (Error Failure =
            checkInterpolants(Parts, Result.Interpolants, Options.Solving))
      return failCheck(llvm::toString(std::move(Failure)));
  printInterpolants(Responses, Result.Interpolants);
  return Error::success();
}

Error Interpreter::printReductions(const Terms &Parts) {
  for (size_t Cut = 1; Cut < Parts.size(); ++Cut) {
    llvm::ArrayRef<Term> All = Parts;
    Expected<ReducedProblem> Problem = reduceProblem(
        conj(All.take_front(Cut)), conj(All.drop_front(Cut)), Options.Solving);
    if (!Problem)
      return error("no reduction: " + llvm::toString(Problem.takeError()));
    if (Reductions++ > 0)
      Out << "(reset)\n";
    printReduction(Out, *Problem);
  }
  return Error::success();
}

/// AXDInterpolator's files ask for nothing: their two assertions are A and B.
Error Interpreter::finish() {
  if (Plain && Assertions.size() == 2)
    return interpolateParts({Assertions[0].Formula, Assertions[1].Formula});
  if (Options.PrintReduction && Reductions == 0)
    return error("there is nothing to reduce without get-interpolants");
  return Error::success();
}

ScriptStatus runScript(ScriptSource Source, const ScriptOptions &Options,
                       llvm::raw_ostream &Out, llvm::raw_ostream &Notes) {
  return Interpreter(Options, Out, Notes).run(Source);
}

ScriptStatus runScript(StringRef Text, const ScriptOptions &Options,
                       llvm::raw_ostream &Out, llvm::raw_ostream &Notes) {
  auto Once = [&] { return std::exchange(Text, {}); };
  return runScript(ScriptSource(Once), Options, Out, Notes);
}

} // namespace cardinal
