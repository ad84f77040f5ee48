# `cmake --install` and the .deb. The layers install themselves in lib/.

include(CMakePackageConfigHelpers)

set(tools cardinal cardinal-itp CardinalPlugin)
set_target_properties(${tools} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ${tools}
  RUNTIME DESTINATION bin COMPONENT tools
  LIBRARY DESTINATION lib COMPONENT tools)
# The first copy is for native builds. The second has a folder to itself, which
# the tool adds to the include path.
foreach(folder include share/cardinal/include)
  install(FILES include/cardinal.h DESTINATION ${folder} COMPONENT tools)
endforeach()
install(FILES LICENSE README.md DESTINATION share/doc/cardinal
  COMPONENT tools OPTIONAL)
install(DIRECTORY docs DESTINATION share/doc/cardinal COMPONENT tools)

# An installed header is a promise, so those that only layers share stay inside.
foreach(layer Support Smt Card Interpolation Program Frontend Check Engines
    Hints Report Driver)
  install(DIRECTORY include/cardinal/${layer} DESTINATION include/cardinal
    COMPONENT development PATTERN Text.h EXCLUDE PATTERN Clauses.h EXCLUDE
    PATTERN Thresholds.h EXCLUDE PATTERN CheckKinds.h EXCLUDE
    PATTERN Inference*.h EXCLUDE)
endforeach()
install(EXPORT CardinalTargets NAMESPACE Cardinal::
  DESTINATION lib/cmake/Cardinal COMPONENT development)
configure_file(utils/cmake/CardinalConfig.cmake.in
  cmake/CardinalConfig.cmake @ONLY)
write_basic_package_version_file(cmake/CardinalConfigVersion.cmake
  COMPATIBILITY SameMinorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/cmake/CardinalConfig.cmake
  ${PROJECT_BINARY_DIR}/cmake/CardinalConfigVersion.cmake
  DESTINATION lib/cmake/Cardinal COMPONENT development)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME cardinal)
set(CPACK_PACKAGE_CONTACT "The Cardinal project")
set(CPACK_PACKAGE_DESCRIPTION
  "Cardinal proves a C program correct for every array length, or shows an
input that breaks it. The package holds the verifier, its plugin for opt, the
interpolating solver cardinal-itp, and their libraries and headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang-${LLVM_VERSION_MAJOR}, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "llvm-${LLVM_VERSION_MAJOR}, gcc-multilib")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "llvm-${LLVM_VERSION_MAJOR}-dev, libz3-dev")
include(CPack)
