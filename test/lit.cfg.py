"""The lit suite. docs/development.md lists its substitutions and features."""

import os
import shlex
import shutil
import sys

import lit.formats

config.name = "Cardinal"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".i", ".ll", ".smt2", ".test"]
config.excludes = ["Inputs", "unit", "fuzz"]
config.test_source_root = os.path.join(config.source_dir, "test")
config.test_exec_root = os.path.join(config.build_dir, "test")

bin_dir = os.path.join(config.build_dir, "bin")
path = os.pathsep.join([bin_dir, config.llvm_tools_dir, os.environ["PATH"]])
config.environment["PATH"] = path
config.environment["HOME"] = config.test_exec_root
if "CARDINAL_REJECTIONS" in os.environ:
    config.environment["CARDINAL_REJECTIONS"] = os.environ["CARDINAL_REJECTIONS"]


def quoted(*parts):
    return shlex.quote(os.path.join(*parts))


cardinal = quoted(bin_dir, "cardinal")
plugin = quoted(config.build_dir, "lib", "Cardinal.so")
expect = quoted(config.test_source_root, "Inputs", "expect")
opt = quoted(config.llvm_tools_dir, "opt")
patient = cardinal
if config.sanitizer_runtime:
    # Instrumented code can need more than the default time for a verdict.
    patient += " --timeout 240"
    runtime, options = quoted(config.sanitizer_runtime), config.sanitizer_options
    opt = f"env LD_PRELOAD={runtime} ASAN_OPTIONS={shlex.quote(options)} {opt}"

# A name comes before any name that is a prefix of it.
config.substitutions += [
    ("%cardinal-itp", quoted(bin_dir, "cardinal-itp")),
    ("%cardinal", cardinal),
    ("%clang", quoted(config.llvm_tools_dir, "clang")),
    ("%cmake", quoted(config.cmake)),
    ("%cxx", quoted(config.cxx)),
    ("%bare-opt", opt),
    ("%opt", f"{opt} -load {plugin}"),
    ("%plugin", plugin),
    ("%python", quoted(sys.executable)),
    ("%expect", expect),
    ("%true", f"{expect} 0 {patient}"),
    ("%false", f"{expect} 10 {patient}"),
    ("%unknown", f"{expect} 20 {cardinal}"),
    ("%build", quoted(config.build_dir)),
    ("%root", quoted(config.source_dir)),
]

for tool in ("chromium", "cvc5", "dot", "z3"):
    if shutil.which(tool, path=path):
        config.available_features.add(tool)
config.available_features.add("llvm-" + config.llvm_major)
if config.sanitizer_runtime:
    config.available_features.add("sanitizers")
