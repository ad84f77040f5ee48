add_library(CardinalPlugin MODULE Plugin.cpp Passes.cpp)
set_target_properties(CardinalPlugin PROPERTIES PREFIX "" OUTPUT_NAME Cardinal)
target_compile_definitions(CardinalPlugin PRIVATE
  CARDINAL_VERSION="${PROJECT_VERSION}")
target_link_libraries(CardinalPlugin PRIVATE CardinalDriver ${CMAKE_DL_LIBS})
target_link_options(CardinalPlugin PRIVATE LINKER:--exclude-libs,ALL)
