// Describes, collects and assigns the values that meet at a block.

#include "Meetings.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

std::vector<Part> Meetings::partsAt(const Block &B) const {
  std::vector<Part> Meeting;
  for (const Node *Phi : B.Phis) {
    std::string Name = Phi->Var ? Phi->Var->Name : "";
    if (Phi->isPointer())
      llvm::append_range(Meeting, Parts.describe(Mem.targetsOf(*Phi), 0, Name));
    else if (Phi->Bits == 1)
      Meeting.push_back({Sort::boolean(), Name, std::nullopt});
    else if (Phi->Bits == Exact)
      Meeting.push_back({Sort::integer(), Name, std::nullopt});
    else
      Meeting.push_back(
          {Sort::integer(), Name, Range::ofType(Phi->Bits, Phi->Signed)});
  }
  for (PartId Id : Parts.Meeting[B.Id])
    Meeting.push_back(Parts.Parts[Id]);
  return Meeting;
}

Terms Meetings::valuesOn(const Block &From, const Block &To) const {
  Terms Values;
  auto Position = llvm::find(To.Preds, &From) - To.Preds.begin();
  for (const Node *Phi : To.Phis) {
    const Node &Given = *Phi->Ops[Position];
    if (Phi->isPointer())
      llvm::append_range(
          Values, pack(Parts, Pointers.pointerOf(Given), Mem.targetsOf(*Phi)));
    else
      Values.push_back(Phi->Bits == 1 ? Scalars.termOf(Given)
                                      : Scalars.readingOf(Given, Phi->Signed));
  }
  for (PartId Id : Parts.Meeting[To.Id])
    Values.push_back(Current[Id]);
  return Values;
}

void Meetings::take(const Node &N, const Node &Phi,
                    llvm::ArrayRef<Term> &Values) {
  const Targets &PointsTo = Mem.targetsOf(Phi);
  size_t Count = Phi.isPointer() ? Parts.formOf(PointsTo).size() : 1;
  if (Phi.isPointer())
    Pointers.define(N, unpack(Parts, Values.take_front(Count), PointsTo));
  else
    Scalars.define(N, Values[0]);
  Values = Values.drop_front(Count);
}

void Meetings::assignParts(const Block &B, llvm::ArrayRef<Term> Values) {
  for (auto [Id, Value] : llvm::zip_equal(Parts.Meeting[B.Id], Values))
    Current.assign(Id, Value);
}

void Meetings::assign(const Block &B, llvm::ArrayRef<Term> Values) {
  for (const Node *Phi : B.Phis)
    take(*Phi, *Phi, Values);
  assignParts(B, Values);
}

void Meetings::assignResults(const Block &Return, llvm::ArrayRef<Term> Values) {
  const Block &Exit = *Return.Resumes->Exit;
  // The Result nodes follow the Call, in their order.
  for (auto [Phi, Result] :
       llvm::zip_first(Exit.Phis, llvm::drop_begin(Return.Nodes))) {
    assert(Result->is(Opcode::Result) &&
           "no result of a subroutine is dropped");
    take(*Result, *Phi, Values);
  }
  assignParts(Exit, Values);
}

} // namespace cardinal::frontend
