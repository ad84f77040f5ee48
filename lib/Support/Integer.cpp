// Conversions between Integer, APInt and text.

#include "cardinal/Support/Integer.h"

#include "llvm/ADT/StringExtras.h"

namespace cardinal {

static constexpr unsigned ChunkBits = 32;

Integer powerOfTwo(unsigned Exponent) {
  Integer Result(int64_t(1) << (Exponent % ChunkBits));
  for (unsigned I = 0; I < Exponent / ChunkBits; ++I)
    Result *= int64_t(1) << ChunkBits;
  return Result;
}

Integer toInteger(const llvm::APInt &Bits, bool Signed) {
  if (Signed ? Bits.isSignedIntN(64) : Bits.isIntN(63))
    return Integer(Signed ? Bits.getSExtValue() : int64_t(Bits.getZExtValue()));
  auto Low = int64_t(Bits.extractBitsAsZExtValue(ChunkBits, 0));
  llvm::APInt High = Signed ? Bits.ashr(ChunkBits) : Bits.lshr(ChunkBits);
  return toInteger(High, Signed) * powerOfTwo(ChunkBits) + Low;
}

llvm::APInt toAPInt(const Integer &Value, unsigned Width) {
  if (std::optional<int64_t> Small = toInt64(Value))
    return llvm::APInt(64, *Small, /*isSigned=*/true).sextOrTrunc(Width);
  Integer Chunk = powerOfTwo(ChunkBits);
  llvm::APInt High = toAPInt(floorDiv(Value, Chunk), Width + ChunkBits);
  return (High.shl(ChunkBits) + int64_t(mod(Value, Chunk))).trunc(Width);
}

std::optional<int64_t> toInt64(const Integer &Value) {
  if (Value < INT64_MIN || Value > INT64_MAX)
    return std::nullopt;
  return int64_t(Value);
}

std::string toString(const Integer &Value) {
  if (std::optional<int64_t> Small = toInt64(Value))
    return std::to_string(*Small);
  constexpr int64_t Billion = 1000000000;
  std::string Low = std::to_string(int64_t(abs(Value % Billion)) + Billion);
  return toString(Value / Billion) + Low.substr(1);
}

std::optional<Integer> parseInteger(llvm::StringRef Text) {
  bool Negative = Text.consume_front("-");
  llvm::APInt Bits;
  if (Text.empty() || Text.getAsInteger(10, Bits))
    return std::nullopt;
  Integer Result = toInteger(Bits, /*Signed=*/false);
  return Negative ? -Result : Result;
}

Range Range::ofType(unsigned Width, bool Signed) {
  if (!Signed)
    return {Integer(0), powerOfTwo(Width) - 1};
  return {-powerOfTwo(Width - 1), powerOfTwo(Width - 1) - 1};
}

} // namespace cardinal
