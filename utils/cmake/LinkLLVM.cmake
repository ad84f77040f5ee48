# Sets CARDINAL_LLVM_LIBRARIES. Loading libLLVM takes half as long as a whole
# run of clang, so the released tools carry the few parts that they use. The
# plugin and other projects always share libLLVM with their host.

set(CARDINAL_LLVM_LIBRARIES LLVM)
string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Release release)
option(CARDINAL_STATIC_LLVM "Link LLVM statically into the tools" ${release})

if(CARDINAL_STATIC_LLVM AND TARGET ZLIB::ZLIB AND TARGET zstd::libzstd_shared)
  set(static "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  set(parts LLVMAnalysis LLVMBitReader LLVMCore LLVMIRReader LLVMLinker
    LLVMTransformUtils)
  list(TRANSFORM parts REPLACE ".+" "$<BUILD_INTERFACE:$<${static}:\\0>>")
  set(CARDINAL_LLVM_LIBRARIES ${parts}
    "$<BUILD_INTERFACE:$<$<NOT:${static}>:LLVM>>" "$<INSTALL_INTERFACE:LLVM>")
  add_link_options(LINKER:--gc-sections)
endif()
