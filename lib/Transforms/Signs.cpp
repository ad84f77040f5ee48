// Chooses the signed or the unsigned reading for each variable: as declared,
// or else by a vote among the values that flow into each other.

#include "cardinal/Memory/Memory.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/ADT/IntEqClasses.h"

namespace cardinal::frontend {

/// Positive for signed, on the operands of \p N.
static int voteOfUse(const Node &N) {
  switch (N.Kind) {
  case Opcode::SExt:
  case Opcode::SLt:
  case Opcode::SDiv:
  case Opcode::SRem:
  case Opcode::AShr:
    return 2;
  case Opcode::ZExt:
  case Opcode::ULt:
  case Opcode::UDiv:
  case Opcode::URem:
  case Opcode::LShr:
    return -2;
  case Opcode::Add:
  case Opcode::Sub:
  case Opcode::Mul:
    // Narrower types are promoted first, so their arithmetic says nothing.
    return N.Bits >= 32 ? -1 : 0;
  default:
    return 0;
  }
}

static bool passesBitsOn(const Node &N) {
  return N.is(Opcode::Phi) || N.is(Opcode::Select) ||
         (N.Kind >= Opcode::Add && N.Kind <= Opcode::Xor);
}

static int voteOfDeclaration(Sign Declared) {
  constexpr int Weight = 1000;
  return Declared == Sign::Unknown  ? 0
         : Declared == Sign::Signed ? Weight
                                    : -Weight;
}

static bool signedBy(Sign Declared, int64_t Votes) {
  return Declared == Sign::Unknown ? Votes >= 0 : Declared == Sign::Signed;
}

void chooseSigns(Code &C, Memory &Mem) {
  // The nodes are numbered first, then the columns of each object.
  std::vector<unsigned> FirstColumn;
  unsigned Count = C.Nodes.size();
  for (const Object &O : C.Objects)
    FirstColumn.push_back(
        std::exchange(Count, Count + Mem.layoutOf(O.Id).Columns.size()));

  llvm::IntEqClasses Classes(Count);
  C.forEachNode([&](const Node &N) {
    for (const Node *Operand : N.Ops)
      if (passesBitsOn(N) && Operand->Bits == N.Bits && !Operand->isFloating())
        Classes.join(N.Id, Operand->Id);
    if (N.is(Opcode::Result) && returnedAs(N))
      Classes.join(N.Id, returnedAs(N)->Id);
    if (!N.is(Opcode::Load) && !N.is(Opcode::Store))
      return;
    const Targets &PointsTo = Mem.targetsOf(*N.Ops[0]);
    unsigned Bytes = bytesAccessed(C, N);
    for (unsigned Id : PointsTo.Objects)
      for (auto [Number, Each] : llvm::enumerate(Mem.layoutOf(Id).Columns))
        if (Each.Bytes == Bytes &&
            PointsTo.Offset.mayOverlap(Bytes, Each.offsets(), Bytes))
          Classes.join(N.is(Opcode::Load) ? N.Id : N.Ops[1]->Id,
                       FirstColumn[Id] + Number);
  });
  Classes.compress();

  std::vector<int64_t> Votes(Classes.getNumClasses());
  auto DeclaredOf = [](const Node &N) {
    return N.Var && N.Var->Bits == N.Bits ? N.Var->Declared : Sign::Unknown;
  };
  C.forEachNode([&](const Node &N) {
    for (const Node *Operand : N.Ops)
      Votes[Classes[Operand->Id]] += voteOfUse(N);
    if (N.is(Opcode::Trunc) && N.Ops[0]->Bits == Exact)
      Votes[Classes[N.Id]] += 2;
    Votes[Classes[N.Id]] += voteOfDeclaration(DeclaredOf(N));
  });
  for (unsigned Id = 0; Id < C.Objects.size(); ++Id)
    for (auto [Number, Part] : llvm::enumerate(Mem.layoutOf(Id).Columns))
      Votes[Classes[FirstColumn[Id] + Number]] +=
          voteOfDeclaration(Part.Declared);

  C.forEachNode([&](Node &N) {
    N.Signed = N.Limits || signedBy(DeclaredOf(N), Votes[Classes[N.Id]]);
  });
  for (unsigned Id = 0; Id < C.Objects.size(); ++Id)
    for (auto [Number, Part] : llvm::enumerate(Mem.layoutOf(Id).Columns))
      Mem.setSigned(
          Id, Number,
          signedBy(Part.Declared, Votes[Classes[FirstColumn[Id] + Number]]));
}

} // namespace cardinal::frontend
