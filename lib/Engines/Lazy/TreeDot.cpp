// The unwinding tree as Graphviz text.

#include "Labelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::lazy {

/// \p Text as left-justified lines inside a quoted Graphviz string.
static void writeLabelLine(llvm::raw_ostream &OS, const std::string &Text) {
  constexpr size_t Width = 72;
  size_t Column = 0;
  for (char C : llvm::json::isUTF8(Text) ? Text : llvm::json::fixUTF8(Text)) {
    if (C == ' ' && Column > Width) {
      OS << "\\l   ";
      Column = 0;
    }
    ++Column;
    if (C == '"' || C == '\\')
      OS << '\\' << C;
    else if (C == '&') // Graphviz reads HTML entities in any label.
      OS << "&amp;";
    else
      OS << (llvm::isASCII(C) && !llvm::isPrint(C) ? '?' : C);
  }
  OS << "\\l";
}

static std::string titleOf(const CutPoint &Cut) {
  if (Cut.Kind == CutPoint::Entry)
    return "entry";
  return (Cut.Kind == CutPoint::Loop ? "loop at " : "join at ") + Cut.Loc.str();
}

/// Its size as text can be exponential in the number of its subterms.
static std::string clauseText(Term Clause) {
  constexpr size_t MostShown = 400;
  size_t Seen = 0;
  for (Terms Pending{Clause}; !Pending.empty(); ++Seen) {
    if (Seen == MostShown)
      return "(a large formula)";
    Term Next = Pending.back();
    Pending.pop_back();
    llvm::append_range(Pending, Next.args());
  }
  return Clause.str();
}

std::string treeAsDot(const Program &P, const Tree &Nodes,
                      const Labelling &Labels, const Covering &Covers) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << "digraph unwinding {\n  node [shape=box, fontname=monospace];\n";
  for (NodeId Id : Nodes.subtree(0)) {
    OS << "  n" << Id << " [label=\"";
    writeLabelLine(OS, titleOf(P.CutPoints[Nodes[Id].At]));
    for (Term Clause : Labels.of(Id))
      writeLabelLine(OS, clauseText(Clause));
    OS << (Nodes.isExpanded(Id) ? "\"];\n" : "\", color=gray];\n");
    if (Id != 0)
      OS << "  n" << Nodes[Id].Parent << " -> n" << Id << ";\n";
    if (std::optional<NodeId> Cover = Covers.coverOf(Id))
      OS << "  n" << Id << " -> n" << *Cover
         << " [style=dashed, constraint=false, label=\"covered\"];\n";
  }
  OS << "}\n";
  return Text;
}

} // namespace cardinal::lazy
