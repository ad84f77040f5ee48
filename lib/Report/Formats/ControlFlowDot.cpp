// The cut points of a Program and its transitions, for Graphviz.

#include "../Findings/CPrinter.h"

#include "cardinal/Report/Report.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

/// Lines that are flush left. Graphviz reads entities in any label.
static std::string dotLabel(const std::vector<std::string> &Lines) {
  constexpr size_t MostLines = 16, MostBytes = 120;
  std::string Label;
  for (const std::string &Line : llvm::ArrayRef(Lines).take_front(MostLines)) {
    std::string Text = markupText(Line.substr(0, MostBytes));
    Label += inQuotes(Line.size() > MostBytes ? Text + "..." : Text).substr(1);
    Label.replace(Label.size() - 1, 1, "\\l");
  }
  if (Lines.size() > MostLines)
    Label += "and " + std::to_string(Lines.size() - MostLines) + " more\\l";
  return "label=\"" + Label + "\"";
}

static std::string nodeLabel(const Program &P, CutId At) {
  const CutPoint &Point = P.CutPoints[At];
  constexpr const char *Kinds[] = {"entry", "loop", "join"};
  std::vector<std::string> Lines{Kinds[Point.Kind]};
  if (!Point.Loc.File.empty())
    Lines[0] += " at " + Point.Loc.str();
  for (const Check &C : Point.Checks)
    if (P.covers(C))
      Lines.push_back("check, line " + std::to_string(C.Loc.Line) + ": " +
                      C.Message);
  return dotLabel(Lines);
}

/// The guard, and then what changes, all in terms of the values before.
static std::string edgeLabel(const Program &P, const Transition &Edge,
                             Names &Scope) {
  CPrinter Printer(Scope);
  auto Show = [&](Term T) {
    return Printer.print(expandReads(Scope.rename(T))).Text;
  };
  std::vector<std::string> Lines;
  if (!Edge.Guard.isTrue())
    Lines.push_back("if " + Show(Edge.Guard));
  for (auto [Symbol, Value] :
       llvm::zip(P.CutPoints[Edge.To].Variables, Edge.Values)) {
    const Variable *V = P.find(Symbol);
    if (Symbol != Value)
      Lines.push_back((V && !V->Name.empty()
                           ? V->Name
                           : Scope.glossary().variable(Symbol)) +
                      " := " + Show(Value));
  }
  return dotLabel(Lines);
}

Evidence renderControlFlowDot(const Report &R) {
  if (!R.Prog)
    return std::nullopt;
  const Program &P = *R.Prog;
  Proof NoFacts;
  Glossary Words(P, NoFacts);
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << "digraph control_flow {\n"
     << "  node [shape=box, fontname=monospace];\n"
     << "  edge [fontname=monospace, fontsize=11];\n";
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const CutPoint &Point = P.CutPoints[At];
    OS << "  n" << At << " [" << nodeLabel(P, At)
       << (Point.Kind == CutPoint::Loop ? ", style=rounded" : "") << "];\n";
    Names Scope(Words, P, At);
    for (const Transition &Edge : Point.Out)
      OS << "  n" << At << " -> n" << Edge.To << " ["
         << edgeLabel(P, Edge, Scope) << "];\n";
  }
  OS << "}\n";
  return Text;
}

} // namespace cardinal
