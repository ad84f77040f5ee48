// Small Programs, built by hand, for the tests of the Report layer.

#ifndef CARDINAL_TEST_UNIT_REPORT_PROGRAMS_H
#define CARDINAL_TEST_UNIT_REPORT_PROGRAMS_H

#include "cardinal/Report/Hints.h"
#include "cardinal/Report/Report.h"

#include "llvm/Support/raw_ostream.h"

#include "gtest/gtest.h"

namespace cardinal::test {

inline Term declare(Program &P, const std::string &Name, CutId Owner,
                    unsigned Dimensions = 0) {
  Term Symbol =
      var(Name + "." + std::to_string(Owner), Sort::intArray(Dimensions));
  Variable V{Symbol, Name, Owner, Range::ofType(32, true), {}, {}};
  CutPoint &Point = P.CutPoints[Owner];
  if (Owner == 0)
    V.Input.emplace().Kind = InputOrigin::Memory;
  (Owner == 0 ? Point.Inputs : Point.Variables).push_back(Symbol);
  P.Variables[Symbol] = V;
  return Symbol;
}

/// `for (i = 0; i < n; i++) dst[i] = src[i] + Added;`, and then the assertion
/// that `dst[j] == src[j]` if j is in range.
struct CopyLoop {
  explicit CopyLoop(int64_t Added = 0) {
    P.CutPoints.resize(2);
    N = declare(P, "n", 0);
    J = declare(P, "j", 0);
    Src = declare(P, "src", 0, 1);
    Old = declare(P, "dst", 0, 1);
    I = declare(P, "i", 1);
    Dst = declare(P, "dst", 1, 1);
    P.CutPoints[0].Out = {{0, 1, ge(N, num(0)), {num(0), Old}}};
    CutPoint &Loop = P.CutPoints[1];
    Loop.Kind = CutPoint::Loop;
    Loop.Loc = {"copy.c", 11, 3, "main"};
    Loop.Out = {
        {1, 1, lt(I, N), {I + 1, store(Dst, I, select(Src, I) + Added)}}};
    Loop.Checks = {{CheckKind::UnreachCall,
                    ge(I, N) && within(J, num(0), N),
                    eq(select(Dst, J), select(Src, J)),
                    {"copy.c", 13, 5, "main"},
                    "assertion fails"}};
    Loop.Scope = {{"n", N, ""},
                  {"j", J, ""},
                  {"src", Src, ""},
                  {"i", I, ""},
                  {"dst", Dst, ""}};
  }

  Proof proofFrom(const std::string &Text) const {
    llvm::Expected<std::vector<Fact>> Facts = parseHint(P, 1, {Text, {}});
    if (Facts)
      return {{}, {}, *Facts};
    ADD_FAILURE() << llvm::toString(Facts.takeError());
    return {};
  }

  Report reportOf(decltype(Decision::Outcome) Outcome) const {
    Report R;
    R.Version = "1.2.3";
    R.Prog = &P;
    R.Result.Outcome = std::move(Outcome);
    return R;
  }

  Program P;
  Term N, J, Src, Old, I, Dst;
};

inline std::string textOf(const Report &R, const TextOptions &Options = {}) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printText(OS, R, Options);
  return Text;
}

/// The message, or "accepted".
template <typename T> std::string faultOf(llvm::Expected<T> Result) {
  return Result ? "accepted" : llvm::toString(Result.takeError());
}

} // namespace cardinal::test

#define EXPECT_CONTAINS(Text, Part)                                            \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, Part, Text)

#endif
