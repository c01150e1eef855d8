file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(becc_passes STATIC ${sources})
pkg_check_modules(nauty REQUIRED IMPORTED_TARGET nauty)
target_link_libraries(becc_passes PUBLIC becc_frontend PRIVATE PkgConfig::xxhash PkgConfig::nauty ${CMAKE_DL_LIBS})

# Clp is loaded at run time, and only for a model with an objective.
pkg_check_modules(clp REQUIRED clp)
string(REGEX MATCH "^[0-9]+" clp_major ${clp_VERSION})
target_include_directories(becc_passes SYSTEM PRIVATE ${clp_INCLUDE_DIRS})
target_compile_definitions(becc_passes PRIVATE BECC_CLP_LIBRARY="libClp.so.${clp_major}")

# nauty's headers define macros with everyday names.
set_source_files_properties(dominance/automorphisms.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
