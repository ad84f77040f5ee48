cmake_minimum_required(VERSION 3.20)
project(Cardinal VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

set(CARDINAL_LLVM_VERSION 19 CACHE STRING "The major version of LLVM to use")
find_package(LLVM REQUIRED CONFIG HINTS /usr/lib/llvm-${CARDINAL_LLVM_VERSION})
# Debian's libLLVM links the system's Z3, so the plugin must use the same one.
find_library(CARDINAL_Z3_LIBRARY z3 REQUIRED)

add_compile_options(-Wall -Wextra)
include_directories(SYSTEM ${LLVM_INCLUDE_DIRS})
include_directories(include)

# The tool looks for its header relative to itself, here as when installed.
configure_file(include/cardinal.h share/cardinal/include/cardinal.h COPYONLY)

add_subdirectory(lib)
add_subdirectory(tools)
add_subdirectory(test)
