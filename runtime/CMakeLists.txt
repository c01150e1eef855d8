file(GLOB sources CONFIGURE_DEPENDS *.cpp rivals/*.cpp)
if(BECC_X86)
  set_source_files_properties(kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2")
  set_source_files_properties(kernels_avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512f;-mavx512dq;-mavx512vpopcntdq;-mbmi;-mbmi2")
else()
  list(FILTER sources EXCLUDE REGEX "kernels_avx")
endif()

add_library(becc_runtime STATIC ${sources})
target_include_directories(becc_runtime PUBLIC include)
target_link_libraries(becc_runtime PRIVATE PkgConfig::xxhash)
