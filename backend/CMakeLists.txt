file(GLOB sources CONFIGURE_DEPENDS *.cpp xcsp3/*.cpp)
add_library(becc_backend STATIC ${sources})
target_link_libraries(becc_backend PUBLIC becc_passes PRIVATE becc_runtime PkgConfig::xxhash)

file(GLOB sources CONFIGURE_DEPENDS api/*.cpp)
add_library(becc_compiler_objects OBJECT ${sources})
target_include_directories(becc_compiler_objects PUBLIC include ${PROJECT_SOURCE_DIR}/runtime/include)
target_link_libraries(becc_compiler_objects PUBLIC becc_backend)

# For the tests and the Python module.
add_library(becc_compiler STATIC)
target_link_libraries(becc_compiler PUBLIC becc_compiler_objects becc_runtime)

# libbecc-compiler. libbecc comes first, so that it makes each Problem; the private copy of the runtime only
# traces decision graphs.
add_library(becc_compiler_library SHARED)
target_link_libraries(becc_compiler_library PUBLIC becc_library PRIVATE becc_compiler_objects)
target_link_options(becc_compiler_library PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(becc_compiler_library PROPERTIES OUTPUT_NAME becc-compiler EXPORT_NAME compiler
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} INSTALL_RPATH $ORIGIN)

configure_file(becc-compiler.pc.in becc-compiler.pc @ONLY)
install(TARGETS becc_compiler_library EXPORT becc INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/becc TYPE INCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/becc-compiler.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
