// Prints a Program in the notation of the paper: rd, wr and |a|.

#include "cardinal/Program/Print.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {
namespace {

class ProgramPrinter {
public:
  ProgramPrinter(llvm::raw_ostream &OS, const Program &P) : OS(OS), P(P) {}

  void print() {
    countUses();
    OS << "property " << P.Spec.name() << ", entry " << P.Spec.Entry << "\n";
    for (auto [At, Point] : llvm::enumerate(P.CutPoints))
      printCutPoint(At, Point);
  }

private:
  enum Precedence : uint8_t { Disjunct, Conjunct, Relation, Sum, Factor, Atom };

  struct Text {
    std::string Letters;
    Precedence Binds = Atom;
  };

  void countUses() {
    TermSet Seen;
    auto Count = [&](Term Root) {
      ++Uses[Root];
      walk(Root, Seen, [&](Term T) {
        for (Term Argument : T.args())
          ++Uses[Argument];
      });
    };
    for (const CutPoint &Point : P.CutPoints) {
      for (const Check &Each : Point.Checks)
        llvm::for_each(std::array{Each.Path, Each.Holds}, Count);
      for (const Transition &Edge : Point.Out) {
        Count(Edge.Guard);
        llvm::for_each(Edge.Values, Count);
      }
    }
    for (const ProcedureCall &Call : P.Calls)
      llvm::for_each(Call.Arguments, Count);
  }

  /// A long term that is used again gets a name, on a line before its first
  /// use.
  std::string text(Term T, Precedence Context = Disjunct) {
    constexpr size_t LongestRepeated = 40, Longest = 400;
    auto Found = Texts.find(T);
    if (Found == Texts.end()) {
      Text New = compose(T);
      if (New.Letters.size() >
          (Uses.lookup(T) > 1 ? LongestRepeated : Longest)) {
        std::string Name = "$" + std::to_string(++Definitions);
        OS << "  let " << Name << " = " << New.Letters << "\n";
        New = {Name};
      }
      Found = Texts.try_emplace(T, std::move(New)).first;
    }
    const Text &Shown = Found->second;
    return Shown.Binds < Context ? "(" + Shown.Letters + ")" : Shown.Letters;
  }

  std::string joined(llvm::ArrayRef<Term> Parts, llvm::StringRef Separator,
                     Precedence Context) {
    std::vector<std::string> Each;
    for (Term Part : Parts)
      Each.push_back(text(Part, Context));
    return llvm::join(Each, Separator);
  }

  Text call(const std::string &Name, Term T) {
    return {Name + "(" + joined(T.args(), ", ", Disjunct) + ")"};
  }

  Text relation(Term Atom, llvm::StringRef Sign) {
    if (!Atom.arg(0).sort().isInt())
      return {joined(Atom.args(), Sign, Sum), Relation};
    Polynomial Difference = Polynomial::ofAtom(Atom);
    if (Atom.is(Op::Le) && Difference.constant() == 1 &&
        Difference.monomials().size() > 1) {
      Difference.add(num(-1), Integer(1));
      Sign = " < ";
    }
    auto [Left, Right] = Difference.sides();
    if (Difference.monomials().size() == 1) {
      bool IsNegative = Difference.monomials()[0].Coefficient < 0;
      Left = IsNegative ? -Atom.arg(1) : Atom.arg(0);
      Right = IsNegative ? -Atom.arg(0) : Atom.arg(1);
    }
    return {joined({Left, Right}, Sign, Sum), Relation};
  }

  Text polynomial(Term T) {
    auto [Plus, Minus] = Polynomial(T).sides();
    if (Minus == num(0))
      return T.is(Op::Add) ? Text{joined(T.args(), " + ", Sum), Sum}
                           : Text{joined(T.args(), " * ", Atom), Factor};
    std::string Letters = Plus == num(0) ? "-" : text(Plus, Sum) + " - ";
    return {Letters +
                joined(Minus.is(Op::Add) ? Minus.args() : Minus, " - ", Factor),
            Sum};
  }

  Text compose(Term T) {
    switch (T.op()) {
    case Op::Var:
      return {T.name().str()};
    case Op::Num:
      return {toString(T.value()), T.value() < 0 ? Sum : Atom};
    case Op::Not:
      if (T.arg(0).is(Op::Eq))
        return relation(T.arg(0), " != ");
      return {"not " + text(T.arg(0), Atom), Relation};
    case Op::And:
      return {joined(T.args(), " and ", Relation), Conjunct};
    case Op::Or:
      return {joined(T.args(), " or ", Relation), Disjunct};
    case Op::Eq:
      return relation(T, " = ");
    case Op::Le:
      return relation(T, " <= ");
    case Op::Add:
    case Op::Mul:
      return polynomial(T);
    case Op::Div:
    case Op::Mod:
      return {joined(T.args(), T.is(Op::Div) ? " div " : " mod ", Atom), Sum};
    case Op::Ite:
      return call("ite", T);
    case Op::BitAnd:
      return call("bitand", T);
    case Op::BitOr:
      return call("bitor", T);
    case Op::BitXor:
      return call("bitxor", T);
    case Op::Select:
      return call("rd", T);
    case Op::Store:
      return call("wr", T);
    case Op::Fill:
      return call("fill", T);
    default:
      return {T.str()};
    }
  }

  static llvm::StringRef originOf(const InputOrigin &Origin) {
    static constexpr const char *Names[] = {"input", "uninitialised",
                                            "argument", "arbitrary"};
    return Names[Origin.Kind];
  }

  void printVariable(const Variable &V) {
    std::string Line = (V.Input ? originOf(*V.Input) : "var").str() + " " +
                       text(V.Symbol) + ": ";
    for (unsigned I = V.Symbol.sort().dimensions(); I > 0; --I)
      Line += "array of ";
    if (V.Values)
      Line += toString(V.Values->Low) + ".." + toString(V.Values->High);
    else
      Line += V.Symbol.sort().isBool() ? "bool" : "int";
    std::string Row = text(V.Symbol);
    for (Term Length : V.Lengths) {
      if (Length.exists())
        Line += ", |" + Row + "| = " + text(Length);
      Row += "[_]";
    }
    OS << "  " << Line << "\n";
  }

  void printCheck(const Check &Each) {
    std::string Formula = Each.Path.isTrue() ? "" : text(Each.Path) + " => ";
    Formula += text(Each.Holds);
    OS << (P.covers(Each) ? "  check " : "  assume ") << nameOf(Each.Kind)
       << " at " << Each.Loc.str() << ": " << Formula << "  // " << Each.Message
       << "\n";
  }

  void printTransition(const Transition &Edge) {
    std::string Lines = "  goto L" + std::to_string(Edge.To);
    if (!Edge.Guard.isTrue())
      Lines += " when " + text(Edge.Guard);
    for (auto [Symbol, Value] :
         llvm::zip_equal(P.CutPoints[Edge.To].Variables, Edge.Values))
      Lines += "\n    " + Symbol.name().str() + "' = " + text(Value);
    OS << Lines << "\n";
  }

  /// What \p At is to the procedures: an entry, an exit or a return.
  void printRole(CutId At) {
    for (const Procedure &Each : P.Procedures) {
      if (Each.Entry == At)
        OS << "  entry of " << Each.Name
           << (Each.Exit ? "\n" : ", which never returns\n");
      if (Each.Exit == At)
        OS << "  exit of " << Each.Name << "\n";
    }
    for (const ProcedureCall &Call : P.Calls) {
      if (Call.Return != At)
        continue;
      std::string Arguments = joined(Call.Arguments, ", ", Disjunct);
      std::string Results = joined(Call.Results, ", ", Disjunct);
      OS << "  call " << P.Procedures[Call.Callee].Name << "(" << Arguments
         << ") returns (" << Results << ")\n";
    }
  }

  void printCutPoint(CutId At, const CutPoint &Point) {
    static constexpr const char *Kinds[] = {"entry", "loop", "join"};
    OS << "\nL" << At << ": " << Kinds[Point.Kind] << " at " << Point.Loc.str()
       << "\n";
    for (Term Symbol : llvm::concat<const Term>(Point.Variables, Point.Inputs))
      printVariable(*P.find(Symbol));
    printRole(At);
    std::vector<std::string> Names;
    for (const Binding &Each : Point.Scope) {
      std::string Value = text(Each.Value);
      Names.push_back(
          Each.Name + " = " +
          (Each.Base.empty() ? Value : "&" + Each.Base + "[" + Value + "]"));
    }
    if (!Names.empty())
      OS << "  scope " << llvm::join(Names, ", ") << "\n";
    for (const Hint &Each : Point.Hints) {
      OS << "  hint at " << Each.Loc.str() << ": ";
      OS.write_escaped(Each.Text) << "\n";
    }
    for (const Check &Each : Point.Checks)
      printCheck(Each);
    for (const Transition &Edge : Point.Out)
      printTransition(Edge);
  }

  llvm::raw_ostream &OS;
  const Program &P;
  llvm::DenseMap<Term, unsigned> Uses;
  llvm::DenseMap<Term, Text> Texts;
  unsigned Definitions = 0;
};

} // namespace

void printProgram(llvm::raw_ostream &OS, const Program &P) {
  ProgramPrinter(OS, P).print();
}

} // namespace cardinal
