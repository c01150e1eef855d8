file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(becc_backend STATIC ${sources})
target_link_libraries(becc_backend PUBLIC becc_passes PRIVATE becc_runtime PkgConfig::xxhash)
