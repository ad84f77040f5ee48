// The laws of the bitwise operations, and their instances.

#include "Lemmas.h"

#include "cardinal/Support/Statistics.h"

#include <map>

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

/// Operands between -2^k and 2^k - 1 give a result between the two.
static Term widthLaw(Op Kind) {
  Term X = boundIndex(0), Y = boundIndex(1), Low = boundIndex(2),
       High = boundIndex(3);
  auto Fits = [&](Term T) { return le(Low, T) && le(T, High); };
  return implies(conj({eq(bitwise(Op::BitAnd, {High, High + 1}), num(0)),
                       eq(Low + High, num(-1)), Fits(X), Fits(Y)}),
                 Fits(bitwise(Kind, {X, Y})));
}

/// Certificates cite a law by its number, so new ones go at the end.
llvm::ArrayRef<Term> bitLaws() {
  static const Terms Laws = [] {
    Terms Made;
    for (Op Kind : BitOperations) {
      Made.push_back(signLaw(Kind));
      for (unsigned Inner = 1; Inner <= MostOperands; ++Inner)
        for (unsigned Beside = 1; Beside <= MostOperands; ++Beside)
          Made.push_back(replacementLaw(Kind, Inner, Beside));
    }
    for (Op Kind : BitOperations)
      Made.push_back(widthLaw(Kind));
    return Made;
  }();
  return Laws;
}

static unsigned positionOf(Op Kind) {
  return unsigned(Kind) - unsigned(Op::BitAnd);
}

static Obligation::Premise lawInstance(unsigned Index, Terms Arguments) {
  Term General = bitLaws()[Index];
  Term Formula = substitute(General, boundIndexesOf(General), Arguments);
  return {Obligation::Premise::BitLaw, Index, std::move(Arguments), Formula};
}

static Terms twoOperandsOf(Term T) {
  return {bitwise(T.op(), T.args().drop_back()), T.args().back()};
}

Obligation::Premise bitSignInstance(Term Operation) {
  return lawInstance(positionOf(Operation.op()) * LawsPerOperation,
                     twoOperandsOf(Operation));
}

Obligation::Premise bitWidthInstance(Term Operation, const Integer &High) {
  Terms Arguments = twoOperandsOf(Operation);
  Arguments.insert(Arguments.end(), {num(-1 - High), num(High)});
  return lawInstance(std::size(BitOperations) * LawsPerOperation +
                         positionOf(Operation.op()),
                     std::move(Arguments));
}

void BitLemmas::notice(Term T) {
  if (llvm::is_contained(BitOperations, T.op()) && !Derived.contains(T))
    Operations.push_back(T);
}

static Terms operandsAfter(Term Whole, Term Operand, Term Equal) {
  Terms Operands = Equal.is(Whole.op()) ? Equal.args().vec() : Terms{Equal};
  llvm::copy_if(Whole.args(), std::back_inserter(Operands),
                [&](Term T) { return T != Operand; });
  return Operands;
}

/// Gives the lemma for one replacement, and returns the operation after it.
Term BitLemmas::replaceOperand(Term Whole, Term Operand, Term Equal,
                               PremiseList &Out) {
  if (Operand.isNull() || Operand == Equal ||
      !llvm::is_contained(BitOperations, Whole.op()) ||
      !llvm::is_contained(Whole.args(), Operand))
    return Whole;
  Terms Arguments = operandsAfter(Whole, Operand, Equal);
  unsigned Beside = Whole.args().size() - 1, Inner = Arguments.size() - Beside;
  if (Inner > MostOperands || Beside > MostOperands)
    return Whole;
  Term Result = bitwise(Whole.op(), Arguments);
  Derived.insert(Result);
  Arguments.push_back(Operand);
  Obligation::Premise Instance =
      lawInstance(positionOf(Whole.op()) * LawsPerOperation +
                      (Inner - 1) * MostOperands + Beside,
                  std::move(Arguments));
  if (!Instance.Formula.isTrue() && Given.insert(Instance.Formula).second)
    Out.push_back(std::move(Instance));
  return Result;
}

/// The variant as a term. With \p Merge, operands of equal value merge or
/// cancel.
Term BitLemmas::spelledOut(const Variant &V, const Model &M, bool Merge,
                           PremiseList &Out) {
  Term Result = replaceOperand(V.Whole, V.Operand, V.Equal, Out);
  if (!Merge || !Result.is(V.Whole.op()))
    return Result;
  TermMap Oldest;
  for (Term Operand : Result.args())
    Result = replaceOperand(
        Result, Operand,
        Oldest.try_emplace(M.value(linearise(Operand)), Operand).first->second,
        Out);
  return Result;
}

/// For two operations whose operands have the same values.
void BitLemmas::equate(Term From, Term To, const Model &M, PremiseList &Out) {
  if (!llvm::is_contained(BitOperations, From.op()) || !To.is(From.op()))
    return;
  Terms Wanted = To.args(), Surplus = From.args();
  llvm::erase_if(Wanted,
                 [&](Term T) { return llvm::is_contained(From.args(), T); });
  llvm::erase_if(Surplus,
                 [&](Term T) { return llvm::is_contained(To.args(), T); });
  for (Term Operand : Surplus) {
    auto Twin = llvm::find_if(Wanted, [&](Term T) {
      return M.value(linearise(T)) == M.value(linearise(Operand));
    });
    if (Twin == Wanted.end())
      return;
    From = replaceOperand(From, Operand, *Twin, Out);
    Wanted.erase(Twin);
  }
}

/// Looks for two operations that the model tells apart although, with at most
/// one operand of each spelled out, their operands have the same values.
void BitLemmas::reorder(const Model &M, PremiseList &Out) {
  constexpr size_t MostOperations = 60, MostLemmas = 24;
  if (cutoff("prover-bit-operations", Operations.size() > MostOperations))
    return;
  auto ValueOf = [&](Term T) { return M.value(linearise(T)); };
  std::vector<Variant> Variants;
  for (Term Whole : Operations)
    Variants.push_back({Whole, {}, {}});
  for (Term Whole : Operations)
    for (Term Operand : Whole.args())
      for (Term Other : Operations)
        if (Other.is(Whole.op()) && !contains(Other, Operand) &&
            ValueOf(Other) == ValueOf(Operand))
          Variants.push_back({Whole, Operand, Other});

  // Values are often equal by accident, so merging them comes second.
  for (bool Merge : {false, true}) {
    std::map<std::pair<Op, Terms>, Variant> ByValues;
    for (const Variant &V : Variants) {
      Terms Values = V.Operand.isNull()
                         ? V.Whole.args().vec()
                         : operandsAfter(V.Whole, V.Operand, V.Equal);
      llvm::transform(Values, Values.begin(), ValueOf);
      llvm::sort(Values);
      for (auto Twin = Values.begin();
           Merge &&
           (Twin = std::ranges::adjacent_find(Values)) != Values.end();)
        Values.erase(Twin, Twin + (V.Whole.is(Op::BitXor) ? 2 : 1));
      if (Values.size() == 1 && Values[0] != ValueOf(V.Whole))
        spelledOut(V, M, Merge, Out);
      const Variant &First =
          ByValues.try_emplace({V.Whole.op(), Values}, V).first->second;
      if (ValueOf(First.Whole) != ValueOf(V.Whole) &&
          !cutoff("prover-bit-lemmas", Out.size() >= MostLemmas)) {
        Term From = spelledOut(First, M, Merge, Out);
        equate(From, spelledOut(V, M, Merge, Out), M, Out);
      }
    }
    if (!Out.empty())
      return;
  }
}

void BitLemmas::refine(const Model &M, PremiseList &Out) {
  size_t Before = Out.size();
  reorder(M, Out);
  for (Term T : Out.size() > Before ? Terms{} : Operations) {
    Obligation::Premise Signs = bitSignInstance(T);
    if (!M.holds(linearise(Signs.Formula)) &&
        Given.insert(Signs.Formula).second)
      Out.push_back(std::move(Signs));
  }
}

} // namespace cardinal
