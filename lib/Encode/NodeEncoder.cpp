// The dispatch on opcodes.

#include "NodeEncoder.h"

namespace cardinal::frontend {

NodeEncoder::NodeEncoder(const Code &C, const Memory &Mem, const State &Parts,
                         ScalarValues &Scalars, PointerValues &Pointers,
                         Store &Current, Arithmetic &Math, Oracle &Ranges,
                         ProgramBuilder &Out, CheckBuilder &Checks,
                         LeakTracker &Leaks)
    : Parts(Parts), Scalars(Scalars), Pointers(Pointers), Out(Out),
      Checks(Checks), Leaks(Leaks),
      Addresses(C, Mem, Parts, Scalars, Pointers, Current, Math, Ranges, Out,
                Checks),
      Accesses(C, Mem, Parts, Scalars, Pointers, Current, Math, Ranges, Checks),
      Cells(C, Mem, Parts, Scalars, Pointers, Current, Math, Ranges, Out,
            Checks, Leaks),
      Objects(C, Mem, Parts, Scalars, Pointers, Current, Math, Out, Checks) {}

static Term encodeInput(ProgramBuilder &Out, const Node &N) {
  InputOrigin Origin;
  Origin.Kind = N.Origin;
  Origin.Site = N.Site;
  Origin.Bits = N.Bits;
  Origin.Offset = uint64_t(int64_t(N.Value));
  Range Values =
      N.Limits ? *N.Limits : Range::ofType(N.Bits, N.Signed && N.Bits > 1);
  Term Symbol =
      Out.newInput({Sort::integer(), N.Var ? N.Var->Name : "", Values}, Origin);
  return N.Bits == 1 ? eq(Symbol, num(1)) : Symbol;
}

void NodeEncoder::encode(const Node &N) {
  switch (N.Kind) {
  case Opcode::Input:
    return Scalars.define(N, encodeInput(Out, N));
  case Opcode::Advance:
    return Pointers.define(N, Addresses.encodeAdvance(N));
  case Opcode::Alloc:
    return Pointers.define(N, Objects.encodeAlloc(N));
  case Opcode::Load:
    if (N.isPointer())
      return Pointers.define(N, Cells.encodePointerLoad(N));
    return Scalars.define(N, Cells.encodeIntegerLoad(N));
  case Opcode::Covers:
    return Scalars.define(N, Objects.encodeCovers(N));
  case Opcode::End:
    return Objects.encodeEnd(N);
  case Opcode::Free:
    return Objects.encodeFree(N);
  case Opcode::UseStream:
  case Opcode::Close:
    return Objects.encodeStreamUse(N);
  case Opcode::Assume:
    return Checks.assume(N.Assumption, Scalars.termOf(*N.Ops[0]), N.Message);
  case Opcode::Access:
    return Accesses.encodeAccess(N);
  case Opcode::Store:
    return Cells.encodeStore(N);
  case Opcode::CopyAll:
    return Objects.encodeCopyAll(N);
  case Opcode::FillAll:
    return Objects.encodeFillAll(N);
  case Opcode::Havoc:
    return Objects.encodeHavoc();
  case Opcode::Check:
    return Checks.check(N.Failure, Scalars.termOf(*N.Ops[0]), N.Message);
  case Opcode::Exit:
    return Objects.encodeExit();
  case Opcode::Hold:
    if (Parts.Held.contains(N.Var->Id))
      Leaks.recordHolder(*N.Var, Pointers.pointerOf(*N.Ops[0]));
    return;
  case Opcode::Call:
  case Opcode::Result:
  case Opcode::Reveal:
  case Opcode::Watch:
    return;
  default:
    break;
  }
  if (N.isPointer())
    return Pointers.define(N, Addresses.encodeSelect(N));
  Scalars.define(N, N.Ops[0]->isPointer() ? Addresses.encodeQuery(N)
                                          : Scalars.compute(N));
}

} // namespace cardinal::frontend
