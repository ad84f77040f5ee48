// The laws of the bitwise operations, and their instances.

#include "Lemmas.h"

namespace cardinal {

static constexpr Op BitOperations[] = {Op::BitAnd, Op::BitOr, Op::BitXor};
/// The most operands that a replacement takes in, and leaves beside them.
static constexpr unsigned MostOperands = 3;
static constexpr unsigned LawsPerOperation = 1 + MostOperands * MostOperands;

static Term signLaw(Op Kind) {
  Term X = boundIndex(0), Y = boundIndex(1), R = bitwise(Kind, {X, Y});
  auto Negative = [](Term T) { return lt(T, num(0)); };
  Term SameSign = eq(Negative(X), Negative(Y));
  if (Kind == Op::BitXor)
    return eq(Negative(R), !SameSign) && eq(eq(R, num(0)), eq(X, Y));
  if (Kind == Op::BitAnd)
    return conj({eq(Negative(R), Negative(X) && Negative(Y)),
                 implies(!Negative(X) || SameSign, le(R, X)),
                 implies(!Negative(Y) || SameSign, le(R, Y))});
  return conj({eq(Negative(R), Negative(X) || Negative(Y)),
               implies(Negative(X) || SameSign, ge(R, X)),
               implies(Negative(Y) || SameSign, ge(R, Y))});
}

/// Associativity and commutativity. Terms are flattened, so these show only
/// when an operand is replaced by \p Inner operands that it equals.
static Term replacementLaw(Op Kind, unsigned Inner, unsigned Beside) {
  Terms All;
  for (unsigned I = 0; I <= Inner + Beside; ++I)
    All.push_back(boundIndex(I));
  llvm::ArrayRef<Term> Operands(All);
  return implies(
      eq(All[Beside + Inner], bitwise(Kind, Operands.take_front(Inner))),
      eq(bitwise(Kind, Operands.drop_front(Inner)),
         bitwise(Kind, Operands.drop_back())));
}

llvm::ArrayRef<Term> bitLaws() {
  static const Terms Laws = [] {
    Terms Made;
    for (Op Kind : BitOperations) {
      Made.push_back(signLaw(Kind));
      for (unsigned Inner = 1; Inner <= MostOperands; ++Inner)
        for (unsigned Beside = 1; Beside <= MostOperands; ++Beside)
          Made.push_back(replacementLaw(Kind, Inner, Beside));
    }
    return Made;
  }();
  return Laws;
}

static Obligation::Premise lawInstance(Op Kind, unsigned Law, Terms Arguments) {
  unsigned Index = (unsigned(Kind) - unsigned(Op::BitAnd)) * LawsPerOperation;
  Term General = bitLaws()[Index + Law];
  Term Formula = substitute(General, boundIndexesOf(General), Arguments);
  return {Obligation::Premise::BitLaw, Index + Law, std::move(Arguments),
          Formula};
}

void BitLemmas::notice(Term T, PremiseList &Out) {
  if (!llvm::is_contained(BitOperations, T.op()))
    return;
  Operations.push_back(T);
  Out.push_back(lawInstance(
      T.op(), 0, {bitwise(T.op(), T.args().drop_back()), T.args().back()}));
}

void BitLemmas::replaceOperand(Term Whole, Term Operand, Term Equal,
                               PremiseList &Out) {
  Terms Arguments = Equal.is(Whole.op()) ? Equal.args().vec() : Terms{Equal};
  unsigned Inner = Arguments.size(), Beside = Whole.args().size() - 1;
  if (Inner + Beside > MostOperands + 1)
    return;
  llvm::copy_if(Whole.args(), std::back_inserter(Arguments),
                [&](Term T) { return T != Operand; });
  Arguments.push_back(Operand);
  Obligation::Premise Instance = lawInstance(
      Whole.op(), (Inner - 1) * MostOperands + Beside, std::move(Arguments));
  if (!Instance.Formula.isTrue() && Given.insert(Instance.Formula).second)
    Out.push_back(std::move(Instance));
}

void BitLemmas::refine(const Model &M, PremiseList &Out) {
  constexpr size_t MostOperations = 120;
  if (Operations.size() > MostOperations)
    return;
  auto ValueOf = [&](Term T) { return M.value(linearise(T)); };
  for (Term Whole : Operations) {
    for (Term Operand : Whole.args()) {
      for (Term Other : Operations) {
        if (!Other.is(Whole.op()))
          continue;
        if (!contains(Other, Operand) && ValueOf(Other) == ValueOf(Operand))
          replaceOperand(Whole, Operand, Other, Out);
        for (Term Older : Other.args())
          if (Older < Operand && ValueOf(Older) == ValueOf(Operand))
            replaceOperand(Whole, Operand, Older, Out);
      }
    }
  }
}

} // namespace cardinal
