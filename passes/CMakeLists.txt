file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(becc_passes STATIC ${sources})
target_link_libraries(becc_passes PUBLIC becc_frontend PRIVATE PkgConfig::xxhash)
