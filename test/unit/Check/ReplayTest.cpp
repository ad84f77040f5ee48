// Replay on hand-written IR: what C cannot easily say, and the interface.

#include "cardinal/Check/Replay.h"

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SourceMgr.h"

#include <functional>
#include <gtest/gtest.h>
#include <random>

using namespace cardinal;

namespace {

class ReplayTest : public testing::Test, public InputProvider {
protected:
  int64_t value(const InputRequest &Request) override {
    return Answer(Request);
  }

  /// \p Body is that of main.
  Replay &start(const std::string &Body, uint64_t MemoryLimit = 64 << 20) {
    llvm::SMDiagnostic Error;
    Run.reset();
    Code.reset();
    IR = llvm::parseAssemblyString(
        "declare void @reach_error()\ndeclare ptr @malloc(i64)\n"
        "declare i32 @__VERIFIER_nondet_int()\ndeclare i8 "
        "@__VERIFIER_nondet_uchar()\n"
        "define void @main() {\nentry:\n" +
            Body + "\nfail:\ncall void @reach_error()\nret void\n}",
        Error, Context);
    EXPECT_TRUE(IR) << Error.getMessage().str();
    return Run.emplace(Code.emplace(*IR, Spec), *this, MemoryLimit);
  }

  RunState finish(const std::string &Body) {
    return start(Body).advance(100'000'000);
  }

  /// A loop that runs \p Body for %i from 0 below \p Count, and then fails.
  static std::string loop(uint64_t Count, const std::string &Body) {
    return "br label %loop\nloop:\n%i = phi i64 [0, %entry], [%next, %loop]\n" +
           Body + "\n%next = add i64 %i, 1\n%more = icmp ult i64 %next, " +
           std::to_string(Count) + "\nbr i1 %more, label %loop, label %fail";
  }

  std::function<int64_t(const InputRequest &)> Answer = [](auto &) {
    return 0;
  };
  Property Spec;
  llvm::LLVMContext Context;
  std::unique_ptr<llvm::Module> IR;
  std::optional<Executable> Code;
  std::optional<Replay> Run;
};

std::vector<int64_t> expandInputs(const Counterexample &Found) {
  std::vector<int64_t> Values;
  for (const InputBlock &Block : Found.Inputs)
    for (uint64_t Round = 0; Round < Block.Repeats; ++Round)
      for (const InputBlock::Item &Item : Block.Pattern)
        Values.push_back(toAPInt(Item.First + Item.Step * int64_t(Round),
                                 Found.Sources[Item.Source].Bits)
                             .getSExtValue());
  return Values;
}

const char *const TwoInputs =
    "call i32 @__VERIFIER_nondet_int()\ncall i8 @__VERIFIER_nondet_uchar()";

TEST_F(ReplayTest, PhisChangeAtOnce) {
  EXPECT_EQ(finish(R"(
    br label %loop
  loop:
    %a = phi i8 [1, %entry], [%b, %loop]
    %b = phi i8 [2, %entry], [%a, %loop]
    %again = icmp eq i8 %a, 1
    br i1 %again, label %loop, label %done
  done:
    switch i8 %b, label %end [i8 -1, label %end  i8 1, label %fail]
  end:
    ret void)"),
            RunState::Violated);
}

TEST_F(ReplayTest, ALoadedValueOutlivesItsVariable) {
  EXPECT_EQ(finish(R"(
    %x = alloca i32
    store i32 5, ptr %x
    %old = load i32, ptr %x
    %wide = sext i32 %old to i64
    %new = add i32 %old, 1
    store i32 %new, ptr %x
    %same = icmp eq i64 %wide, 5
    br i1 %same, label %fail, label %end
  end:
    ret void)"),
            RunState::Violated);
}

TEST_F(ReplayTest, BytesOfAnAddressEndTheRun) {
  EXPECT_EQ(finish(R"(
    %cell = alloca ptr
    store ptr %cell, ptr %cell
    %byte = load i8, ptr %cell
    %zero = icmp eq i8 %byte, 0
    br i1 %zero, label %fail, label %fail)"),
            RunState::Unknown);
}

TEST_F(ReplayTest, UncoveredBehaviourEndsTheRunQuietly) {
  const char *Body = "sdiv i32 1, 0\nbr label %fail";
  EXPECT_EQ(finish(Body), RunState::Violated);
  Spec.Kind = Property::UnreachCall;
  EXPECT_EQ(finish(Body), RunState::Undefined);
  EXPECT_EQ(Run->failedCheck(), CheckKind::DivByZero);
}

TEST_F(ReplayTest, PausesAndResumes) {
  Replay &Long = start(loop(100'000, ""));
  unsigned Pauses = 0;
  while (Long.advance(1000) == RunState::Running)
    ++Pauses;
  EXPECT_GT(Pauses, 100U);
  EXPECT_EQ(Long.state(), RunState::Violated);
}

TEST_F(ReplayTest, OnlyTouchedPagesCountAgainstTheLimit) {
  auto Touch = [](uint64_t Pages) {
    return "%p = call ptr @malloc(i64 1099511627776)\n" +
           loop(Pages, "%at = getelementptr [1048576 x i8], ptr %p, i64 "
                       "%i\nstore i8 1, ptr %at");
  };
  EXPECT_EQ(finish(Touch(100)), RunState::Violated);
  EXPECT_LT(Run->memoryInUse(), 4U << 20);
  EXPECT_EQ(finish(Touch(100'000)), RunState::Unknown);
}

TEST_F(ReplayTest, FoldsRegularInputs) {
  Answer = [](const InputRequest &Request) {
    return 3 * int64_t(Request.Instance) - 7;
  };
  ASSERT_EQ(finish(loop(100'000, TwoInputs)), RunState::Violated);
  Counterexample Found = Run->counterexample(false);
  ASSERT_EQ(Found.Inputs.size(), 1U);
  EXPECT_EQ(Found.Inputs[0].Repeats, 100'000U);
  EXPECT_EQ(toString(Found.Inputs[0].Pattern[0].First), "-7");
  EXPECT_EQ(toString(Found.Inputs[0].Pattern[1].First), "249");
}

TEST_F(ReplayTest, ListsExactlyTheInputsThatWereGiven) {
  for (unsigned Seed = 1; Seed <= 40; ++Seed) {
    std::mt19937 Random(Seed);
    std::vector<int64_t> Given;
    Answer = [&](const InputRequest &Request) {
      auto Value = int32_t(
          Random() % Seed == 0 ? Random() : Request.Instance * (Seed % 3));
      return Given.emplace_back(Request.Bits == 8 ? int8_t(Value) : Value);
    };
    ASSERT_EQ(finish(loop(300 + Seed, TwoInputs)), RunState::Violated);
    EXPECT_EQ(expandInputs(Run->counterexample(false)), Given);
  }
}

TEST_F(ReplayTest, ATraceAccountsForEveryStep) {
  ASSERT_EQ(finish(loop(50'000, "")), RunState::Violated);
  std::vector<TraceStep> Trace = Run->counterexample(true).Trace;
  ASSERT_FALSE(Trace.empty());
  uint64_t Steps = 0;
  for (const TraceStep &Step : Trace)
    Steps += 1 + Step.Skipped;
  EXPECT_LT(Trace.size(), 1000U);
  EXPECT_EQ(Steps, 50'001U);
  EXPECT_EQ(Trace.back().Kind, TraceStep::Violation);
  EXPECT_FALSE(Trace.rbegin()[1].Taken);
}

} // namespace
