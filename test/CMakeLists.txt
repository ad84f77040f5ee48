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
