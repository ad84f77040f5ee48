find_package(GTest REQUIRED)

# test/unit/X holds the units of layer X.
file(GLOB layers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
foreach(layer ${layers})
  file(GLOB sources CONFIGURE_DEPENDS unit/${layer}/*.cpp)
  if(sources)
    add_executable(${layer}Tests EXCLUDE_FROM_ALL ${sources})
    target_link_libraries(${layer}Tests Cardinal${layer} GTest::gtest_main)
  endif()
endforeach()

# lit comes with LLVM's tools. build/bin/lit takes tests by their source paths.
find_file(CARDINAL_LIT lit.py REQUIRED NO_DEFAULT_PATH
  PATHS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_INSTALL_PREFIX}/utils/lit)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(lit.in ${PROJECT_BINARY_DIR}/bin/lit @ONLY)
