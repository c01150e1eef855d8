find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(minizip REQUIRED IMPORTED_TARGET minizip)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(becc_frontend STATIC ${sources})
target_link_libraries(becc_frontend PRIVATE pugixml::pugixml ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA
  PkgConfig::utf8proc PkgConfig::minizip)
