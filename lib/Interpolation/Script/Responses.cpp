// Prints interpolants, models and reduced problems.

#include "Responses.h"

#include "cardinal/Smt/SmtLib.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

using llvm::StringRef;

/// The printers escape some characters as `%XX`. A name that came from a script
/// can always be written between bars instead.
static std::string withoutEscapes(StringRef Text) {
  std::string Result;
  while (!Text.empty()) {
    size_t Length =
        Text[0] == '|' ? Text.find('|', 1) + 1 : Text.find_first_of(" ()\n");
    StringRef Word = Text.substr(0, std::max<size_t>(Length, 1));
    Text = Text.drop_front(Word.size());
    if (!Word.contains('%')) {
      Result += Word;
      continue;
    }
    Result += '|';
    for (Word = Word.trim('|'); !Word.empty();) {
      bool Escaped = Word[0] == '%';
      Result += Escaped ? llvm::fromHex(Word.substr(1, 2))[0] : Word[0];
      Word = Word.substr(Escaped ? 3 : 1);
    }
    Result += '|';
  }
  return Result;
}

std::string termText(Term T) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printSmtLib(OS, T);
  return withoutEscapes(Text);
}

void printInterpolants(llvm::raw_ostream &OS,
                       llvm::ArrayRef<Term> Interpolants) {
  llvm::ListSeparator Break("\n ");
  OS << '(';
  for (Term Interpolant : Interpolants)
    OS << Break << termText(Interpolant);
  OS << ")\n";
}

/// The value of a free symbol, as a term over its parameters.
static Term definitionOf(const ScriptFunction &Function,
                         const CardModel &Values) {
  if (Function.Parameters.empty())
    return Values.value(var(Function.Name, Function.Result));
  Term Body = Values.defaultValue(Function.Result);
  for (Term Application : Values.applications()) {
    if (Application.name() != Function.Name)
      continue;
    Terms Matches;
    for (auto [Parameter, Argument] :
         llvm::zip_equal(Function.Parameters, Application.args()))
      Matches.push_back(eq(Parameter, Argument));
    Body = ite(conj(Matches), Values.value(Application), Body);
  }
  return Body;
}

/// The values of `card.undef` and `card.el` at each element sort.
static std::vector<ScriptFunction> theoryConstants(const CardModel &Values,
                                                   const ScriptScope &Scope) {
  std::vector<ScriptFunction> Constants;
  for (Sort Array : Scope.arraySorts()) {
    Sort Element = Array.element();
    if (llvm::any_of(Constants, [&](const ScriptFunction &Each) {
          return Each.Result == Element;
        }))
      continue;
    Constants.push_back(
        {"card.undef", {}, Element, Values.value(undef(Element))});
    Constants.push_back({"card.el", {}, Element, Values.value(el(Element))});
  }
  return Constants;
}

void printModel(llvm::raw_ostream &OS, const CardModel &Values,
                const ScriptScope &Scope) {
  std::vector<ScriptFunction> Definitions = theoryConstants(Values, Scope);
  for (const ScriptFunction &Function : Scope.functions())
    if (Function.Body.isNull()) {
      Definitions.push_back(Function);
      Definitions.back().Body = definitionOf(Function, Values);
    }
  Terms Bodies;
  TermSet Parameters;
  for (const ScriptFunction &Function : Definitions) {
    Bodies.push_back(Function.Body);
    Parameters.insert(Function.Parameters.begin(), Function.Parameters.end());
  }

  OS << "(\n";
  for (Term Element : variablesOf(Bodies))
    if (!Parameters.contains(Element))
      OS << "  (declare-fun " << termText(Element) << " () "
         << withoutEscapes(Element.sort().str()) << ")\n";
  for (const auto &[Name, Inputs, Result, Body] : Definitions) {
    OS << "  (define-fun " << termText(var(Name)) << " (";
    llvm::ListSeparator Space(" ");
    for (Term Input : Inputs)
      OS << Space << '(' << Input << ' ' << withoutEscapes(Input.sort().str())
         << ')';
    OS << ") " << withoutEscapes(Result.str()) << ' ' << termText(Body)
       << ")\n";
  }
  OS << ")\n";
}

static StringRef logicOf(llvm::ArrayRef<Term> Formulas) {
  auto Has = [&](Sort Type) {
    return !collect(Formulas, [&](Term T) { return T.sort() == Type; }).empty();
  };
  if (!Has(Sort::real()))
    return "QF_UFLIA";
  return Has(Sort::integer()) ? "QF_UFLIRA" : "QF_UFLRA";
}

/// \p Name, with underscores while the problem uses it.
static std::string unusedName(std::string Name, llvm::ArrayRef<Term> Formulas) {
  while (!collect(Formulas, [&](Term T) { return T.name() == Name; }).empty())
    Name += '_';
  return Name;
}

static void printAssertion(llvm::raw_ostream &OS, Term Formula,
                           StringRef Name) {
  OS << "(assert (! ";
  if (Formula.is(Op::And)) {
    OS << "(and";
    for (Term Part : Formula.args())
      OS << "\n  " << termText(Part);
    OS << ')';
  } else {
    OS << termText(Formula);
  }
  OS << " :named " << Name << "))\n";
}

void printReduction(llvm::raw_ostream &OS, const ReducedProblem &Problem) {
  Terms Sides{Problem.A, Problem.B};
  OS << "; rd, wr, len, diff, const, undef and el, with a number, stand for\n"
        "; the operations of CARD at one sort.\n";
  for (auto [Name, Meaning] : Problem.Names) {
    // A name may hold a line break, and the escapes keep it in the comment.
    OS << "; " << Name << " = ";
    printSmtLib(OS, Meaning);
    OS << '\n';
  }
  OS << "(set-option :produce-interpolants true)\n(set-logic " << logicOf(Sides)
     << ")\n";
  std::string Declarations;
  llvm::raw_string_ostream Buffer(Declarations);
  printDeclarations(Buffer, Sides);
  OS << withoutEscapes(Declarations);
  std::string A = unusedName("A", Sides), B = unusedName("B", Sides);
  printAssertion(OS, Problem.A, A);
  printAssertion(OS, Problem.B, B);
  OS << "(check-sat)\n(get-interpolants " << A << ' ' << B << ")\n";
}

} // namespace cardinal
