// Edges agree at both ends, nodes have the types of their opcodes, definitions
// dominate their uses, and calls fit their functions.

#include "cardinal/IR/Verifier.h"

#include "Opcodes.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

static bool hasType(Width Bits, char Letter, const Node &Of) {
  switch (Letter) {
  case 'p':
    return Bits == Address;
  case 'x':
  case '-':
    return Bits == Exact;
  case 'b':
    return Bits == 1;
  case 'i':
    return Bits != Address;
  case 's':
    return Bits == Of.Bits;
  case '=':
    return Bits == Of.Ops[0]->Bits;
  case 'v':
    return Of.Var && Bits == Of.Var->Bits;
  default:
    return true;
  }
}

static bool fitsOpcode(const Node &N) {
  const OpcodeInfo &Info = infoOf(N.Kind);
  llvm::StringRef Letters = Info.Operands;
  bool Repeats = Letters.consume_back("*");
  bool MayLackOne = Repeats || Letters.consume_back("?");
  if (N.Ops.size() + MayLackOne < Letters.size() ||
      (!Repeats && N.Ops.size() > Letters.size()))
    return false;
  for (auto [Position, Operand] : llvm::enumerate(N.Ops))
    if (infoOf(Operand->Kind).Result == '-' ||
        !hasType(Operand->Bits, Letters[std::min(Position, Letters.size() - 1)],
                 N))
      return false;
  return hasType(N.Bits, Info.Result, N);
}

static bool belongsTo(const Node &N, CodeForm Form) {
  if (N.is(Opcode::Get) || N.is(Opcode::Set))
    return Form < CodeForm::Ssa;
  if (N.is(Opcode::Copy) || N.is(Opcode::Fill) || N.is(Opcode::Compare))
    return Form < CodeForm::Expanded;
  if (N.is(Opcode::Call))
    return Form == CodeForm::Imported ? N.Callee != nullptr
                                      : !N.Callee && N.Parent->Resumes;
  return !N.isFloating();
}

static bool fitsCallee(const Node &Call) {
  return llvm::all_of_zip(Call.Ops, Call.Callee->Parameters,
                          [](const Node *Argument, const Slot *Parameter) {
                            return Argument->Bits == Parameter->Bits;
                          });
}

namespace {

class CodeVerifier {
public:
  CodeVerifier(const Code &C, CodeForm Form)
      : C(C), Form(Form), Defined(C.Nodes.size()) {}

  llvm::Error run();

private:
  void require(bool Holds, const llvm::Twine &Rule);
  bool isAvailable(const Node &Value, const Block &At) const;
  void verifyEdges(const Block &B);
  void verifyNode(const Node &N, const Block &B);

  const Code &C;
  CodeForm Form;
  /// The nodes that have been met, in reverse postorder.
  std::vector<bool> Defined;
  std::string Fault;
};

} // namespace

void CodeVerifier::require(bool Holds, const llvm::Twine &Rule) {
  if (!Holds && Fault.empty())
    Fault = Rule.str();
}

bool CodeVerifier::isAvailable(const Node &Value, const Block &At) const {
  if (Value.isFloating())
    return true;
  if (!C.owns(Value))
    return Form == CodeForm::Imported && Value.Parent->Id == 0;
  return Defined[Value.Id] && Value.Parent->dominates(At);
}

void CodeVerifier::verifyEdges(const Block &B) {
  require(B.Succs.size() <= 2 && (B.Succs.size() == 2) == bool(B.Condition),
          "a block has a condition just if it has two successors");
  require(!B.Condition ||
              (B.Condition->Bits == 1 && isAvailable(*B.Condition, B)),
          "a condition is one bit, and is defined before its branch");
  for (const Block *Succ : B.Succs)
    require(llvm::count(Succ->Preds, &B) == 1,
            "a block is once among the predecessors of its successor");
  for (auto [Position, Pred] : llvm::enumerate(B.Preds)) {
    require(llvm::is_contained(Pred->Succs, &B),
            "a block is among the successors of its predecessor");
    for (const Node *Phi : B.Phis)
      require(Phi->Ops.size() == B.Preds.size() &&
                  isAvailable(*Phi->Ops[Position], *Pred),
              "a phi has a value from each predecessor");
  }
  require(!B.Leaves || B.Succs.empty(),
          "no edge leaves the exit of a subroutine");
  require(!B.Resumes ||
              (B.Preds.size() == 1 && B.Preds[0]->Succs[0] == B.Resumes->Entry),
          "a call branches to its subroutine and to its return");
}

void CodeVerifier::verifyNode(const Node &N, const Block &B) {
  llvm::StringRef Name = infoOf(N.Kind).Name;
  require(C.owns(N) && N.Parent == &B && !N.Forward && !Defined[N.Id],
          "'" + Name + "' stands once, in its own block");
  if (!Fault.empty())
    return;
  require(belongsTo(N, Form), "'" + Name + "' does not belong in this form");
  require(fitsOpcode(N), "'" + Name + "' has the wrong types");
  require(!N.Callee || fitsCallee(N),
          "a call fits the parameters of its function");
  require(N.Place || N.is(Opcode::Phi) || Form == CodeForm::Imported,
          "'" + Name + "' has a place");
  for (const Node *Operand : N.Ops)
    require(N.is(Opcode::Phi) || isAvailable(*Operand, B),
            "an operand of '" + Name + "' is defined before it");
  Defined[N.Id] = true;
}

llvm::Error CodeVerifier::run() {
  for (const Block *B : C.Order)
    for (const Node *N : llvm::concat<Node *const>(B->Phis, B->Nodes))
      verifyNode(*N, *B);
  for (const Block *B : C.Order)
    verifyEdges(*B);
  if (Fault.empty())
    return llvm::Error::success();
  return llvm::createStringError("'" + C.Name + "' breaks a rule: " + Fault);
}

llvm::Error verifyCode(const Code &C, CodeForm Form) {
  return CodeVerifier(C, Form).run();
}

} // namespace cardinal::frontend
