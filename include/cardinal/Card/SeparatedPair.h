// The paper's separated pair, over reduced terms.
//
// Its first component is the lists of writes, diffs and constant arrays, each
// of which stands for a universal formula. Its second is the input formulas
// with the lemmas: the ground parts of those formulas, and their instances.

#ifndef CARDINAL_CARD_SEPARATEDPAIR_H
#define CARDINAL_CARD_SEPARATEDPAIR_H

#include "cardinal/Card/Coloring.h"
#include "cardinal/Support/Budget.h"

namespace cardinal {

class SeparatedPair {
public:
  explicit SeparatedPair(bool TotalArrays) : TotalArrays(TotalArrays) {}

  /// Names the terms of an input formula.
  void separate(Term Formula);
  /// Enters \p T and its subterms in the lists, with their ground lemmas.
  void name(Term T);
  bool isNamed(Term T) const { return Named.contains(T); }
  /// Adds a valid formula, unless it is known.
  void learn(Term Lemma);
  /// Learns the universal formula of a write, a diff or a constant array at one
  /// index.
  void instantiate(Term Definition, Term Index);
  /// That \p Read is undefined exactly outside the length.
  Terms lengthInstances(Term Read) const;
  /// Names the diff of two arrays in one order or the other, and returns it.
  Term nameDiff(Term A, Term B);
  bool hasDiff(Term A, Term B) const;

  const bool TotalArrays;
  /// In the order in which they were named.
  Terms Arrays, Reads, Writes, Diffs, Constants;
  /// Applications of free functions, and of those that replace arithmetic.
  Terms Applications, Approximations;
  /// Arrays that are elements or arguments, so that their identity matters.
  Terms Exposed;
  /// Variables, and the comparisons of the input formulas.
  Terms Variables, Atoms;
  Terms Lemmas;
  /// The reads that only the ground lemmas of a write mention.
  TermSet ReadsOfWrites;
  /// The arrays b_k of the iterated diffs that a refinement has named.
  TermSet Repairs;

private:
  void enter(Term T);
  void enterArray(Term Array);
  void enterWrite(Term Write);
  void enterDiff(Term Diff);
  void enterConstant(Term Constant);
  void expose(llvm::ArrayRef<Term> Operands);

  TermSet Named, Separated, Learned;
};

/// The constants diff_1(A, B), diff_2(A, B), ... of the eager algorithm.
struct IteratedDiffs {
  Term A, B;
  Terms Names;

  /// Maps each name to the term that it stands for.
  void define(TermMap &Meanings) const;
};

/// Step 1 of the interpolation algorithm: names N diffs of each pair of common
/// arrays, and learns the ground part of their definition.
std::vector<IteratedDiffs>
nameIteratedDiffs(SeparatedPair &Pair, Coloring &Colors, const Budget &Work);

/// Step 2, 0-instantiation: learns each universal formula at each index of its
/// own side.
void zeroInstantiate(SeparatedPair &Pair, const Coloring &Colors,
                     llvm::ArrayRef<IteratedDiffs> Iterated,
                     const Budget &Work);

} // namespace cardinal

#endif
