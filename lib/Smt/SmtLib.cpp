// Prints terms and declarations in SMT-LIB.

#include "cardinal/Smt/SmtLib.h"

#include "Z3Bridge.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

static bool isReserved(llvm::StringRef Name) {
  static const llvm::StringSet<> Words{
      "!",    "_",     "as",   "exists", "forall", "let",      "match", "par",
      "true", "false", "not",  "and",    "or",     "xor",      "=>",    "=",
      "ite",  "+",     "-",    "*",      "/",      "distinct", "div",   "mod",
      "abs",  "<",     "<=",   ">",      ">=",     "select",   "store", "const",
      "Int",  "Bool",  "Real", "Array",  "lambda"};
  return Words.contains(Name);
}

std::string smtSymbol(llvm::StringRef Name) {
  std::string Text;
  bool Simple = !Name.empty() && !llvm::isDigit(Name[0]);
  for (char C : Name) {
    // Solvers keep symbols that start with `@` or `.` for themselves.
    bool Taken = Text.empty() && (isReserved(Name) || C == '@' || C == '.');
    if (Taken || C == '|' || C == '\\' || C == '%' || !llvm::isPrint(C)) {
      Text += "%" + llvm::toHex(llvm::StringRef(&C, 1));
      continue;
    }
    Text += C;
    Simple &=
        llvm::isAlnum(C) || llvm::StringRef("~!@$^&*_+=<>.?/").contains(C);
  }
  return Simple ? Text : "|" + Text + "|";
}

namespace {

/// An operation as it is printed, which may differ from how it is stored.
struct Shape {
  std::string Head;
  Terms Args;
};

class LetPrinter {
public:
  explicit LetPrinter(llvm::raw_ostream &OS) : OS(OS) {}

  void printShared(Term Root);
  void print(Term T);

private:
  size_t countUses(Term T, Terms &Order);

  llvm::raw_ostream &OS;
  llvm::DenseMap<Term, unsigned> Uses;
  llvm::DenseMap<Term, size_t> Weights;
  llvm::DenseMap<Term, std::string> Names;
};

} // namespace

static Shape shapeOfComparison(Term T) {
  if (!T.arg(0).sort().isInt())
    return {T.is(Op::Eq) ? "=" : "<=", T.args()};
  Polynomial Difference = Polynomial::ofAtom(T);
  bool Strict = T.is(Op::Le) && Difference.constant() == 1;
  if (Strict)
    Difference.add(num(1), Integer(-1));
  auto [Left, Right] = Difference.sides();
  if (T.is(Op::Eq))
    return {"=", Left.isNum() ? Terms{Right, Left} : Terms{Left, Right}};
  return {Strict ? "<" : "<=", {Left, Right}};
}

static Shape shapeOfSum(Term T) {
  if (T.sort().isInt()) {
    auto [Plus, Minus] = Polynomial(T).sides();
    if (Plus == num(0))
      return {"-", {Minus}};
    if (Minus != num(0))
      return {"-", {Plus, Minus}};
  }
  return {T.is(Op::Add) ? "+" : "*", T.args()};
}

static std::string qualified(llvm::StringRef Name, Sort Type) {
  return "(as " + Name.str() + " " + Type.str() + ")";
}

static Shape shapeOf(Term T) {
  static const llvm::SmallDenseMap<unsigned, const char *, 32> Heads{
      {unsigned(Op::True), "true"},     {unsigned(Op::False), "false"},
      {unsigned(Op::Not), "not"},       {unsigned(Op::And), "and"},
      {unsigned(Op::Or), "or"},         {unsigned(Op::Lt), "<"},
      {unsigned(Op::Ite), "ite"},       {unsigned(Op::Div), "div"},
      {unsigned(Op::Mod), "mod"},       {unsigned(Op::RealDiv), "/"},
      {unsigned(Op::Select), "select"}, {unsigned(Op::Store), "store"},
      {unsigned(Op::Forall), "forall"}};
  if (const char *Head = Heads.lookup(unsigned(T.op())))
    return {Head, T.args()};
  llvm::StringRef Function = functionNameOf(T.op());
  switch (T.op()) {
  case Op::Num:
    if (T.value() < 0)
      return {"-", {num(-T.value(), T.sort())}};
    return {toString(T.value()) + (T.sort().isReal() ? ".0" : ""), {}};
  case Op::Var:
  case Op::Apply:
    return {smtSymbol(T.name()), T.args()};
  case Op::Eq:
  case Op::Le:
    return shapeOfComparison(T);
  case Op::Add:
  case Op::Mul:
    return shapeOfSum(T);
  case Op::Fill:
    return {qualified("const", T.sort()), T.args()};
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    return {Function.str(),
            {bitwise(T.op(), T.args().drop_back()), T.args().back()}};
  case Op::Const:
  case Op::Undef:
  case Op::El: {
    // Their arguments do not tell their sort; integers are the default.
    bool Plain = T.sort() == Sort::intArray(T.args().size());
    return {Plain ? Function.str() : qualified(Function, T.sort()), T.args()};
  }
  default:
    return {Function.str(), T.args()};
  }
}

/// Returns the size of \p T when printed in full, up to a cap.
size_t LetPrinter::countUses(Term T, Terms &Order) {
  if (Uses[T]++ > 0)
    return Weights[T];
  size_t Weight = 1;
  // A binding must not leave the scope of its variables.
  if (!T.is(Op::Forall))
    for (Term Arg : shapeOf(T).Args)
      Weight += countUses(Arg, Order);
  Order.push_back(T);
  return Weights[T] = std::min<size_t>(Weight, 1000);
}

void LetPrinter::printShared(Term Root) {
  Terms Order;
  countUses(Root, Order);
  llvm::StringSet<> Taken;
  for (Term T : collect(Root, [](Term T) { return !T.name().empty(); }))
    Taken.insert(T.name());
  unsigned Last = 0;
  for (Term T : Order) {
    if (Uses[T] < 2 || (Weights[T] < 8 && !T.is(Op::Diff)))
      continue;
    std::string Name;
    do
      Name = (T.is(Op::Diff) ? "?d" : "?t") + std::to_string(++Last);
    while (Taken.contains(Name));
    OS << "(let ((" << Name << ' ';
    print(T);
    OS << ")) ";
    Names[T] = Name;
  }
  print(Root);
  OS << std::string(Names.size(), ')');
}

void LetPrinter::print(Term T) {
  if (auto Named = Names.find(T); Named != Names.end()) {
    OS << Named->second;
    return;
  }
  if (T.is(Op::Forall)) {
    OS << "(forall (";
    llvm::ListSeparator Space(" ");
    for (Term Bound : T.args().drop_back())
      OS << Space << '(' << Bound << ' ' << Bound.sort().str() << ')';
    OS << ") ";
    printSmtLib(OS, T.args().back());
    OS << ')';
    return;
  }
  Shape Parts = shapeOf(T);
  if (Parts.Args.empty()) {
    OS << Parts.Head;
    return;
  }
  OS << '(' << Parts.Head;
  for (Term Arg : Parts.Args) {
    OS << ' ';
    print(Arg);
  }
  OS << ')';
}

void printSmtLib(llvm::raw_ostream &OS, Term T) {
  LetPrinter(OS).printShared(T);
}

llvm::raw_ostream &operator<<(llvm::raw_ostream &OS, Term T) {
  if (T.isNull())
    return OS << "<null>";
  LetPrinter(OS).print(T);
  return OS;
}

std::string Term::str() const {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << *this;
  return Text;
}

void printDeclarations(llvm::raw_ostream &OS, llvm::ArrayRef<Term> Roots) {
  llvm::StringSet<> Printed;
  auto Declare = [&](const std::string &Line) {
    if (Printed.insert(Line).second)
      OS << Line << '\n';
  };
  for (Term T : collect(Roots, [](Term) { return true; })) {
    for (std::vector<Sort> Work{T.sort()}; !Work.empty();) {
      Sort Next = Work.back();
      Work.pop_back();
      if (Next.isArray())
        Work.insert(Work.end(), {Next.index(), Next.element()});
      else if (Next.kind() == Sort::Uninterpreted)
        Declare("(declare-sort " + Next.str() + " 0)");
    }
    if (T.name().empty() && !functionNameOf(T.op()).starts_with("bit."))
      continue;
    Shape Parts = shapeOf(T);
    std::vector<std::string> Domain;
    for (Term Arg : Parts.Args)
      Domain.push_back(Arg.sort().str());
    Declare("(declare-fun " + Parts.Head + " (" + llvm::join(Domain, " ") +
            ") " + T.sort().str() + ")");
  }
}

} // namespace cardinal
