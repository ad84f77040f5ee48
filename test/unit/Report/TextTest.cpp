// The report on standard output.

#include "Programs.h"

using namespace cardinal;
using namespace cardinal::test;

namespace {

InputBlock::Item item(unsigned Source, int64_t First, int64_t Step = 0) {
  return {Source, Integer(First), Integer(Step)};
}

Report failure(std::vector<InputBlock> Inputs) {
  Counterexample Run;
  Run.Kind = CheckKind::ValidDeref;
  Run.Loc = {"copy.c", 2, 5, "main"};
  Run.Message = "write past the end of 'dst'";
  for (const char *Name : {"n", "a", "c"}) {
    InputSource &Source = Run.Sources.emplace_back();
    Source.Name = Name;
    Source.Bits = Source.Name == "c" ? 8 : 32;
  }
  Run.Inputs = std::move(Inputs);
  Report R;
  R.Files = {{"copy.c", "", "for (;;)\r\n    dst[i] = src[i];\r\n"}};
  R.Result.Outcome = Run;
  return R;
}

TEST(Text, AFailureReadsLikeACompilersError) {
  EXPECT_EQ(textOf(failure({{1, {item(0, 8)}}})),
            "copy.c:2:5: error: write past the end of 'dst'\n"
            "    2 |     dst[i] = src[i];\n"
            "      |     ^\n"
            "note: inputs: n = 8\n"
            "VERDICT: FALSE(valid-deref)\n");
}

TEST(Text, LongInputsAreRanges) {
  const std::pair<std::vector<InputBlock>, const char *> Cases[] = {
      {{{100000, {item(1, 0, 1)}}}, "a = {0..99999}\n"},
      {{{1, {item(1, 3)}},
        {1, {item(1, 0)}},
        {77776, {item(1, 0)}},
        {1, {item(1, -1)}}},
       "a = {3, 0 (77777 times), -1}\n"},
      {{{1000, {item(0, 5), item(1, 10, -2)}}},
       "n = {5 (1000 times)}, a = {10, 8, ..., -1988 (1000 values)}\n"},
      {{{500, {item(1, 0), item(1, 1)}}}, "a = {(0, 1) (500 times)}\n"},
      {{{200, {item(2, 0, 1)}}},
       "c = {0, 1, ..., -57 (200 values, wrapping around)}\n"}};
  for (const auto &[Inputs, Text] : Cases)
    EXPECT_CONTAINS(textOf(failure(Inputs)),
                    "note: inputs: " + std::string(Text));

  std::vector<InputBlock> Squares;
  for (int64_t N = 0; N < 5000; ++N)
    Squares.push_back({1, {item(1, N * N)}});
  std::string Text = textOf(failure(Squares));
  EXPECT_CONTAINS(Text, "... (5000 values in all)}");
  EXPECT_LT(Text.size(), 500U);
}

TEST(Text, TheCaretCountsCharactersInAWindowOfALongLine) {
  Report R = failure({});
  std::get<Counterexample>(R.Result.Outcome).Loc = {"copy.c", 1, 10, ""};
  R.Files[0].Text = "/* \u00E9 */\tx;";
  EXPECT_CONTAINS(textOf(R), "| /* \u00E9 */ x;\n      |         ^\n");
  R.Files[0].Text = std::string(100000, 'x');
  EXPECT_LT(textOf(R).size(), 400U);
}

TEST(Text, NoMessageCanAddALineOrAnEscapeSequence) {
  Report R;
  R.Warnings = {{{"a\nVERDICT: TRUE", 1, 0, ""}, "\033[2Jcaf\xE9"}};
  R.Result.Outcome = Undecided{"time\nout", {}, {}, {}};
  EXPECT_EQ(textOf(R), "a VERDICT: TRUE:1: warning: ?[2Jcaf\u00E9\n"
                       "VERDICT: UNKNOWN (time out)\n");
  EXPECT_CONTAINS(textOf(R, {/*Colour=*/true}), "\033[1;33mVERDICT");
}

TEST(Text, ACheckIsProvedOnlyIfAllItsCopiesAre) {
  CopyLoop L;
  Check Open = L.P.CutPoints[1].Checks[0], Copy = Open, Other = Open;
  Other.Loc.Line = 12;
  std::string Text = textOf(L.reportOf(Undecided{
      "timeout", {&Copy, &Other}, {&Open}, L.proofFrom("0 <= i <= n")}));
  EXPECT_CONTAINS(Text, "copy.c:12:5: proved impossible: ");
  EXPECT_CONTAINS(Text, "copy.c:13:5: not proved impossible: ");
  EXPECT_CONTAINS(Text,
                  "loop invariant: 0 <= i <= n\nnote: 1 of 2 checks proved");
}

TEST(Formats, EachSaysWhetherItFitsARunWithNoProgram) {
  Report R;
  EXPECT_FALSE(renderCertificate(R) || renderHarness(R, "h.c") ||
               renderYamlWitness(R) || renderGraphMLWitness(R) ||
               renderHornClauses(R) || renderControlFlowDot(R));
  for (const Evidence &Text : {renderJson(R), renderSarif(R), renderHtml(R)})
    EXPECT_CONTAINS(Text.value_or(""), "UNKNOWN");
}

} // namespace
