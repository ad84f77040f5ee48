add_executable(cardinal Main.cpp)
target_link_libraries(cardinal PRIVATE CardinalDriver)

add_library(Placeholders STATIC Placeholders.cpp)
target_link_libraries(CardinalSupport INTERFACE $<$<STREQUAL:$<TARGET_PROPERTY:NAME>,cardinal>:Placeholders> $<$<STREQUAL:$<TARGET_PROPERTY:NAME>,CardinalPlugin>:Placeholders>)
