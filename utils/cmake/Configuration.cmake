# Build types, warnings and instrumentation.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Dev or Debug" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
# Dev keeps assertions, and is quick both to rebuild and to test.
if(NOT CMAKE_CXX_FLAGS_DEV)
  set(CMAKE_CXX_FLAGS_DEV -O1)
endif()

# LLVM's headers cost more than our code does, so a build from scratch is much
# quicker with one translation unit for each layer.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_BUILD_TYPE MATCHES "Dev|Debug")
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_compile_options(-Wall -Wextra)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises the first two wrongly inside std::optional and std::string,
  # and the third for any source file that a unity build includes.
  add_compile_options(-Wno-maybe-uninitialized -Wno-restrict
    -Wno-subobject-linkage)
  # Without it, position-independent code inlines no function of a layer.
  add_compile_options(-fno-semantic-interposition)
endif()

option(CARDINAL_SANITIZE "Build with ASan and UBSan" OFF)
if(CARDINAL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # A finding in a child of the tool would only make the verdict UNKNOWN, so
  # reports go to files. The tools end with no teardown, and libLLVM does not
  # unpoison what its inline allocators have poisoned in our code. The settings
  # are compiled in, since tests also run sanitized programs of their own.
  string(JOIN : CARDINAL_SANITIZER_OPTIONS detect_leaks=0 allow_user_poisoning=0
    allocator_may_return_null=1
    "log_path='${PROJECT_BINARY_DIR}/sanitizer-report'")
  set(defaults ${PROJECT_BINARY_DIR}/SanitizerDefaults.cpp)
  file(CONFIGURE OUTPUT ${defaults} CONTENT [[
extern "C" const char *__asan_default_options() {
  return "@CARDINAL_SANITIZER_OPTIONS@";
}
]])
  add_library(SanitizerDefaults INTERFACE IMPORTED)
  target_sources(SanitizerDefaults INTERFACE
    $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:${defaults}>)
  link_libraries($<BUILD_INTERFACE:SanitizerDefaults>)
endif()

option(CARDINAL_FUZZ "Build for libFuzzer, which needs clang" OFF)
if(CARDINAL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
