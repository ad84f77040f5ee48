// A command may be meant for another compiler, and may optimise or write files.
// So each flag is one that is kept, one that is known not to matter, or one
// that gets a warning.

#include "CompileCommand.h"

#include "Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Triple.h"

namespace cardinal {

using llvm::StringRef;

/// Flags whose value is joined to them or follows them.
static constexpr StringRef PathFlags[] = {
    "-I",       "-isystem",  "-iquote",    "-idirafter", "-include",
    "-imacros", "-isysroot", "--sysroot=", "--sysroot"};
static constexpr StringRef MacroFlags[] = {"-D", "-U"};
/// Flags that do not matter, and whose value is the next word.
static constexpr StringRef IdleFlagsWithValue[] = {
    "-o",           "-MF",
    "-MT",          "-MQ",
    "-MJ",          "-Xlinker",
    "--param",      "-Xassembler",
    "-include-pch", "--serialize-diagnostics"};

/// The name in `-fNAME`, `-fno-NAME` or `-fNAME=VALUE`, or nothing.
static StringRef featureOf(StringRef Flag) {
  return Flag.consume_front("-fno-") || Flag.consume_front("-f")
             ? Flag.split('=').first
             : "";
}

static bool startsWithAny(StringRef Text, llvm::ArrayRef<StringRef> Prefixes) {
  return llvm::any_of(
      Prefixes, [&](StringRef Prefix) { return Text.starts_with(Prefix); });
}

/// Whether \p Flag changes the meaning of C, in the same way for gcc and clang.
static bool isKept(StringRef Flag) {
  static constexpr StringRef Whole[] = {
      "-ansi",           "-m32",           "-m64",
      "-mx32",           "-nostdinc",      "-pthread",
      "-trigraphs",      "-undef",         "-mbig-endian",
      "-mlittle-endian", "-mms-bitfields", "-mno-ms-bitfields",
      "-malign-double",  "-mthumb"};
  static constexpr StringRef Features[] = {
      "blocks",        "common",          "freestanding",  "gnu89-inline",
      "ms-extensions", "pack-struct",     "short-enums",   "short-wchar",
      "signed-char",   "strict-overflow", "unsigned-char", "wrapv"};
  return llvm::is_contained(Whole, Flag) ||
         llvm::is_contained(Features, featureOf(Flag)) ||
         startsWithAny(Flag, {"-std=", "--std=", "-mlong-double-",
                              "-mabi=ilp32", "-mabi=lp64"});
}

/// Whether \p Flag is only about diagnostics, optimisation or the output.
static bool isIdle(StringRef Flag) {
  static constexpr StringRef Whole[] = {
      "-c",      "-S",        "-w",        "-v",        "-pipe",
      "-pg",     "--",        "-pie",      "-no-pie",   "-shared",
      "-static", "-rdynamic", "-nostdlib", "--coverage"};
  static constexpr StringRef Features[] = {"PIC",
                                           "PIE",
                                           "pic",
                                           "pie",
                                           "align-",
                                           "asynchronous-unwind",
                                           "builtin",
                                           "caret-diagnostics",
                                           "cf-protection",
                                           "color-diagnostics",
                                           "coverage-",
                                           "data-sections",
                                           "debug-",
                                           "diagnostics-",
                                           "exceptions",
                                           "fat-lto",
                                           "file-prefix-map",
                                           "function-sections",
                                           "ident",
                                           "inline",
                                           "ipa-",
                                           "lto",
                                           "macro-prefix-map",
                                           "max-errors",
                                           "message-length",
                                           "omit-frame-pointer",
                                           "optimize-sibling-calls",
                                           "pch-",
                                           "plt",
                                           "profile-",
                                           "sanitize",
                                           "semantic-interposition",
                                           "stack-",
                                           "strict-aliasing",
                                           "test-coverage",
                                           "tree-",
                                           "unroll-",
                                           "unwind-tables",
                                           "use-ld",
                                           "vectorize",
                                           "visibility"};
  return llvm::is_contained(Whole, Flag) ||
         startsWithAny(featureOf(Flag), Features) ||
         startsWithAny(
             Flag, {"-O", "-g", "-W", "-M", "-L", "-l", "-o", "-Q", "-pedantic",
                    "-mtune=", "--param=", "-mno-omit-leaf-", "-momit-leaf-"});
}

/// The target that a compiler such as `arm-none-eabi-gcc-12` has in its name,
/// or an empty string.
static std::string targetInName(StringRef Compiler) {
  llvm::SmallVector<StringRef> Parts;
  llvm::Regex Form("^(.+)-(gcc|cc|clang|g\\+\\+|c\\+\\+)"
                   "(-[0-9.]+)?(-posix|-win32)?(\\.exe)?$");
  if (!Form.match(llvm::sys::path::filename(Compiler), &Parts))
    return "";
  // A wrapper such as `musl-gcc` or `afl-clang` compiles for this machine.
  bool NamesMachine =
      Parts[1].contains('-') || Parts[1] == "xtensa" ||
      llvm::Triple(Parts[1]).getArch() != llvm::Triple::UnknownArch;
  return NamesMachine ? Parts[1].str() : "";
}

/// Replaces `-Wp,A,B` by `A B`, and drops what only forwards the next word.
static std::vector<StringRef> unwrapped(llvm::ArrayRef<StringRef> Words) {
  std::vector<StringRef> Plain;
  for (StringRef Word : Words) {
    if (Word == "-Xclang" || Word == "-Xpreprocessor")
      continue;
    // The preprocessor's own -MD takes the name of a file.
    if (!Word.consume_front("-Wp,"))
      Plain.push_back(Word);
    else if (!startsWithAny(Word, {"-MD,", "-MMD,"}) || Word.count(',') > 1)
      llvm::append_range(Plain, llvm::split(Word, ','));
  }
  return Plain;
}

static const StringRef *findPrefix(llvm::ArrayRef<StringRef> Prefixes,
                                   StringRef Flag) {
  const StringRef *Found = llvm::find_if(
      Prefixes, [&](StringRef Prefix) { return Flag.starts_with(Prefix); });
  return Found == Prefixes.end() ? nullptr : Found;
}

/// Returns the target that the flags name, if any.
static std::string translateFlags(llvm::ArrayRef<StringRef> Words,
                                  StringRef Folder, CommandFlags &Into) {
  std::string Target;
  for (size_t I = 0; I < Words.size(); ++I) {
    StringRef Word = Words[I];
    auto Next = [&] { return I + 1 < Words.size() ? Words[++I] : StringRef(); };
    auto ValueAfter = [&](StringRef Flag) {
      return Word == Flag ? Next() : Word.drop_front(Flag.size());
    };
    auto Warn = [&](const llvm::Twine &Flag) {
      Into.Warnings.push_back(("the flag '" + Flag +
                               "' of its compile command is left out, and may "
                               "change what the source means; if clang knows "
                               "it, give it after '--'")
                                  .str());
    };
    if (llvm::is_contained(IdleFlagsWithValue, Word)) {
      Next();
    } else if (Word == "-target" || Word == "--target" ||
               Word.starts_with("--target=")) {
      Target = Word.contains('=') ? Word.split('=').second : Next();
    } else if (Word == "-x" || Word == "-arch") {
      if (StringRef Value = Next(); Value != "c")
        Warn(Word + " " + Value);
    } else if (const StringRef *Flag = findPrefix(PathFlags, Word)) {
      std::string Value = ValueAfter(*Flag).str();
      std::string Absolute = pathFrom(Folder, Value);
      Into.Kept.push_back(Flag->rtrim('=').str());
      // A forced include may also be found on the include path.
      Into.Kept.push_back(
          *Flag == "-include" && !llvm::sys::fs::exists(Absolute) ? Value
                                                                  : Absolute);
    } else if (const StringRef *Flag = findPrefix(MacroFlags, Word)) {
      Into.Kept.push_back((*Flag + ValueAfter(*Flag)).str());
    } else if (isKept(Word)) {
      Into.Kept.push_back(Word.str());
    } else if (Word.starts_with("-") && !isIdle(Word)) {
      Warn(Word);
    }
  }
  return Target;
}

llvm::Expected<CommandFlags> translateCommand(std::vector<StringRef> Words,
                                              StringRef Folder) {
  auto NameOf = [](StringRef Program) {
    StringRef Name = llvm::sys::path::filename(Program);
    Name.consume_back_insensitive(".exe");
    return Name;
  };
  while (Words.size() > 1 &&
         llvm::is_contained({"ccache", "sccache", "distcc", "icecc"},
                            NameOf(Words[0])))
    Words.erase(Words.begin());
  if (Words.empty())
    return llvm::createStringError("it is empty");
  StringRef Compiler = NameOf(Words[0]);
  CommandFlags Flags;
  std::string Target = translateFlags(
      unwrapped(llvm::ArrayRef(Words).drop_front()), Folder, Flags);
  if (Target.empty())
    Target = targetInName(Compiler);
  if (Target.empty()) {
    if (!Compiler.ends_with("cc") && !Compiler.contains("gcc-") &&
        (!Compiler.contains("clang") || Compiler.contains("clang-cl")))
      Flags.Warnings.push_back("the target of its compiler, '" +
                               Compiler.str() +
                               "', is not known, and is taken to be this "
                               "machine; to name it, add '-- --target=TRIPLE'");
    return Flags;
  }
  llvm::Triple Named(llvm::Triple::normalize(Target));
  if (Named.getArch() == llvm::Triple::UnknownArch)
    return llvm::createStringError("clang does not know its target, '" +
                                   Target + "'");
  // For Arm without an operating system, gcc packs enumerations by default.
  if ((Named.isARM() || Named.isThumb()) && Compiler.contains("gcc") &&
      Named.getOS() == llvm::Triple::UnknownOS)
    Flags.Kept.insert(Flags.Kept.begin(), "-fshort-enums");
  Flags.Kept.insert(Flags.Kept.begin(), "--target=" + Target);
  return Flags;
}

} // namespace cardinal
