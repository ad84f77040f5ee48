// Joins and overlaps of congruences, and unions of targets.

#include "cardinal/Memory/Targets.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Congruence::Congruence(const Integer &Modulus, const Integer &Rest)
    : Modulus(Modulus), Rest(Modulus == 0 ? Rest : mod(Rest, Modulus)) {}

Congruence Congruence::join(const Congruence &Other) const {
  return {gcd(gcd(Modulus, Other.Modulus), abs(Rest - Other.Rest)), Rest};
}

bool Congruence::mayOverlap(int64_t Bytes, const Congruence &Other,
                            int64_t OtherBytes) const {
  Congruence Gap(gcd(Modulus, Other.Modulus), Other.Rest - Rest);
  if (Gap.Modulus == 0)
    return Gap.Rest < Bytes && -Gap.Rest < OtherBytes;
  return Gap.Rest < Bytes || Gap.Modulus - Gap.Rest < OtherBytes;
}

std::optional<int64_t> Congruence::remainderBy(int64_t Divisor) const {
  if (Modulus % Divisor != 0)
    return std::nullopt;
  return int64_t(mod(Rest, Integer(Divisor)));
}

bool Targets::contains(unsigned Id) const {
  return llvm::binary_search(Objects, Id);
}

bool Targets::add(const Targets &Other) {
  bool Grows = (Other.Null && !Null) || (Other.Wild && !Wild) ||
               (Other.Foreign && !Foreign);
  Null |= Other.Null;
  Wild |= Other.Wild;
  Foreign |= Other.Foreign;
  if (Other.Objects.empty())
    return Grows;
  Congruence Both = Objects.empty() ? Other.Offset : Offset.join(Other.Offset);
  Grows |= std::exchange(Offset, Both) != Both;
  llvm::SmallVector<unsigned, 2> Union;
  std::set_union(Objects.begin(), Objects.end(), Other.Objects.begin(),
                 Other.Objects.end(), std::back_inserter(Union));
  Grows |= Union.size() != Objects.size();
  Objects = std::move(Union);
  return Grows;
}

} // namespace cardinal::frontend
