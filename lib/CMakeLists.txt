# One static library for each layer, which links the layers that it may use.
function(cardinal_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(Cardinal${name} STATIC ${sources})
  target_link_libraries(Cardinal${name} PUBLIC ${ARGN})
  set_target_properties(Cardinal${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS Cardinal${name} EXPORT CardinalTargets
    ARCHIVE DESTINATION lib COMPONENT development
    INCLUDES DESTINATION include)
endfunction()

cardinal_layer(Support ${CARDINAL_LLVM_LIBRARIES})
cardinal_layer(Smt CardinalSupport ${CARDINAL_Z3_LIBRARY})
cardinal_layer(Card CardinalSmt)
cardinal_layer(Interpolation CardinalCard)
cardinal_layer(Program CardinalSmt)
cardinal_layer(Source CardinalSupport)
cardinal_layer(Desugar CardinalSupport)
cardinal_layer(IR CardinalProgram CardinalSource)
cardinal_layer(Memory CardinalIR)
cardinal_layer(Import CardinalIR)
cardinal_layer(Transforms CardinalMemory)
cardinal_layer(Ranges CardinalIR)
cardinal_layer(Encode CardinalMemory CardinalRanges)
cardinal_layer(Replay CardinalSource)
cardinal_layer(Libc CardinalImport CardinalReplay)
cardinal_layer(Frontend CardinalLibc CardinalTransforms CardinalEncode)
cardinal_layer(Check CardinalProgram CardinalLibc)
cardinal_layer(Engines CardinalCheck CardinalInterpolation)
cardinal_layer(Hints CardinalCheck)
cardinal_layer(Report CardinalEngines CardinalHints)
cardinal_layer(Driver CardinalReport CardinalFrontend CardinalDesugar)

target_compile_features(CardinalSupport INTERFACE cxx_std_20)
target_include_directories(CardinalSupport SYSTEM INTERFACE
  $<INSTALL_INTERFACE:${LLVM_INCLUDE_DIRS}>)
target_compile_definitions(CardinalDriver PRIVATE
  CARDINAL_VERSION="${PROJECT_VERSION}"
  CARDINAL_CLANG="${LLVM_TOOLS_BINARY_DIR}/clang")
