// SV-COMP's witnesses: format 2.0 in YAML and format 1.0 in GraphML.

#include "WitnessContent.h"

#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <array>
#include <random>

using llvm::raw_ostream;
using llvm::StringRef;

namespace cardinal {

/// Version 4 of RFC 4122.
static std::string randomUuid() {
  std::random_device Entropy;
  std::array<uint8_t, 16> Bytes{};
  for (uint8_t &Byte : Bytes)
    Byte = Entropy();
  Bytes[6] = (Bytes[6] & 0x0F) | 0x40;
  Bytes[8] = (Bytes[8] & 0x3F) | 0x80;
  std::string Text = llvm::toHex(Bytes, /*LowerCase=*/true);
  for (size_t Dash : {8, 13, 18, 23})
    Text.insert(Dash, "-");
  return Text;
}

static void yamlMetadata(raw_ostream &OS, const Report &R,
                         const WitnessContent &Content) {
  OS << "  metadata:\n"
     << "    format_version: \"2.0\"\n"
     << "    uuid: " << inQuotes(randomUuid()) << '\n'
     << "    creation_time: " << inQuotes(Content.CreationTime) << '\n'
     << "    producer:\n"
     << "      name: \"Cardinal\"\n"
     << "      version: " << inQuotes(R.Version) << '\n'
     << "    task:\n"
     << "      input_files:\n";
  for (const InputFile &File : R.Files)
    OS << "        - " << inQuotes(File.Path) << '\n';
  OS << "      input_file_hashes:\n";
  for (const InputFile &File : R.Files)
    OS << "        " << inQuotes(File.Path) << ": " << inQuotes(File.Sha256)
       << '\n';
  OS << "      specification: "
     << inQuotes(llvm::join(Content.Specification, " ")) << '\n'
     << "      data_model: " << inQuotes(R.DataModel) << '\n'
     << "      language: \"C\"\n";
}

static void yamlLocation(raw_ostream &OS, unsigned Indent,
                         const SourceLoc &Loc) {
  OS.indent(Indent) << "location:\n";
  Indent += 2;
  OS.indent(Indent) << "file_name: " << inQuotes(Loc.File) << '\n';
  OS.indent(Indent) << "line: " << Loc.Line << '\n';
  if (Loc.Column != 0)
    OS.indent(Indent) << "column: " << Loc.Column << '\n';
  if (!Loc.Function.empty())
    OS.indent(Indent) << "function: " << inQuotes(Loc.Function) << '\n';
}

static void yamlWaypoint(raw_ostream &OS, StringRef Type,
                         const SourceLoc &Loc) {
  OS << "    - segment:\n"
     << "        - waypoint:\n"
     << "            type: " << inQuotes(Type) << '\n'
     << "            action: \"follow\"\n";
  yamlLocation(OS, 12, Loc);
}

static void yamlViolation(raw_ostream &OS, const Report &R,
                          const WitnessContent &Content) {
  OS << "  content:\n";
  for (const WitnessInput &Input : Content.Inputs) {
    yamlWaypoint(OS, "function_return", Input.Close);
    OS << "            constraint:\n"
       << "              value: " << inQuotes("\\result == " + Input.Value)
       << "\n              format: \"acsl_expression\"\n";
  }
  // The format has no way to leave the place out, as IR without `-g` needs.
  SourceLoc Target = Content.Target;
  if (Target.Line == 0)
    Target = {R.Files[0].Path, 1, 0, ""};
  yamlWaypoint(OS, "target", Target);
}

static void yamlInvariants(raw_ostream &OS, const WitnessContent &Content) {
  OS << (Content.Invariants.empty() ? "  content: []\n" : "  content:\n");
  for (const WitnessInvariant &Invariant : Content.Invariants) {
    OS << "    - invariant:\n"
       << "        type: \"loop_invariant\"\n";
    yamlLocation(OS, 8, Invariant.Loc);
    OS << "        value: " << inQuotes(Invariant.Expression) << '\n'
       << "        format: \"c_expression\"\n";
  }
}

Evidence renderYamlWitness(const Report &R) {
  if (R.undecided() || R.Files.empty())
    return std::nullopt;
  WitnessContent Content(R);
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << "- entry_type: "
     << inQuotes(R.proof() ? "invariant_set" : "violation_sequence") << '\n';
  yamlMetadata(OS, R, Content);
  if (R.proof())
    yamlInvariants(OS, Content);
  else
    yamlViolation(OS, R, Content);
  return Text;
}

namespace {

/// Keys and their values. One with no value is left out.
using GraphData = std::vector<std::pair<StringRef, std::string>>;

constexpr struct {
  const char *Id, *Domain, *Type;
} GraphKeys[] = {{"witness-format-version", "graph", "string"},
                 {"witness-type", "graph", "string"},
                 {"sourcecodelang", "graph", "string"},
                 {"producer", "graph", "string"},
                 {"specification", "graph", "string"},
                 {"programfile", "graph", "string"},
                 {"programhash", "graph", "string"},
                 {"architecture", "graph", "string"},
                 {"creationtime", "graph", "string"},
                 {"entry", "node", "boolean"},
                 {"violation", "node", "boolean"},
                 {"invariant", "node", "string"},
                 {"invariant.scope", "node", "string"},
                 {"startline", "edge", "int"},
                 {"enterLoopHead", "edge", "boolean"},
                 {"enterFunction", "edge", "string"},
                 {"assumption", "edge", "string"},
                 {"assumption.scope", "edge", "string"},
                 {"assumption.resultfunction", "edge", "string"}};

} // namespace

static void graphData(raw_ostream &OS, unsigned Indent, const GraphData &Data) {
  for (const auto &[Key, Value] : Data)
    if (!Value.empty())
      OS.indent(Indent) << "<data key=\"" << Key << "\">" << markupText(Value)
                        << "</data>\n";
}

static void graphNode(raw_ostream &OS, size_t Id, const GraphData &Data) {
  OS << "    <node id=\"q" << Id << "\">\n";
  graphData(OS, 6, Data);
  OS << "    </node>\n";
}

static void graphEdge(raw_ostream &OS, size_t From, size_t To,
                      const SourceLoc &Loc, GraphData Data) {
  OS << "    <edge source=\"q" << From << "\" target=\"q" << To << "\">\n";
  if (Loc.Line != 0)
    Data.emplace_back("startline", std::to_string(Loc.Line));
  graphData(OS, 6, Data);
  OS << "    </edge>\n";
}

/// One path: a state for each input, and then the violation.
static void graphViolation(raw_ostream &OS, const WitnessContent &Content) {
  size_t State = 0;
  for (const WitnessInput &Input : Content.Inputs) {
    graphNode(OS, State + 1, {});
    graphEdge(OS, State, State + 1, Input.Start,
              {{"assumption", "\\result == " + Input.Value},
               {"assumption.scope", Input.Start.Function},
               {"assumption.resultfunction", Input.Function}});
    ++State;
  }
  graphNode(OS, State + 1, {{"violation", "true"}});
  graphEdge(OS, State, State + 1, Content.Target, {});
}

/// A star: the automaton is in a loop's state only at the head of that loop,
/// and elsewhere in the middle, which claims nothing.
static void graphInvariants(raw_ostream &OS, const Report &R,
                            const WitnessContent &Content) {
  constexpr size_t Middle = 1;
  graphNode(OS, Middle, {});
  graphEdge(OS, 0, Middle, {}, {{"enterFunction", R.Spec.Entry}});
  // Edges tell lines apart, but neither files nor two loops on one line.
  std::map<unsigned, unsigned> LoopsOnLine;
  for (const WitnessInvariant &Invariant : Content.Invariants)
    ++LoopsOnLine[Invariant.Loc.Line];
  size_t State = Middle;
  for (const auto &[Loc, Expression] : Content.Invariants) {
    if (LoopsOnLine[Loc.Line] > 1 ||
        (R.Files.size() > 1 && Loc.File != R.Files[0].Path))
      continue;
    graphNode(OS, ++State,
              {{"invariant", Expression}, {"invariant.scope", Loc.Function}});
    graphEdge(OS, Middle, State, Loc, {{"enterLoopHead", "true"}});
    graphEdge(OS, State, Middle, {}, {});
  }
}

Evidence renderGraphMLWitness(const Report &R) {
  if (R.undecided() || R.Files.empty())
    return std::nullopt;
  WitnessContent Content(R);
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
     << "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" "
        "xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n";
  for (const auto &[Id, Domain, Type] : GraphKeys)
    OS << "  <key id=\"" << Id << "\" for=\"" << Domain << "\" attr.name=\""
       << Id << "\" attr.type=\"" << Type
       << (StringRef(Type) == "boolean" ? "\"><default>false</default></key>\n"
                                        : "\"/>\n");
  OS << "  <graph edgedefault=\"directed\">\n";
  graphData(OS, 4,
            {{"witness-format-version", "1.0"},
             {"witness-type",
              R.proof() ? "correctness_witness" : "violation_witness"},
             {"sourcecodelang", "C"},
             {"producer", "Cardinal " + R.Version},
             {"programfile", R.Files[0].Path},
             {"programhash", R.Files[0].Sha256},
             {"architecture", R.DataModel == "ILP32" ? "32bit" : "64bit"},
             {"creationtime", Content.CreationTime}});
  // SV-COMP's linter wants an element for each line.
  for (const std::string &Line : Content.Specification)
    graphData(OS, 4, {{"specification", Line}});
  graphNode(OS, 0, {{"entry", "true"}});
  if (R.proof())
    graphInvariants(OS, R, Content);
  else
    graphViolation(OS, Content);
  OS << "  </graph>\n</graphml>\n";
  return Text;
}

} // namespace cardinal
