// Checks addresses against what C asks of them, beyond the validity of an
// access.

#include "cardinal/Replay/Strict.h"

#include "cardinal/Source/Target.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace cardinal::replay {

void failIfStrict(Machine &Run, const Twine &Message) {
  Run.fail(Run.Program.Spec.Strict ? CheckKind::UndefinedBehaviour
                                   : CheckKind::Unsupported,
           Message);
}

/// The object of \p At, if its size is known and an offset says where in it the
/// pointer is.
static const Object *boundedObject(Machine &Run, Pointer At) {
  const Object &O = Run.Store.slot(At.Tag);
  bool IsHuge = O.Size >> (8 * Run.Program.PointerBytes - 1) != 0;
  bool IsUnread = O.Pending && O.Kind == Object::Argument;
  return At.Tag == 0 || O.Tag != At.Tag || O.Unbounded || IsHuge || IsUnread ||
                 O.Kind == Object::Code
             ? nullptr
             : &O;
}

/// The least that a compiler or an allocator may give \p O.
static uint64_t alignmentOf(const Image &Program, const Object &O) {
  if (isa<AllocaInst, GlobalVariable>(O.Origin))
    return O.Origin->getPointerAlignment(Program.Layout).value();
  if (O.Kind != Object::Heap)
    return UINT64_MAX;
  return std::max(O.Alignment, source::heapAlignment(Program.PointerBytes));
}

void checkAlignment(Machine &Run, Pointer At, uint64_t Alignment) {
  const Object &O = Run.Store.slot(At.Tag);
  // An invalid access is reported as that.
  if (At.Tag == 0 || O.Tag != At.Tag || !O.Live ||
      uint64_t(At.Offset) >= O.Size)
    return;
  uint64_t Given = alignmentOf(Run.Program, O);
  if (Alignment <= Given && uint64_t(At.Offset) % Alignment == 0)
    return;
  Run.fail(CheckKind::UndefinedBehaviour,
           (isa<StoreInst>(Run.current()) ? "misaligned write to "
                                          : "misaligned read of ") +
               describe(Run, O),
           "the access needs an alignment of " + utostr(Alignment) + ", and " +
               (Alignment > Given
                    ? "the object is only sure to have " + utostr(Given)
                    : "is at offset " + itostr(At.Offset)));
}

static std::string describeOffset(Pointer At, const Object &O) {
  return "the offset is " + itostr(At.Offset) + ", and the size is " +
         utostr(O.Size);
}

void checkInBounds(Machine &Run, Pointer At) {
  const Object *O = boundedObject(Run, At);
  if (O && uint64_t(At.Offset) > O->Size)
    Run.fail(CheckKind::UndefinedBehaviour,
             "pointer arithmetic leaves " + describe(Run, *O),
             describeOffset(At, *O));
}

void checkComparable(Machine &Run, Pointer At) {
  const Object *O = boundedObject(Run, At);
  if (O && (At.Offset < -source::GuardBytes ||
            At.Offset - source::roomAboveObject(Run.Program.PointerBytes) >
                int64_t(O->Size)))
    Run.fail(CheckKind::UndefinedBehaviour,
             "a pointer is so far outside " + describe(Run, *O) +
                 " that its address may wrap around",
             describeOffset(At, *O));
}

bool accessVolatile(Machine &Run, const Op &O, int64_t *R) {
  const Property &Spec = Run.Program.Spec;
  const Instruction &I = Run.current();
  Pointer At{R[O.A], uint64_t(R[O.A + 1])};
  bool IsDevice = !Spec.Strict && Spec.Kind != Property::ValidMemsafety &&
                  At.Tag == 0 && uint64_t(At.Offset) >= source::GuardBytes;
  if (isa<StoreInst>(I) || (!IsDevice && !Spec.Strict))
    return IsDevice;
  unsigned Bits = Run.Program.Layout.getTypeSizeInBits(I.getType());
  if (!IsDevice && !Run.access(At, divideCeil(Bits, 8), /*Writes=*/false))
    return true;
  Supply From{InputRequest::Call, &I, Bits};
  From.Floating = I.getType()->isFloatingPointTy();
  From.Role = InputSource::Volatile;
  R[O.D] = Run.input(From);
  if (O.Bytes != 0)
    R[O.D + 1] = 0;
  Run.HoldsInventedPointer |= I.getType()->isPointerTy() && R[O.D] != 0;
  return true;
}

} // namespace cardinal::replay
