// Prints one node on each line:
//
//   %7 = add i32 %5, 1
//   check valid-deref %9 "..."  ; copy:valid-deref:5e1f09
//
// A slot is `$name.id`, an object `@name.id`, and a block `b` and its rank.

#include "cardinal/IR/Printer.h"

#include "Opcodes.h"
#include "cardinal/Source/CheckIds.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::frontend {

static std::string labelled(char Sigil, llvm::StringRef Name, unsigned Id) {
  std::string Text(1, Sigil);
  llvm::raw_string_ostream(Text).write_escaped(Name)
      << (Name.empty() ? "" : ".") << Id;
  return Text;
}

std::string labelOf(const Object &O) { return labelled('@', O.Name, O.Id); }

static std::string labelOf(const Slot &S) {
  return labelled('$', S.Name, S.Id);
}

static std::string labelOf(const Block &B) {
  return "b" + std::to_string(B.Rank);
}

static std::string typeName(Width Bits) {
  return Bits == Address ? "ptr"
         : Bits == Exact ? "int"
                         : "i" + std::to_string(Bits);
}

/// The kind of the check that \p N is, or that guards it.
static std::optional<CheckKind> checkOf(const Node &N) {
  if (N.is(Opcode::Check))
    return N.Failure;
  if (N.is(Opcode::Free))
    return CheckKind::ValidFree;
  if (N.is(Opcode::Access) || N.is(Opcode::UseStream) || N.is(Opcode::Close))
    return CheckKind::ValidDeref;
  return std::nullopt;
}

namespace {

class CodePrinter {
public:
  CodePrinter(llvm::raw_ostream &OS, const Code &C, Annotator Note)
      : OS(OS), C(C), Note(Note) {}

  void print();

private:
  std::string valueOf(const Node &N) const;
  std::string slotsOf(llvm::ArrayRef<Slot *> Slots) const;
  void printAttributes(const Node &N);
  void printNode(const Node &N);
  void printBlock(const Block &B);

  llvm::raw_ostream &OS;
  const Code &C;
  Annotator Note;
  llvm::DenseMap<const Node *, unsigned> Numbers;
  source::CheckIds Ids;
};

} // namespace

std::string CodePrinter::valueOf(const Node &N) const {
  if (N.isConst())
    return toString(N.Value);
  if (N.isFloating())
    return infoOf(N.Kind).Name.str();
  if (!C.owns(N))
    return N.Target ? labelOf(*N.Target) : "global." + std::to_string(N.Id);
  return "%" + std::to_string(Numbers.lookup(&N));
}

std::string CodePrinter::slotsOf(llvm::ArrayRef<Slot *> Slots) const {
  std::vector<std::string> Texts;
  for (const Slot *S : Slots)
    Texts.push_back(typeName(S->Bits) + " " + labelOf(*S));
  return "(" + llvm::join(Texts, ", ") + ")";
}

/// Those that come after the operands.
void CodePrinter::printAttributes(const Node &N) {
  if (N.is(Opcode::Advance))
    OS << " by " << toString(N.Value);
  else if (N.is(Opcode::Fits) || N.is(Opcode::Result))
    OS << " #" << toString(N.Value);
  else if (N.is(Opcode::Access))
    OS << (N.Writes ? " write" : " read");
  else if (N.is(Opcode::Assume))
    OS << " " << nameOf(N.Assumption);
  if (!N.Signed && !N.isPointer() && N.Bits > 1)
    OS << " unsigned";
  if (!N.Message.empty())
    (OS << " \"").write_escaped(N.Message) << '"';
}

void CodePrinter::printNode(const Node &N) {
  const OpcodeInfo &Info = infoOf(N.Kind);
  if (Info.Result == '-')
    OS << "  " << Info.Name;
  else
    OS << "  " << valueOf(N) << " = " << Info.Name << " " << typeName(N.Bits);
  if (N.is(Opcode::Check))
    OS << " " << nameOf(N.Failure);
  if (N.is(Opcode::Call))
    (OS << " ").write_escaped(N.Callee ? N.Callee->Name
                                       : N.Parent->Resumes->Name);
  if (N.Var)
    OS << " " << labelOf(*N.Var);
  if (N.Target)
    OS << " " << labelOf(*N.Target);
  for (auto [Position, Operand] : llvm::enumerate(N.Ops)) {
    OS << (Position == 0 ? " " : ", ") << valueOf(*Operand);
    if (N.is(Opcode::Phi))
      OS << " from " << labelOf(*N.Parent->Preds[Position]);
  }
  printAttributes(N);
  if (std::optional<CheckKind> Kind = checkOf(N); Kind && N.Place)
    (OS << "  ; ").write_escaped(Ids.idOf(*N.Place, *Kind));
  if (std::string Text = Note ? Note(N) : ""; !Text.empty())
    OS << "  ; " << Text;
  OS << "\n";
}

void CodePrinter::printBlock(const Block &B) {
  OS << labelOf(B) << ":";
  if (B.Enters || B.Leaves)
    (OS << (B.Enters ? " entry of " : " exit of "))
        .write_escaped((B.Enters ? B.Enters : B.Leaves)->Name);
  else if (B.isLoopHead())
    OS << " loop";
  OS << "\n";
  for (const Node *N : llvm::concat<Node *const>(B.Phis, B.Nodes))
    printNode(*N);
  if (B.Condition)
    OS << "  branch " << valueOf(*B.Condition) << ", " << labelOf(*B.Succs[0])
       << ", " << labelOf(*B.Succs[1]) << "\n";
  else if (!B.Succs.empty())
    OS << "  jump " << labelOf(*B.Succs[0]) << "\n";
  else
    OS << (&B == C.Return || B.Leaves ? "  return\n" : "  stop\n");
}

void CodePrinter::print() {
  C.forEachNode([&](const Node &N) {
    if (infoOf(N.Kind).Result != '-')
      Numbers.try_emplace(&N, Numbers.size());
  });
  (OS << "function ").write_escaped(C.Name)
      << slotsOf(C.Parameters) << " -> " << slotsOf(C.Results) << "\n";
  for (const Block *B : C.Order)
    printBlock(*B);
  OS << "\n";
}

void printCode(llvm::raw_ostream &OS, const Code &C, Annotator Note) {
  CodePrinter(OS, C, Note).print();
}

} // namespace cardinal::frontend
