file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(becc_passes STATIC ${sources})
pkg_check_modules(nauty REQUIRED IMPORTED_TARGET nauty)
target_link_libraries(becc_passes PUBLIC becc_frontend PRIVATE PkgConfig::xxhash PkgConfig::nauty)

# nauty's headers define macros with everyday names.
set_source_files_properties(dominance/automorphisms.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
