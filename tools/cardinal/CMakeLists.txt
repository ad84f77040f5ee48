add_executable(cardinal Main.cpp)
target_link_libraries(cardinal PRIVATE CardinalDriver)

add_library(Placeholders STATIC Placeholders.cpp)
target_link_libraries(CardinalSupport INTERFACE $<BUILD_INTERFACE:$<$<IN_LIST:$<TARGET_PROPERTY:NAME>,cardinal$<SEMICOLON>CardinalPlugin>:Placeholders>>)
