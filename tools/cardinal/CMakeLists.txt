add_executable(cardinal Main.cpp)
target_link_libraries(cardinal PRIVATE CardinalDriver)
