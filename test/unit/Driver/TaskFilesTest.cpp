// Property files and task definitions, well and badly formed.

#include "cardinal/Driver/TaskFiles.h"

#include <gtest/gtest.h>

using namespace cardinal;
using Strings = std::vector<std::string>;

template <typename T>
static void expectError(llvm::Expected<T> Result, llvm::StringRef Start) {
  std::string Text = Result ? "no error" : toString(Result.takeError());
  EXPECT_EQ(Text.substr(0, Start.size()), Start.str()) << Text;
}

static std::string clause(const std::string &Formula) {
  return "CHECK( init(main()), LTL(" + Formula + ") )\n";
}

TEST(PropertyFile, TakesAnySpacing) {
  for (const char *Text :
       {"CHECK(init(start()),LTL(G!call(fail())))",
        "// ours\r\n CHECK (\tinit ( start ( ) ) ,\r\n LTL ( G ! call ( fail "
        "( ) ) ) )\r\n\r\n"}) {
    Property Spec = llvm::cantFail(parsePropertyFile(Text, "p"));
    EXPECT_EQ(Spec.Kind, Property::UnreachCall);
    EXPECT_EQ(Spec.Entry, "start");
    EXPECT_EQ(Spec.ErrorFunction, "fail");
  }
}

TEST(PropertyFile, KnowsEachProperty) {
  auto KindOf = [](const std::string &Text) {
    return llvm::cantFail(parsePropertyFile(Text, "p")).Kind;
  };
  EXPECT_EQ(KindOf(clause("G ! overflow")), Property::NoOverflow);
  EXPECT_EQ(KindOf(clause("G valid-memcleanup")), Property::ValidMemcleanup);
  EXPECT_EQ(KindOf(clause("G valid-memtrack") + clause("G valid-deref") +
                   clause("G valid-free")),
            Property::ValidMemsafety);
}

TEST(PropertyFile, RefusesWhatItWouldMisread) {
  const std::pair<std::string, const char *> Cases[] = {
      {" \n", "p: error: the file states no property"},
      {"\n" + clause("F end"), "p:2: error: unknown property"},
      {clause("G ! call(G valid-memcleanup"), "p:1: error: unknown property"},
      {clause("G ! overflow || x"), "p:1: error: expected ') )'"},
      {clause("G valid-deref"), "p: error: valid-deref, valid-free and"},
      {clause("G ! call(a())") + clause("G ! call(b())"),
       "p:2: error: this is a second property"},
      {clause("G ! overflow") + "junk", "p:2: error: not a property"}};
  for (const auto &[Text, Start] : Cases)
    expectError(parsePropertyFile(Text, "p"), Start);
}

TEST(TaskDefinition, TakesBlockAndFlowStyles) {
  for (const char *Text :
       {"# caf\xE9\nformat_version: 2.0\ninput_files:\n  - a.c\n  - 'b c.c'\n"
        "properties:\n  - property_file: x.prp\noptions:\n  data_model: ilp32",
        R"({"format_version": "2.1", "input_files": ["a.c", "b c.c"],
            "properties": [{"property_file": "x.prp", "other": [{}]}],
            "options": {"language": "C", "data_model": "ILP32"}})"}) {
    TaskDefinition Task = llvm::cantFail(parseTaskDefinition(Text, "t"));
    EXPECT_EQ(Task.Inputs, (Strings{"a.c", "b c.c"}));
    EXPECT_EQ(Task.PropertyFiles, Strings{"x.prp"});
    EXPECT_EQ(Task.DataModel, "ILP32");
  }
}

TEST(TaskDefinition, RefusesWhatItWouldMisread) {
  std::string Head = "format_version: '2.0'\ninput_files: a.c\n";
  const std::pair<std::string, const char *> Cases[] = {
      {"", "t: error: not a task definition"},
      {"format_version: '3.0'", "t: error: task format '3.0' is not supported"},
      {"format_version: '2.0'", "t: error: the task has no 'input_files'"},
      {Head + "input_files: b.c", "t:3:1: error: invalid YAML: the key"},
      {Head + "properties: [x.prp]", "t: error: an entry of 'properties'"},
      {Head + "options: ILP32", "t: error: 'options' must be a mapping"},
      {Head + "options: {language: Java}", "t: error: the task's language"},
      {Head + "options: {data_model: LLP64}", "t: error: unknown data model"},
      {Head + "x: 'open", "t:3:9: error: invalid YAML"},
      {Head + "x: " + std::string(1000, '['),
       "t:3:69: error: invalid YAML: nested deeper than the limit"}};
  for (const auto &[Text, Start] : Cases)
    expectError(parseTaskDefinition(Text, "t"), Start);
}
