// A certificate is accepted for its own program, whole, and for nothing else.

#include "Programs.h"

#include "cardinal/Check/ProofText.h"
#include "cardinal/Program/Liveness.h"
#include "cardinal/Report/Certificate.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SHA256.h"

#include <random>

using namespace cardinal;
using namespace cardinal::test;

namespace {

constexpr const char *CopyInvariant =
    "0 <= i, and for all k in [0, i): dst[k] == src[k]";

std::string replaced(std::string Text, const std::string &Old,
                     const std::string &New) {
  for (size_t At = 0; (At = Text.find(Old, At)) != std::string::npos;
       At += New.size())
    Text.replace(At, Old.size(), New);
  return Text;
}

Report withSource(Report R, const std::string &Source) {
  R.Files = {{"copy.c", "", Source}};
  return R;
}

class Certificate : public testing::Test, protected CopyLoop {
protected:
  std::string check(const std::string &File, const Program &Against,
                    const std::string &Source = "first\n",
                    const std::string &DataModel = "LP64") const {
    Report R = withSource({}, Source);
    R.Prog = &Against;
    R.Spec = Against.Spec;
    R.DataModel = DataModel;
    return faultOf(checkCertificate(File, R));
  }

  std::string Text =
      renderCertificate(withSource(reportOf(llvm::cantFail(checkProof(
                                       P, proofFrom(CopyInvariant)))),
                                   "first\n"))
          .value_or("");
};

/// As another front end might have it: with other symbols, and with a join
/// that comes before the loop and takes its number.
Program retranslated(const Program &Old) {
  Program New = Old;
  New.Variables.clear();
  TermMap Names;
  for (auto [Symbol, V] : Old.Variables) {
    Names[Symbol] = V.Symbol = var("new " + Symbol.name().str(), Symbol.sort());
    V.Owner *= 2;
    New.Variables[V.Symbol] = V;
  }
  auto Rename = [&](Term &T) { T = substitute(T, Names); };
  for (CutPoint &Point : New.CutPoints) {
    llvm::for_each(Point.Variables, Rename);
    llvm::for_each(Point.Inputs, Rename);
    for (Check &C : Point.Checks) {
      Rename(C.Path);
      Rename(C.Holds);
    }
    for (Transition &Edge : Point.Out) {
      Edge = {Edge.From + 1, Edge.To + 1, Edge.Guard, Edge.Values};
      Rename(Edge.Guard);
      llvm::for_each(Edge.Values, Rename);
    }
  }
  CutPoint Join;
  Join.Kind = CutPoint::Join;
  Join.Out = std::exchange(New.CutPoints[0].Out, {{0, 1, boolean(true), {}}});
  New.CutPoints.insert(New.CutPoints.begin() + 1, Join);
  return New;
}

TEST_F(Certificate, OutlivesItsTranslationButNotItsSource) {
  EXPECT_EQ(check(Text, retranslated(P)), "accepted");
  EXPECT_EQ(check(Text, retranslated(P), "first\r\n"), "accepted");
  EXPECT_CONTAINS(check(Text, retranslated(P), "second\n"),
                  "the program has changed");
}

TEST_F(Certificate, MeetsTheCheckerInAnotherTranslation) {
  std::string Fault = check(Text, retranslated(CopyLoop(1).P));
  EXPECT_CONTAINS(Fault, "the translation has changed");
  EXPECT_CONTAINS(Fault, "not shown that");
}

TEST_F(Certificate, IsAcceptedWhateverThePositionsAndLineEnds) {
  P.CutPoints[1].Loc = {"moved.c", 99, 1, "main"};
  EXPECT_EQ(check(Text, P, "second\n"), "accepted");
  EXPECT_EQ(check(replaced(Text, "\n", "\r\n"), P), "accepted");
}

TEST_F(Certificate, StatesGoalsAndPremisesByTheSameDefinition) {
  EXPECT_CONTAINS(Text, "(define-fun fact");
  EXPECT_CONTAINS(Text, "(assert (fact");
  EXPECT_CONTAINS(Text, "(assert (not (fact");
}

TEST_F(Certificate, IsRejectedForAnotherTask) {
  EXPECT_CONTAINS(check(Text, CopyLoop(1).P, "second\n"),
                  "the program has changed");
  EXPECT_CONTAINS(check(Text, P, "first\n", "ILP32"),
                  "data-model LP64, not ILP32");
  P.Spec.Kind = Property::NoOverflow;
  EXPECT_CONTAINS(check(Text, P), "property all, not no-overflow");
}

TEST_F(Certificate, IsRejectedWhenDamaged) {
  EXPECT_CONTAINS(check(replaced(Text, "\n", " \r"), P),
                  "altered or cut short");
  for (const std::string &Damaged :
       {Text.substr(0, Text.size() / 2), replaced(Text, "(not ", "(and "),
        Text + "(exit)\n"})
    EXPECT_CONTAINS(check(Damaged, P), "altered or cut short");
  EXPECT_CONTAINS(faultOf(readCertificateSubject("(check-sat)\n")),
                  "not a certificate");
  EXPECT_CONTAINS(faultOf(readCertificateSubject(
                      replaced(Text, "certificate 1\n", "certificate 2\n"))),
                  "format version 2");
}

TEST_F(Certificate, AForgeryWithTheRightChecksumMeetsTheChecker) {
  std::string Body =
      Text.substr(0, Text.find(";! > ")) + ";! > proof 1\n;! > end\n";
  std::string Sum =
      llvm::toHex(llvm::SHA256::hash(llvm::arrayRefFromStringRef(Body)), true);
  EXPECT_CONTAINS(check(Body + ";! sha256 " + Sum + "\n", P), "not shown that");
}

Proof proofWithEveryPart(const CopyLoop &Loop) {
  Proof Whole = Loop.proofFrom(
      "diff(dst, src) <= i && (i ^ n | j & 3) != n / j % 5 * i, and " +
      std::string(CopyInvariant));
  Term T = var("t"), Record = var("a record\n\xFF", Sort::intArray(1));
  Recursion Count{"count", {T}, num(0), num(powerOfTwo(70)), {}};
  Count.Step = ite(var("flag", Sort::boolean()), Count({T - 1}), len(Record));
  Whole.Functions = {Count};
  Whole.Ghosts = {
      {Record,
       1,
       {{0, fill(Record.sort(), num(-1))}, {1, store(Record, T, T)}}}};
  Whole.Facts.push_back({1, ge(Count({boundIndex(0)}), num(0)), true, num(0)});
  return Whole;
}

TEST(ProofText, ReadsWhatItWrites) {
  Proof Written = proofWithEveryPart(CopyLoop());
  Proof Read = llvm::cantFail(readProof(writeProof(Written)));
  ASSERT_EQ(Read.Facts.size(), Written.Facts.size());
  for (auto [A, B] : llvm::zip(Read.Facts, Written.Facts))
    EXPECT_TRUE(A.Formula == B.Formula && A.At == B.At &&
                A.IsLemma == B.IsLemma && A.InductionBase == B.InductionBase);
  EXPECT_TRUE(Read.Ghosts.at(0).Symbol == Written.Ghosts[0].Symbol);
  EXPECT_TRUE(Read.Ghosts.at(0).Values == Written.Ghosts[0].Values);
  EXPECT_TRUE(Read.Functions.at(0).Step == Written.Functions[0].Step);
  EXPECT_TRUE(Read.Functions.at(0).Base == Written.Functions[0].Base);
}

TEST(ProofText, RefusesIllFormedLines) {
  for (std::string Lines :
       {"add 0 1", "num x", "true\nadd 0 0", "num 1\nselect 0 0",
        "num 1\ninvariant 1 0", "var i999 'a", "var i0 'x\nmul 0 0\nmul 1 1",
        "forall"})
    EXPECT_CONTAINS(faultOf(readProof("proof 1\n" + Lines + "\nend\n")),
                    "ill-formed");
  EXPECT_CONTAINS(faultOf(readProof("")), "does not start");
  EXPECT_CONTAINS(faultOf(readProof("proof 1\n")), "cut short");
}

TEST(ProofText, NoMutationProvesAFalseProgram) {
  CopyLoop Wrong(1);
  std::string Text = writeProof(Wrong.proofFrom(CopyInvariant));
  std::mt19937 Random(1);
  unsigned Read = 0;
  for (int Round = 0; Round < 100; ++Round) {
    std::string Mutant = Text;
    Mutant[Random() % Mutant.size()] = "0123456789 \n"[Random() % 12];
    llvm::Expected<Proof> Facts = readProof(Mutant);
    if (!Facts) {
      llvm::consumeError(Facts.takeError());
      continue;
    }
    ++Read;
    ASSERT_NE(faultOf(checkProof(Wrong.P, *Facts)), "accepted") << Mutant;
  }
  EXPECT_GT(Read, 10U);
}

TEST(Liveness, FollowsUsesBackThroughTransitions) {
  CopyLoop L;
  EXPECT_TRUE(Liveness(L.P).liveAt(0).empty());
  Terms All{L.N, L.J, L.Src, L.I, L.Dst};
  llvm::sort(All);
  EXPECT_TRUE(Liveness(L.P).liveAt(1) == All);
  L.P.CutPoints[1].Checks[0].Holds = eq(select(L.Dst, L.J), num(0));
  EXPECT_TRUE(Liveness(L.P).liveAt(1) == All);
  L.P.CutPoints[1].Checks.clear();
  EXPECT_TRUE(Liveness(L.P).liveAt(1) == (Terms{L.N, L.I}));
}

} // namespace
