add_executable(cardinal-itp Main.cpp)
target_link_libraries(cardinal-itp PRIVATE CardinalInterpolation)
target_compile_definitions(cardinal-itp PRIVATE CARDINAL_ITP_VERSION="${PROJECT_VERSION}")

# The example of docs/interpolation.md, which a test runs.
add_executable(cardinal-itp-example Example.cpp)
target_link_libraries(cardinal-itp-example PRIVATE CardinalInterpolation)
