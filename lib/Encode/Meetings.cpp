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

void Meetings::assign(const Block &B, llvm::ArrayRef<Term> Values) {
  for (const Node *Phi : B.Phis) {
    size_t Count = 1;
    if (Phi->isPointer()) {
      Count = Parts.formOf(Mem.targetsOf(*Phi)).size();
      Pointers.define(
          *Phi, unpack(Parts, Values.take_front(Count), Mem.targetsOf(*Phi)));
    } else {
      Scalars.define(*Phi, Values[0]);
    }
    Values = Values.drop_front(Count);
  }
  for (auto [Id, Value] : llvm::zip_equal(Parts.Meeting[B.Id], Values))
    Current.assign(Id, Value);
}

} // namespace cardinal::frontend
