# lit comes with LLVM's tools.
find_path(CARDINAL_LIT_FOLDER lit/main.py NO_DEFAULT_PATH
  PATHS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_INSTALL_PREFIX}/utils/lit)
find_package(GTest)
if(NOT CARDINAL_LIT_FOLDER OR NOT GTest_FOUND)
  message(STATUS "The tests are left out: they need lit and GoogleTest")
  return()
endif()

if(CARDINAL_SANITIZE)
  # opt has no sanitizer runtime of its own for the plugin to call.
  set(runtime libasan.so)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    set(runtime libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so)
  endif()
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=${runtime}
    OUTPUT_VARIABLE CARDINAL_SANITIZER_RUNTIME OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()

configure_file(lit.in ${PROJECT_BINARY_DIR}/bin/lit @ONLY)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(units.cfg.py.in unit/lit.site.cfg.py @ONLY)

# test/unit/X holds the units of layer X.
add_custom_target(units)
file(GLOB layers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
foreach(layer ${layers})
  file(GLOB sources CONFIGURE_DEPENDS unit/${layer}/*.cpp)
  if(sources)
    add_executable(${layer}Tests EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(${layer}Tests Cardinal${layer} GTest::gtest_main)
    # Optimising GoogleTest's macros takes far longer than running them.
    target_compile_options(${layer}Tests PRIVATE $<$<CONFIG:Release,Dev>:-O0>)
    add_dependencies(units ${layer}Tests)
  endif()
endforeach()

add_test(NAME all COMMAND ${PROJECT_SOURCE_DIR}/utils/test)
set_tests_properties(all PROPERTIES
  ENVIRONMENT CARDINAL_BUILD=${PROJECT_BINARY_DIR})

# Without libFuzzer it is still a target, for the linter to see.
if(CARDINAL_FUZZ)
  add_executable(cardinal-fuzz EXCLUDE_FROM_ALL fuzz/Readers.cpp)
  target_link_options(cardinal-fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(cardinal-fuzz OBJECT EXCLUDE_FROM_ALL fuzz/Readers.cpp)
endif()
target_link_libraries(cardinal-fuzz PRIVATE CardinalDriver)

# The differential test of the front end runs it.
add_executable(cardinal-follow EXCLUDE_FROM_ALL Differential/Follow.cpp)
target_link_libraries(cardinal-follow PRIVATE CardinalCheck CardinalFrontend)
add_dependencies(units cardinal-follow)
