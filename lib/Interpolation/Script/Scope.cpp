// Declarations and definitions.

#include "Scope.h"

#include "TermText.h"
#include "cardinal/Card/Reduction.h"
#include "cardinal/Smt/SmtLib.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;

/// The text of a sort is stored whole, and grows with its depth.
static constexpr unsigned DeepestSort = 32;

void ScriptScope::goBackTo(const Mark &Earlier) {
  for (const ScriptFunction &Gone : functions().drop_front(Earlier.Functions))
    FunctionsByName.erase(Gone.Name);
  Sorts.resize(Earlier.Sorts);
  Functions.resize(Earlier.Functions);
  ArraySorts.resize(Earlier.ArraySorts);
}

static Error checkSymbol(SExpression Name) {
  if (!Name.isSymbol() || Name.text().empty())
    return Name.error("expected a symbol");
  if (isReducedName(Name.text()))
    return Name.error("the name '" + Name.text() + "' is in use by the solver");
  // From now on no fresh name is the same.
  var(Name.text());
  return Error::success();
}

// Sorts

const ScriptScope::NamedSort *ScriptScope::findSort(StringRef Name) const {
  for (const NamedSort &Each : llvm::reverse(Sorts))
    if (Each.Name == Name)
      return &Each;
  return nullptr;
}

static std::optional<Sort> builtinSort(StringRef Name) {
  for (Sort Type : {Sort::boolean(), Sort::integer(), Sort::real()})
    if (Type.str() == Name)
      return Type;
  return std::nullopt;
}

Error ScriptScope::checkNewSort(SExpression Name) const {
  if (findSort(Name.text()) || builtinSort(Name.text()) || Name.is("Array"))
    return Name.error("the sort '" + Name.text() + "' already exists");
  return checkSymbol(Name);
}

static std::string sortDeclaration(Sort Type) {
  return "(declare-sort " + sortText(Type) + " 0)";
}

Error ScriptScope::declareSort(SExpression Name) {
  if (Error Failure = checkNewSort(Name))
    return Failure;
  Sort Type = Sort::uninterpreted(Name.text());
  // Z3 has sorts of its own, such as Set and List, whatever the logic.
  if (parseTerm(sortDeclaration(Type), "true", false).Value.isNull())
    return Name.error("the name '" + Name.text() + "' is reserved");
  Sorts.push_back({Name.text(), {}, Type});
  return Error::success();
}

static Sort sortParameter(size_t Number) {
  return Sort::uninterpreted("|" + std::to_string(Number));
}

static bool isSortParameter(Sort Type) { return Type.name().starts_with("|"); }

Error ScriptScope::defineSort(SExpression Name, SExpression Parameters,
                              SExpression Body) {
  if (Error Failure = checkNewSort(Name))
    return Failure;
  if (!Parameters.isList())
    return Parameters.error("expected a list of parameters");
  Mark Before = mark();
  NamedSort Defined{Name.text(), {}, {}};
  for (SExpression Parameter : Parameters.items()) {
    if (Error Failure = checkSymbol(Parameter))
      return Failure;
    if (const NamedSort *Twin = findSort(Parameter.text());
        Twin && Twin >= Sorts.data() + Before.Sorts)
      return Parameter.error("'" + Parameter.text() + "' is bound twice");
    Defined.Parameters.push_back(sortParameter(Defined.Parameters.size()));
    Sorts.push_back({Parameter.text(), {}, Defined.Parameters.back()});
  }
  if (Error Failure = readSort(Body).moveInto(Defined.Body))
    return Failure;
  goBackTo(Before);
  Sorts.push_back(std::move(Defined));
  return Error::success();
}

Expected<Sort> ScriptScope::arrayOf(SExpression Where, Sort Index,
                                    Sort Element) {
  if (!Index.isInt() && !Index.isReal() && !isSortParameter(Index))
    return Where.error("the index sort of an array must be Int or Real");
  if (Element.dimensions() >= DeepestSort)
    return Where.error("the sort is nested too deeply");
  Sort Type = Sort::array(Index, Element);
  if (!llvm::is_contained(ArraySorts, Type))
    ArraySorts.push_back(Type);
  return Type;
}

Expected<Sort> ScriptScope::instantiateSort(SExpression Where, Sort Body,
                                            llvm::ArrayRef<Sort> Parameters,
                                            llvm::ArrayRef<Sort> Arguments) {
  auto ArgumentFor = [&](Sort Type) {
    size_t Place = llvm::find(Parameters, Type) - Parameters.begin();
    return Place < Parameters.size() ? Arguments[Place] : Type;
  };
  if (!Body.isArray())
    return ArgumentFor(Body);
  Expected<Sort> Element =
      instantiateSort(Where, Body.element(), Parameters, Arguments);
  if (!Element)
    return Element;
  return arrayOf(Where, ArgumentFor(Body.index()), *Element);
}

Expected<Sort> ScriptScope::readSort(SExpression Source, unsigned Depth) {
  std::vector<SExpression> Items = Source.items();
  SExpression Head = Items.size() < 2 ? Source : Items[0];
  if (Depth > DeepestSort)
    return Source.error("the sort is nested too deeply");
  const NamedSort *Named = Head.isSymbol() ? findSort(Head.text()) : nullptr;
  std::optional<Sort> Builtin = builtinSort(Head.text());
  if (!Head.isSymbol() || (!Named && !Builtin && !Head.is("Array")))
    return Source.error("the sort " + Source.str() +
                        " is not declared, or not supported");

  std::vector<Sort> Arguments;
  for (size_t I = 1; I < Items.size(); ++I)
    if (Error Failure =
            readSort(Items[I], Depth + 1).moveInto(Arguments.emplace_back()))
      return Failure;
  size_t Arity = Named ? Named->Parameters.size() : Builtin ? 0 : 2;
  if (Arguments.size() != Arity)
    return Source.error("the sort '" + Head.text() + "' takes " +
                        llvm::Twine(Arity) + " arguments");
  if (Named)
    return instantiateSort(Source, Named->Body, Named->Parameters, Arguments);
  return Builtin ? *Builtin : arrayOf(Source, Arguments[0], Arguments[1]);
}

// Functions

static bool isReservedFunction(StringRef Name) {
  static const llvm::StringSet<> Words{
      "true", "false", "not",     "and",    "or",      "xor",      "=>",    "=",
      "ite",  "+",     "-",       "*",      "/",       "div",      "mod",   "<",
      "<=",   ">",     ">=",      "select", "store",   "distinct", "let",   "!",
      "_",    "as",    "bit.and", "bit.or", "bit.xor", "forall",   "exists"};
  return Words.contains(Name) || Name.starts_with("card.") ||
         isNegativeNumeral(Name);
}

Error ScriptScope::add(SExpression Name, ScriptFunction Function) {
  if (Error Failure = checkSymbol(Name))
    return Failure;
  if (isReservedFunction(Name.text()))
    return Name.error("the name '" + Name.text() + "' is reserved");
  if (!FunctionsByName.try_emplace(Name.text(), Functions.size()).second)
    return Name.error("'" + Name.text() + "' is already declared");
  Functions.push_back(std::move(Function));
  return Error::success();
}

static std::string lettersOf(StringRef Text) {
  std::string Letters;
  llvm::copy_if(Text, std::back_inserter(Letters), llvm::isAlnum);
  return Letters;
}

/// The operation of CARD that has this stem and signature, and its element
/// sort.
static std::optional<std::pair<Term, Sort>>
cardOperation(StringRef Stem, const ScriptFunction &Function) {
  const Terms &P = Function.Parameters;
  Sort Result = Function.Result;
  if (P.empty() && (Stem == "undef" || Stem == "el"))
    return std::pair(Stem == "el" ? el(Result) : undef(Result), Result);
  if (P.size() == 1 && Stem == "const" && Result.isArray() &&
      Result.index() == P[0].sort())
    return std::pair(constArray(Result, P[0]), Result.element());
  if (P.empty() || !P[0].sort().isArray() || P[0].sort().index() != Result)
    return std::nullopt;
  if (P.size() == 1 && Stem == "len")
    return std::pair(len(P[0]), P[0].sort().element());
  if (P.size() == 2 && Stem == "diff" && P[0].sort() == P[1].sort())
    return std::pair(diff(P[0], P[1]), P[0].sort().element());
  return std::nullopt;
}

/// AXDInterpolator declares the operations, under names that end in the sort of
/// the elements. Null for any other function.
static Term axdMeaning(const ScriptFunction &Function) {
  for (auto [Prefix, Stem] :
       {std::pair("diff", "diff"), {"length", "len"}, {"undefined", "undef"}}) {
    StringRef Suffix = Function.Name;
    auto Operation = cardOperation(Stem, Function);
    if (Suffix.consume_front(Prefix) && Operation &&
        lettersOf(Suffix) == lettersOf(Operation->second.str()))
      return Operation->first;
  }
  return {};
}

Error ScriptScope::declareFunction(SExpression Name,
                                   llvm::ArrayRef<SExpression> Domain,
                                   SExpression Result) {
  ScriptFunction Function{Name.text(), {}, {}, {}};
  for (SExpression Source : Domain) {
    Expected<Sort> Type = readSort(Source);
    if (!Type)
      return Type.takeError();
    Function.Parameters.push_back(fresh("x", *Type));
  }
  if (Error Failure = readSort(Result).moveInto(Function.Result))
    return Failure;
  // CARD's symbols need no declaration, but other tools' scripts have one.
  if (StringRef Stem = Name.text();
      Stem.consume_front("card.") && cardOperation(Stem, Function))
    return Error::success();
  Function.Body = axdMeaning(Function);
  return add(Name, std::move(Function));
}

Error ScriptScope::defineFunction(SExpression Name,
                                  llvm::ArrayRef<SExpression> Parameters,
                                  SExpression Result, SExpression Body) {
  ScriptFunction Function{Name.text(), {}, {}, {}};
  std::vector<ScriptFunction> Locals;
  for (SExpression Parameter : Parameters) {
    std::vector<SExpression> Parts = Parameter.items();
    if (Parts.size() != 2 || !Parts[0].isSymbol() || Parts[0].text().empty() ||
        isReservedFunction(Parts[0].text()))
      return Parameter.error("expected a parameter: (name sort)");
    if (find(Parts[0].text(), Locals) != find(Parts[0].text(), {}))
      return Parts[0].error("'" + Parts[0].text() + "' is bound twice");
    Expected<Sort> Type = readSort(Parts[1]);
    if (!Type)
      return Type.takeError();
    Function.Parameters.push_back(fresh("card.parameter", *Type));
    Locals.push_back({Parts[0].text(), {}, *Type, Function.Parameters.back()});
  }
  if (Error Failure = readSort(Result).moveInto(Function.Result))
    return Failure;
  if (Error Failure = readTerm(Body, Locals).moveInto(Function.Body))
    return Failure;
  if (Function.Body.isNum() && Function.Result.isReal())
    Function.Body = num(Function.Body.value(), Function.Result);
  if (Function.Body.sort() != Function.Result)
    return Body.error("the body has sort " + Function.Body.sort().str() +
                      ", not " + Function.Result.str());
  return add(Name, std::move(Function));
}

Error ScriptScope::defineName(SExpression Name, Term Value) {
  return add(Name, {Name.text(), {}, Value.sort(), Value});
}

// Terms

const ScriptFunction *
ScriptScope::find(StringRef Name, llvm::ArrayRef<ScriptFunction> Locals) const {
  for (const ScriptFunction &Local : Locals)
    if (Local.Name == Name)
      return &Local;
  auto Found = FunctionsByName.find(Name);
  return Found == FunctionsByName.end() ? nullptr : &Functions[Found->second];
}

/// Only what \p Source mentions, since Z3 starts afresh for each term. It takes
/// a defined function for a free one.
std::string
ScriptScope::declarationsFor(SExpression Source,
                             llvm::ArrayRef<ScriptFunction> Locals) const {
  std::string Text;
  for (const NamedSort &Named : Sorts)
    if (Named.Body.name() == Named.Name)
      Text += sortDeclaration(Named.Body);
  llvm::StringSet<> Declared;
  for (const Token &Word : Source.tokens()) {
    const ScriptFunction *Function = find(Word.Text, Locals);
    if (Word.Kind != Token::Symbol || !Function ||
        !Declared.insert(Word.Text).second)
      continue;
    Text += "(declare-fun |" + Word.Text + "| (";
    for (Term Parameter : Function->Parameters)
      Text += sortText(Parameter.sort()) + " ";
    Text += ") " + sortText(Function->Result) + ")";
  }
  return Text;
}

Term ScriptScope::expand(Term Parsed,
                         llvm::ArrayRef<ScriptFunction> Locals) const {
  // Parameters go first: a body may mention a global that one of them hides.
  TermMap Parameters;
  for (const ScriptFunction &Local : Locals)
    Parameters[var(Local.Name, Local.Result)] = Local.Body;
  return rewrite(substitute(Parsed, Parameters), [&](Term T) {
    const ScriptFunction *Function = find(T.name(), {});
    if (!Function || Function->Body.isNull())
      return T;
    return substitute(Function->Body, Function->Parameters, T.args());
  });
}

Expected<Term> ScriptScope::readTerm(SExpression Source,
                                     llvm::ArrayRef<ScriptFunction> Locals) {
  TermText Text(Source, NumeralsAreReal);
  if (Error Failure = Text.prepare([&](SExpression S) { return readSort(S); }))
    return Failure;
  Expected<Term> Parsed =
      Text.parse(declarationsFor(Source, Locals), ArraySorts);
  if (!Parsed)
    return Parsed;
  return expand(*Parsed, Locals);
}

Expected<Term> ScriptScope::readFormula(SExpression Source) {
  Expected<Term> Formula = readTerm(Source);
  if (!Formula)
    return Formula;
  if (std::string Reason = whyUnsupported(*Formula, /*TotalArrays=*/false);
      !Reason.empty())
    return Source.error(Reason);
  return Formula;
}

} // namespace cardinal
