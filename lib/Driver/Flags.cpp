// The table of options, and the checks on their values.

#include "cardinal/Driver/Flags.h"

#include "Files.h"

#include "cardinal/Engines/Schedule.h"
#include "cardinal/Frontend/Frontend.h"

#include "llvm/ADT/StringExtras.h"

namespace cardinal {

using llvm::Error;
using llvm::StringRef;
namespace cl = llvm::cl;

namespace {

/// Stores a value that is not empty, or says what was expected in its place.
using FlagSetter = std::string (*)(StringRef Value, Options &Into);

struct FlagRow {
  const char *Name, *ValueName, *Help;
  FlagSetter Set;
  bool IsEvidence = false;
};

} // namespace

template <std::string Options::*Field>
static std::string setText(StringRef Value, Options &Into) {
  Into.*Field = Value;
  return "";
}

template <unsigned Options::*Field, unsigned Max>
static std::string setCount(StringRef Value, Options &Into) {
  if (llvm::to_integer(Value, Into.*Field, 10) && Into.*Field >= 1 &&
      Into.*Field <= Max)
    return "";
  return "a whole number from 1 to " + std::to_string(Max);
}

static std::string setTimeout(StringRef Value, Options &Into) {
  double &Seconds = Into.TimeoutSeconds;
  if (llvm::to_float(Value, Seconds) && Seconds > 0 && Seconds <= 1e6)
    return "";
  return "a number of seconds above 0 and up to 1000000";
}

static std::string setDataModel(StringRef Value, Options &Into) {
  Into.DataModel = Value.upper();
  if (Into.DataModel == "ILP32" || Into.DataModel == "LP64")
    return "";
  return "ILP32 or LP64";
}

static std::string setEngine(StringRef Value, Options &Into) {
  Into.Engine = Value;
  if (Value == NoEngine || llvm::is_contained(engineNames(), Value))
    return "";
  return llvm::join(engineNames(), ", ") + " or " + NoEngine;
}

static std::string addProcedures(StringRef Value, Options &Into) {
  for (StringRef Name : llvm::split(Value, ',')) {
    if (Name.empty())
      return "names of functions, with commas between them";
    if (!llvm::is_contained(Into.Procedures, Name))
      Into.Procedures.push_back(Name.str());
  }
  return "";
}

static std::string setPrintedStep(StringRef Value, Options &Into) {
  Into.PrintIRAfter = Value;
  if (llvm::is_contained(translationSteps(), Value))
    return "";
  return llvm::join(translationSteps().drop_back(), ", ") + " or " +
         translationSteps().back().str();
}

template <OutputFormat Format>
static std::string setOutput(StringRef Value, Options &Into) {
  llvm::erase_if(Into.Outputs,
                 [](const OutputRequest &Old) { return Old.Format == Format; });
  Into.Outputs.push_back({Format, Value.str()});
  return "";
}

static std::string setWitness(StringRef Value, Options &Into) {
  std::string Extension = extensionOf(Value);
  if (Extension == ".yml" || Extension == ".yaml")
    return setOutput<OutputFormat::YamlWitness>(Value, Into);
  if (Extension == ".graphml")
    return setOutput<OutputFormat::GraphMLWitness>(Value, Into);
  return "a name that ends in .yml or .graphml";
}

static constexpr FlagRow FlagRows[] = {
    {"property", "name|file.prp",
     "unreach-call, valid-memsafety, valid-memcleanup, no-overflow,\n"
     "all (the default), or an SV-COMP property file",
     setText<&Options::Property>},
    {"entry", "function", "Start here, for all arguments (default: main)",
     setText<&Options::Entry>},
    {"data-model", "ILP32|LP64",
     "The widths of long and pointers (default: LP64)", setDataModel},
    {"timeout", "seconds", "Answer UNKNOWN after this time (default: 60)",
     setTimeout},
    {"memory-limit", "MB", "Answer UNKNOWN past this memory (default: 3500)",
     setCount<&Options::MemoryMegabytes, 1U << 24>},
    {"jobs", "n", "Use this many cores (default: 1)",
     setCount<&Options::Jobs, 1024>},
    {"engine", "name",
     "Run only bounded, lazy, summary, guess or fold;\n"
     "none stops after the front end",
     setEngine},
    {"no-inline", "function,...",
     "Verify these functions once, as procedures,\nand not at each call",
     addProcedures},
    {"print-ir", "step",
     "Print the front end's own IR after import, inline,\n"
     "ssa, simplify, promote, expand or memory, and stop",
     setPrintedStep},
    {"check-certificate", "file.smt2",
     "Recheck this certificate in place of a search",
     setText<&Options::CertificateToCheck>},
    {"certificate", "file.smt2", "For TRUE: the proof as SMT-LIB",
     setOutput<OutputFormat::Certificate>, true},
    {"harness", "file.c", "For FALSE: C code that reproduces the failure",
     setOutput<OutputFormat::Harness>, true},
    {"witness", "file.yml|file.graphml",
     "For TRUE and FALSE: an SV-COMP witness", setWitness, true},
    {"sarif", "file", "The result as SARIF 2.1.0",
     setOutput<OutputFormat::Sarif>, true},
    {"json", "file", "The result as JSON", setOutput<OutputFormat::Json>, true},
    {"html", "file", "The result as a web page", setOutput<OutputFormat::Html>,
     true},
    {"emit-chc", "file.smt2", "The program as Horn clauses",
     setOutput<OutputFormat::HornClauses>, true},
    {"emit-cfg", "file.dot", "The control flow, for Graphviz",
     setOutput<OutputFormat::ControlFlowDot>, true},
    {"emit-tree", "file.dot", "The lazy engine's unwinding tree, for Graphviz",
     setOutput<OutputFormat::TreeDot>, true},
};

Flags::Flags(StringRef Prefix)
    : Verification("Cardinal: verification"),
      Evidence("Cardinal: output files"),
      Statistics(StringRef(Names.emplace_back((Prefix + "stats").str())),
                 cl::desc("Print counters before the verdict"),
                 cl::cat(Verification)),
      Strict(StringRef(Names.emplace_back((Prefix + "strict").str())),
             cl::desc("Check what TRUE otherwise assumes: let allocation\n"
                      "fail, and report more undefined behaviour"),
             cl::cat(Verification)),
      KeepGoing(StringRef(Names.emplace_back((Prefix + "keep-going").str())),
                cl::desc("Decide every check, and report every failure"),
                cl::cat(Verification)) {
  for (const FlagRow &Row : FlagRows)
    Values.emplace_back(
        StringRef(Names.emplace_back((Prefix + Row.Name).str())),
        cl::value_desc(Row.ValueName), cl::desc(Row.Help),
        cl::cat(Row.IsEvidence ? Evidence : Verification));
}

llvm::Expected<Options> Flags::options() const {
  Options Result;
  Result.Statistics = Statistics;
  Result.Strict = Strict;
  Result.KeepGoing = KeepGoing;
  for (auto [Row, Flag] : llvm::zip(FlagRows, Values)) {
    for (const std::string &Value : Flag) {
      std::string Wanted = Value.empty() ? "a value" : Row.Set(Value, Result);
      if (!Wanted.empty())
        return usageError("--" + Flag.ArgStr + " takes " + Wanted + ", not '" +
                          Value + "'");
    }
  }
  return Result;
}

} // namespace cardinal
