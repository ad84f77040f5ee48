// Each way in which a child can end, and what its parent learns of it.

#include "cardinal/Support/Process.h"

#include "llvm/Support/ErrorHandling.h"

#include <gtest/gtest.h>
#include <unistd.h>

using namespace cardinal;

static std::pair<ProcessEnd, std::string> runChild(ProcessBody Body,
                                                   ProcessLimits Limits = {}) {
  std::string Heard;
  ProcessEnd End = runIsolated(Body, Limits, [&](const ProcessMessage &Sent) {
    Heard += std::to_string(Sent.Tag) + Sent.Body;
  });
  return {End, Heard};
}

TEST(Process, DeliversMessagesLargerThanAPipeInOrder) {
  std::string Large(1 << 20, '\0');
  auto [End, Heard] = runChild([&](SendMessage Send) {
    Send(1, Large);
    Send(255, "");
  });
  EXPECT_EQ(End.Kind, ProcessEnd::Finished);
  EXPECT_TRUE(Heard == "1" + Large + "255");
}

TEST(Process, KeepsWhatWasSentBeforeAnAbort) {
  auto [End, Heard] = runChild([](SendMessage Send) {
    Send(7, "so far");
    std::abort();
  });
  EXPECT_EQ(End.Reason, "crash: Aborted");
  EXPECT_EQ(Heard, "7so far");
}

TEST(Process, TakesAnEarlyExitForACrash) {
  EXPECT_EQ(runChild([](SendMessage) { _exit(0); }).first.Kind,
            ProcessEnd::Crashed);
  EXPECT_EQ(runChild([](SendMessage) {
              llvm::report_fatal_error("no way");
            }).first.Reason,
            "crash: no way");
}

static unsigned useStack(unsigned Pages) {
  volatile char Page[4096] = {1};
  return Pages == 0 ? 0 : useStack(Pages - 1) + Page[0];
}

TEST(Process, HasALargeStack) {
  auto Recurse = [](SendMessage Send) {
    Send(0, std::to_string(useStack(20000)));
  };
  EXPECT_EQ(runChild(Recurse).second, "020000");
}

TEST(Process, StopsAtTheDeadline) {
  EXPECT_EQ(
      runChild([](SendMessage) { pause(); }, {std::chrono::steady_clock::now()})
          .first.Kind,
      ProcessEnd::TimedOut);
}

TEST(Process, CountsTheMemoryOfDescendants) {
  auto Hoard = [](SendMessage Send) {
    std::string Large(size_t(96) << 20, 'x');
    pause();
    Send(0, Large);
  };
  ProcessLimits Limits;
  Limits.MemoryBytes = uint64_t(90) << 20;
  EXPECT_EQ(runChild([&](SendMessage) { runChild(Hoard); }, Limits).first.Kind,
            ProcessEnd::OutOfMemory);
}

TEST(Process, CountsMemoryThatAForkSharesOnce) {
  auto Share = [](SendMessage Send) {
    std::string Large(size_t(96) << 20, 'x');
    auto Linger = [](SendMessage) { usleep(200000); };
    ChildProcess First(Linger), Second(Linger);
    runChild(Linger);
    Send(0, llvm::StringRef(Large).take_back());
  };
  ProcessLimits Limits;
  Limits.MemoryBytes = uint64_t(280) << 20;
  EXPECT_EQ(runChild(Share, Limits).second, "0x");
}

TEST(Process, HearsOneChildWhileAnotherHangs) {
  ChildProcess Slow([](SendMessage) { pause(); });
  ChildProcess Quick([](SendMessage Send) { Send(0, "done"); });
  while (!Quick.end())
    ChildProcess::poll({&Slow, &Quick});
  EXPECT_EQ(Quick.takeMessage().value_or(ProcessMessage()).Body, "done");
  EXPECT_FALSE(Slow.end());
}

TEST(Process, RunsACommandWithBothOfItsOutputs) {
  CommandResult Result = llvm::cantFail(runCommand(
      {"/bin/sh", "-c", "head -c 200000 /dev/zero >&2; cat; exit 3"}, "input"));
  EXPECT_EQ(Result.Status, 3);
  EXPECT_EQ(Result.Output, "input");
  EXPECT_EQ(Result.Errors.size(), 200000U);
}
