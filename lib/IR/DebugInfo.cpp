// Positions, names and signedness from debug information.

#include "cardinal/IR/DebugInfo.h"

#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

/// Malformed metadata may be cyclic.
static constexpr unsigned DeepestType = 64;

SourceLoc locate(const DILocation *Position, const Function &In) {
  SourceLoc Loc;
  Loc.File = In.getParent()->getSourceFileName();
  Loc.Function = In.getName().str();
  if (Position && Position->getLine() != 0) {
    Loc.File = Position->getFilename().str();
    Loc.Line = Position->getLine();
    Loc.Column = Position->getColumn();
  } else if (const DISubprogram *Whole = In.getSubprogram()) {
    Loc.File = Whole->getFilename().str();
    Loc.Line = Whole->getLine();
  }
  return Loc;
}

SourceLoc locate(const Instruction &I) {
  const Instruction *Next = &I;
  while (!Next->getDebugLoc() && Next->getNextNode() &&
         I.getFunction()->getSubprogram())
    Next = Next->getNextNode();
  return locate(Next->getDebugLoc().get(), *I.getFunction());
}

const DIType *underlying(const DIType *Type) {
  for (unsigned Depth = 0; Depth < DeepestType; ++Depth) {
    const auto *Derived = dyn_cast_or_null<DIDerivedType>(Type);
    if (!Derived || Derived->getTag() == dwarf::DW_TAG_pointer_type)
      return Type;
    Type = Derived->getBaseType();
  }
  return nullptr;
}

const DIType *pointeeOf(const DIType *Type) {
  const auto *Pointer = dyn_cast_or_null<DIDerivedType>(underlying(Type));
  return Pointer ? underlying(Pointer->getBaseType()) : nullptr;
}

Sign signOf(const DIType *Type) {
  Type = underlying(Type);
  if (Type && Type->getTag() == dwarf::DW_TAG_enumeration_type)
    if (const auto *Enumeration = dyn_cast<DICompositeType>(Type))
      Type = underlying(Enumeration->getBaseType());
  const auto *Basic = dyn_cast_or_null<DIBasicType>(Type);
  if (!Basic)
    return Sign::Unknown;
  return Basic->getSignedness() == DIBasicType::Signedness::Signed
             ? Sign::Signed
             : Sign::Unsigned;
}

int64_t bytesOf(const DIType *Type) {
  return Type ? int64_t(Type->getSizeInBits() / 8) : 0;
}

/// `[i][j]` for the element at the flat \p Index of \p Array.
static std::string subscripts(const DICompositeType &Array, int64_t Index,
                              bool Concrete) {
  std::string Text;
  DINodeArray Extents = Array.getElements();
  for (unsigned I = Extents.size(); I-- > 0;) {
    const auto *Extent = dyn_cast_or_null<DISubrange>(Extents[I]);
    const auto *Count =
        Extent ? dyn_cast_if_present<ConstantInt *>(Extent->getCount())
               : nullptr;
    int64_t Size =
        I > 0 && Count ? Count->getValue().trySExtValue().value_or(0) : 0;
    int64_t Here = Size > 0 ? Index % Size : Index;
    Index = Size > 0 ? Index / Size : 0;
    Text.insert(0, "[" + (Concrete ? std::to_string(Here) : "") + "]");
  }
  return Text;
}

/// A flexible member has no size, and takes all that follows it.
static const DIDerivedType *fieldAt(const DICompositeType &Record,
                                    int64_t Offset) {
  for (const DINode *Element : Record.getElements()) {
    const auto *Field = dyn_cast_or_null<DIDerivedType>(Element);
    if (!Field || Field->isBitField())
      continue;
    int64_t Inside = Offset - int64_t(Field->getOffsetInBits() / 8);
    if (Inside >= 0 && (Inside < bytesOf(Field) || bytesOf(Field) == 0))
      return Field;
  }
  return nullptr;
}

/// Appends the path to the scalar at \p Offset, and returns its type.
static const DIType *descend(const DIType *Type, int64_t Offset, bool Concrete,
                             std::string &Path) {
  for (unsigned Depth = 0; Depth < DeepestType; ++Depth) {
    Type = underlying(Type);
    const auto *Whole = dyn_cast_or_null<DICompositeType>(Type);
    if (!Whole || Whole->getTag() == dwarf::DW_TAG_enumeration_type)
      return Offset == 0 ? Type : nullptr;
    if (Whole->getTag() == dwarf::DW_TAG_array_type) {
      Type = underlying(Whole->getBaseType());
      int64_t Size = std::max<int64_t>(bytesOf(Type), 1);
      Path += subscripts(*Whole, Offset / Size, Concrete);
      Offset %= Size;
    } else if (const DIDerivedType *Field = fieldAt(*Whole, Offset)) {
      if (!Field->getName().empty())
        Path += "." + Field->getName().str();
      Offset -= int64_t(Field->getOffsetInBits() / 8);
      Type = Field->getBaseType();
    } else {
      break;
    }
  }
  return nullptr;
}

Member memberAt(const Object &O, int64_t Offset, bool Concrete, bool Repeats) {
  if (!O.SourceType)
    return {Offset == 0 || O.Name.empty()
                ? O.Name
                : O.Name + ".at" + std::to_string(Offset)};
  std::string Path;
  int64_t Size = bytesOf(underlying(O.SourceType));
  if (O.NamedByPointer && Size > 0 && (Concrete || Repeats)) {
    Path = "[" + (Concrete ? std::to_string(Offset / Size) : "") + "]";
    Offset %= Size;
  }
  const DIType *Type = descend(O.SourceType, Offset, Concrete, Path);
  if (!Type || O.Name.empty())
    return {"", Type};
  if (O.NamedByPointer && Path.empty())
    Path = "[0]";
  else if (O.NamedByPointer && Path[0] == '.')
    Path.replace(0, 1, "->");
  while (StringRef(Path).ends_with("[]"))
    Path.resize(Path.size() - 2);
  return {O.Name + Path, Type};
}

std::string quoted(const Object &O) {
  if (!O.Name.empty())
    return "'" + O.Name + "'";
  if (O.Kind == Object::Heap)
    return "a heap block";
  return O.ReadOnly ? "a literal" : "an object";
}

} // namespace cardinal::frontend
