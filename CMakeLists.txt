cmake_minimum_required(VERSION 3.20)
project(Cardinal VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Verifier for C programs over arrays of any length")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(utils/cmake/Configuration.cmake)

set(CARDINAL_LLVM_VERSION 19 CACHE STRING "The major version of LLVM to use")
find_package(LLVM CONFIG HINTS /usr/lib/llvm-${CARDINAL_LLVM_VERSION})
if(NOT LLVM_VERSION_MAJOR EQUAL CARDINAL_LLVM_VERSION)
  unset(LLVM_DIR CACHE)
  message(FATAL_ERROR "LLVM ${CARDINAL_LLVM_VERSION} was not found. Install "
    "llvm-${CARDINAL_LLVM_VERSION}-dev, as utils/setup does, or set LLVM_DIR.")
endif()
include(utils/cmake/LinkLLVM.cmake)
# Debian's libLLVM links the system's Z3, so the plugin must use the same one.
find_library(CARDINAL_Z3_LIBRARY z3 REQUIRED)

include_directories(SYSTEM ${LLVM_INCLUDE_DIRS})
include_directories(include)

# The tool looks for its header relative to itself, here as when installed.
configure_file(include/cardinal.h share/cardinal/include/cardinal.h COPYONLY)

add_subdirectory(lib)
add_subdirectory(tools)
enable_testing()
add_subdirectory(test)
include(utils/cmake/Install.cmake)
