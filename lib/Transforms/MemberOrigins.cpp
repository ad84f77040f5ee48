// An optimistic data-flow analysis: a pointer has no origin yet, then one, and
// then several.

#include "cardinal/Transforms/MemberOrigins.h"

namespace cardinal::frontend {

/// Nothing for a pointer that has not been reached, or is null or invalid; a
/// null node for one that has no single origin.
using MemberOrigin = std::optional<const Node *>;

static MemberOrigin originOf(const Node &N,
                             const std::vector<MemberOrigin> &Known) {
  if (N.MemberBytes)
    return *N.MemberBytes == 0 ? nullptr : &N;
  if (N.is(Opcode::Advance))
    return Known[N.Ops[0]->Id];
  if (!N.is(Opcode::Phi) && !N.is(Opcode::Select))
    return nullptr;
  MemberOrigin Common;
  for (const Node *Operand : N.Ops) {
    MemberOrigin Own = Operand->isPointer() ? Known[Operand->Id] : std::nullopt;
    if (Own && Common && *Own != *Common)
      return nullptr;
    Common = Own ? Own : Common;
  }
  // The origin of a phi must not have been computed anew since.
  if (Common && *Common && N.is(Opcode::Phi) &&
      ((*Common)->Parent == N.Parent ||
       !(*Common)->Parent->dominates(*N.Parent)))
    return nullptr;
  return Common;
}

void findMemberOrigins(Code &C) {
  std::vector<MemberOrigin> Known(C.Nodes.size());
  for (const Node &N : C.Nodes)
    if (N.is(Opcode::Foreign))
      Known[N.Id] = nullptr;
  for (bool Changed = true; std::exchange(Changed, false);)
    C.forEachNode([&](Node &N) {
      if (N.is(Opcode::Access))
        N.Member = Known[N.Ops[0]->Id].value_or(nullptr);
      if (!N.isPointer() || Known[N.Id] == nullptr)
        return;
      MemberOrigin Now = originOf(N, Known);
      Changed |= std::exchange(Known[N.Id], Now) != Now;
    });
}

bool leavesMember(const Node &Access) {
  Integer Offset(0);
  for (const Node *Step = Access.Ops[0];
       Step->is(Opcode::Advance) && Step->Ops[1]->isConst();
       Step = Step->Ops[0]) {
    if (Step->MemberBytes)
      return *Step->MemberBytes != 0 &&
             (Offset < 0 || Offset + Access.Ops[1]->Value > *Step->MemberBytes);
    Offset += Step->Ops[1]->Value * Step->Value;
  }
  return false;
}

} // namespace cardinal::frontend
