// Quantifier-free terms as C expressions that a person would write.

#include "CPrinter.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using llvm::ArrayRef;
using llvm::StringRef;

namespace cardinal {

static bool isArithmeticAtom(Term T) {
  return (T.is(Op::Le) || T.is(Op::Eq)) && T.arg(0).sort().isInt();
}

/// The terms that a literal compares.
static Terms basesOf(Term Literal) {
  Term Atom = Literal.is(Op::Not) ? Literal.arg(0) : Literal;
  Terms Bases;
  if (isArithmeticAtom(Atom)) {
    Polynomial Difference = Polynomial::ofAtom(Atom);
    for (const Polynomial::Monomial &M : Difference.monomials())
      Bases.push_back(M.Base);
  }
  return Bases;
}

std::optional<Bound> boundOn(Term X, Term Atom) {
  if (!Atom.is(Op::Le) || !isArithmeticAtom(Atom))
    return std::nullopt;
  Polynomial Difference = Polynomial::ofAtom(Atom);
  Integer Slope = Difference.coefficient(X);
  if (abs(Slope) != 1)
    return std::nullopt;
  Term Limit = X - num(Slope) * Difference.term();
  if (contains(Limit, X))
    return std::nullopt;
  return Bound{Slope > 0, Limit};
}

/// How likely it is that a formula is about \p Base, rather than just using it.
unsigned CPrinter::interest(Term Base) const {
  if (Base.is(Op::Diff))
    return 8;
  const Spelling *Name =
      Scope.find(Base.is(Op::Select) ? cellOf(Base).Array : Base);
  if (Name && Name->IsQuantified)
    return 4;
  unsigned Standing = !Name ? 0 : Name->Changes ? 2 : Name->InScope ? 1 : 0;
  if (Base.is(Op::Select))
    return 5 + Standing;
  return Base.isVar() ? 1 + Standing : Base.is(Op::Mod) ? 2 : 0;
}

/// How likely it is that \p Formula is the conclusion of its clause.
unsigned CPrinter::weight(Term Formula) const {
  unsigned Most = 0;
  bool HasCell = anySubterm(Formula, [](Term T) { return T.is(Op::Select); });
  for (Term Atom : collect(Formula, isArithmeticAtom))
    for (Term Base : basesOf(Atom))
      Most = std::max(Most, interest(Base));
  unsigned Shape = Formula.is(Op::Not) ? 0 : Formula.is(Op::Le) ? 1 : 2;
  return (HasCell ? 100 : 0) + 10 * Shape + Most;
}

Phrase CPrinter::print(Term T) {
  // Shared subterms are written out each time, which could take for ever.
  constexpr size_t Longest = 2000;
  if (auto Found = Done.find(T); Found != Done.end())
    return Found->second;
  Phrase Result = compose(T);
  if (Result.Text.size() > Longest)
    Result = {"(...)"};
  return Done[T] = Result;
}

Phrase CPrinter::compose(Term T) {
  using enum Precedence;
  switch (T.op()) {
  case Op::True:
    return {"true"};
  case Op::False:
    return {"false"};
  case Op::Num:
    return {toString(T.value()), T.value() < 0 ? Unary : Primary};
  case Op::Var:
    return variable(T);
  case Op::Apply:
    return call(Scope.glossary().function(T.name()), T.args());
  case Op::Not:
    if (isArithmeticAtom(T.arg(0)))
      return comparison(T.arg(0), /*Negated=*/true);
    return {"!" + print(T.arg(0)).at(Unary), Unary};
  case Op::And:
    return conjunction(T.args());
  case Op::Or:
    return disjunction(T.args());
  case Op::Eq:
  case Op::Le:
    if (isArithmeticAtom(T))
      return comparison(T, /*Negated=*/false);
    return join(T.args(), T.is(Op::Eq) ? "==" : "<=", Comparison, Sum);
  case Op::Ite: {
    std::string Condition = print(T.arg(0)).at(Or);
    return {Condition + " ? " + join(T.args().drop_front(), ":", Or, Or).Text,
            Conditional};
  }
  case Op::Add:
  case Op::Mul:
    return polynomial(T);
  case Op::Div:
  case Op::Mod:
    Scope.glossary().explain(
        "x % y is never negative here, and x / y rounds to "
        "match; C differs for a negative x");
    return join(T.args(), T.is(Op::Div) ? "/" : "%", Product, Unary);
  case Op::BitAnd:
    return join(T.args(), "&", Bitwise, Unary);
  case Op::BitOr:
    return join(T.args(), "|", Bitwise, Unary);
  case Op::BitXor:
    return join(T.args(), "^", Bitwise, Unary);
  case Op::Select:
    return cell(T);
  case Op::Store:
    Scope.glossary().explain("update(a, i, v) is a with v in cell i");
    return call("update", T.args());
  case Op::Fill:
    Scope.glossary().explain("filled(v) is an array with v in every cell");
    return call("filled", T.args());
  case Op::Len:
    return call("length", T.args());
  case Op::Diff:
    Scope.glossary().explain("diff(a, b) is the last index at which the arrays "
                             "a and b differ, or 0 if there is none");
    return call("diff", T.args());
  default:
    return {T.str()};
  }
}

Phrase CPrinter::join(ArrayRef<Term> Parts, StringRef Operator,
                      Precedence Level, Precedence Operands) {
  if (Parts.size() == 1)
    return print(Parts[0]);
  std::vector<std::string> Texts;
  for (Term Part : Parts)
    Texts.push_back(print(Part).at(Operands));
  if (Operator == "||")
    llvm::sort(Texts);
  return {llvm::join(Texts, " " + Operator.str() + " "), Level};
}

Phrase CPrinter::call(const std::string &Function, ArrayRef<Term> Args) {
  std::vector<std::string> Texts;
  for (Term Arg : Args)
    Texts.push_back(print(Arg).Text);
  return {Function + "(" + llvm::join(Texts, ", ") + ")"};
}

/// `a[].x` is the array `a`, as far as a pointer into it is concerned.
static StringRef objectOf(StringRef Name) {
  return Name.take_front(Name.find('['));
}

Phrase CPrinter::variable(Term Symbol) {
  const Spelling &Name = Scope.of(Symbol);
  if (!Name.Base.empty())
    return {Name.Text + " - " + objectOf(Name.Base).str(), Precedence::Sum};
  StringRef Text = Name.Text;
  while (Text.consume_back("[]"))
    ;
  return {Text.str()};
}

Phrase CPrinter::cell(Term Read) {
  Cell Place = cellOf(Read);
  std::string Text = Place.Array.isVar()
                         ? Scope.of(Place.Array).Text
                         : print(Place.Array).at(Precedence::Primary);
  std::string Result;
  StringRef Rest = Text;
  for (Term Index : Place.Indexes) {
    auto [Before, After] = Rest.split("[]");
    Result += Before.str() + "[" + print(Index).Text + "]";
    Rest = After;
  }
  return {Result + Rest.str()};
}

Phrase CPrinter::monomial(Term Base, const Integer &Magnitude) {
  Terms Factors;
  if (Magnitude != 1)
    Factors.push_back(num(Magnitude));
  llvm::append_range(Factors, Polynomial::Monomial{Base, Magnitude}.factors());
  return join(Factors, "*", Precedence::Product, Precedence::Unary);
}

Phrase CPrinter::polynomial(Term T) {
  Polynomial Sum(T);
  std::vector<Polynomial::Monomial> Ordered = Sum.monomials();
  auto Key = [&](const Polynomial::Monomial &M) {
    return std::tuple(M.Coefficient < 0, -int(M.factors().size()),
                      -int(interest(M.Base)), M.Base.id());
  };
  llvm::sort(Ordered,
             [&](const auto &A, const auto &B) { return Key(A) < Key(B); });
  std::vector<std::pair<bool, Phrase>> Summands;
  for (const Polynomial::Monomial &M : Ordered)
    Summands.emplace_back(M.Coefficient < 0,
                          monomial(M.Base, abs(M.Coefficient)));
  if (Sum.constant() != 0) {
    bool Leads = Sum.constant() > 0 && Summands[0].first;
    Summands.emplace(Leads ? Summands.begin() : Summands.end(),
                     Sum.constant() < 0, Phrase{toString(abs(Sum.constant()))});
  }

  const auto &[IsNegative, First] = Summands[0];
  if (Summands.size() == 1 && !IsNegative)
    return First;
  // The sign may go on a coefficient, but not on a dividend.
  bool Scaled = Ordered[0].Coefficient < -1;
  std::string Text = !IsNegative ? First.at(Precedence::Sum)
                                 : "-" + First.at(Scaled ? Precedence::Product
                                                         : Precedence::Unary);
  for (const auto &[Subtract, Summand] : llvm::drop_begin(Summands))
    Text += (Subtract ? " - " : " + ") + Summand.at(Precedence::Product);
  return {Text, Precedence::Sum};
}

std::string CPrinter::upperLimit(Term Limit) {
  // `< 100000` and `< n` read better than `<= 99999` and `<= n - 1`.
  Integer Constant = Polynomial(Limit).constant();
  bool Strict =
      Limit.isNum() ? Constant == -1 || (Constant + 1) % 10 == 0 : Constant < 0;
  return (Strict ? "< " : "<= ") +
         print(Strict ? Limit + 1 : Limit).at(Precedence::Sum);
}

/// Left + Gap <= Right, with Right written first if \p Mirror.
Phrase CPrinter::inequality(Term Left, Term Right, const Integer &Gap,
                            bool Mirror) {
  using enum Precedence;
  if (!Mirror)
    return {print(Left).at(Sum) + " " + upperLimit(Right - num(Gap)),
            Comparison};
  std::string Text = print(Right).at(Sum) + (Gap == 1 ? " > " : " >= ");
  return {Text + print(Gap == 1 ? Left : Left + num(Gap)).at(Sum), Comparison};
}

Phrase CPrinter::comparison(Term Atom, bool Negated) {
  Polynomial Difference = Polynomial::ofAtom(Atom);
  Terms Bases = basesOf(Atom);
  // Of equals, the later variable is more likely to be defined by the others.
  Term Subject =
      *std::max_element(Bases.rbegin(), Bases.rend(), [&](Term A, Term B) {
        return interest(A) < interest(B);
      });
  Integer Slope = Difference.coefficient(Subject);
  const Integer &Gap = Difference.constant();
  auto [Left, Right] = Polynomial(Difference.term() - num(Gap)).sides();
  if (Atom.is(Op::Le))
    return inequality(Left, Right, Gap, /*Mirror=*/Slope < 0);

  Right = Right - num(Gap);
  if (Slope < 0) {
    Term Other = Left + num(Gap);
    Left = Right + num(Gap);
    Right = Other;
  }
  if (Subject.is(Op::Select) && !Right.isNum()) {
    Term Alone = num(abs(Slope)) * Subject;
    Right = Right - (Left - Alone);
    Left = Alone;
  }
  return join({Left, Right}, Negated ? "!=" : "==", Precedence::Comparison,
              Precedence::Sum);
}

/// Removes a lower and an upper bound on \p Subject from \p Parts.
std::optional<std::string> CPrinter::takeChain(Term Subject, Terms &Parts) {
  struct Side {
    Term Atom, Limit;
  } Low, High;
  for (Term Atom : Parts)
    if (std::optional<Bound> Found = boundOn(Subject, Atom)) {
      Side &Best = Found->IsUpper ? High : Low;
      if (Best.Atom.isNull() || sizeOf(Found->Limit) < sizeOf(Best.Limit))
        Best = {Atom, Found->Limit};
    }
  if (Low.Atom.isNull() || High.Atom.isNull())
    return std::nullopt;
  llvm::erase_if(Parts,
                 [&](Term T) { return T == Low.Atom || T == High.Atom; });
  if (Low.Limit == High.Limit)
    return print(eq(Subject, Low.Limit)).Text;
  bool Strict = !Low.Limit.isNum() && Polynomial(Low.Limit).constant() > 0;
  std::string Text =
      print(Strict ? Low.Limit - 1 : Low.Limit).at(Precedence::Sum);
  Text += (Strict ? " < " : " <= ") + print(Subject).at(Precedence::Sum);
  return Text + " " + upperLimit(High.Limit);
}

Phrase CPrinter::conjunction(Terms Parts) {
  if (Parts.size() == 1)
    return print(Parts[0]);
  Terms Subjects;
  for (Term Part : Parts)
    for (Term Base : basesOf(Part))
      if (!llvm::is_contained(Subjects, Base))
        Subjects.push_back(Base);
  llvm::sort(Subjects, [&](Term A, Term B) {
    return std::pair(interest(A), B.id()) > std::pair(interest(B), A.id());
  });

  std::vector<std::string> Texts;
  for (Term Subject : Subjects)
    if (std::optional<std::string> Chain = takeChain(Subject, Parts))
      Texts.push_back(*Chain);
  for (Term Part : Parts)
    Texts.push_back(print(Part).at(Precedence::And));
  return {llvm::join(Texts, " && "), Precedence::And};
}

Phrase CPrinter::disjunction(const Terms &Parts) {
  unsigned Most = 0;
  for (Term Part : Parts)
    Most = std::max(Most, weight(Part));
  Terms Conditions, Claims;
  for (Term Part : Parts) {
    if (weight(Part) < Most && !Part.is(Op::And))
      Conditions.push_back(!Part);
    else
      Claims.push_back(Part);
  }
  if (Claims.empty())
    return {"false"};
  // Compilers ask for parentheses around && inside ||, and so do readers.
  if (Conditions.empty())
    return join(Claims, "||", Precedence::Or, Precedence::Bitwise);
  std::string Text = conjunction(Conditions).at(Precedence::Or) + " ==> ";
  Phrase Claim = join(Claims, "||", Precedence::Or, Precedence::Bitwise);
  return {Text + Claim.at(Precedence::Or), Precedence::Implication};
}

} // namespace cardinal
