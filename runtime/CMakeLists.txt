file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(BECC_X86)
  set_source_files_properties(kernels/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mbmi;-mbmi2")
else()
  list(FILTER sources EXCLUDE REGEX "kernels_avx")
endif()

set(check_sources ${sources})
list(FILTER check_sources INCLUDE REGEX "/checks/[^/]*$")
add_library(becc_check_objects OBJECT ${check_sources})

# These folders hold no hot loop, and at -O3 would only make the library larger.
set(outer_sources ${sources})
list(FILTER outer_sources INCLUDE REGEX "/(api|configuration|questions|parameters|program|cuts)/[^/]*$")
list(REMOVE_ITEM sources ${outer_sources} ${check_sources})
add_library(becc_engine_objects OBJECT ${sources})
add_library(becc_runtime_objects OBJECT ${outer_sources})
foreach(target becc_runtime_objects becc_check_objects)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
endforeach()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")  # a fifth smaller, and unlike -Os it still inlines the standard library
  target_compile_options(becc_runtime_objects PRIVATE -fno-inline-functions -fno-reorder-blocks-and-partition
    -freorder-blocks-algorithm=simple -fno-align-functions -fno-align-jumps --param=max-inline-insns-single=15)
endif()
if(BECC_SANITIZE)
  target_compile_options(becc_engine_objects PRIVATE -O1)  # the tests spend their time here
endif()
set(objects becc_engine_objects becc_runtime_objects)
foreach(target ${objects} becc_check_objects)
  target_compile_options(${target} PRIVATE -ffunction-sections)
  target_include_directories(${target} PUBLIC include)
  target_link_libraries(${target} PUBLIC PkgConfig::xxhash Threads::Threads)
endforeach()

# For the programs and tests, which then need no library path.
add_library(becc_runtime STATIC)
target_link_libraries(becc_runtime PUBLIC ${objects} becc_check_objects)

# libbecc, for everyone else. It exports the public headers' symbols and nothing more.
add_library(becc_library SHARED)
target_link_libraries(becc_library PRIVATE ${objects})
if(BECC_CHECKED)
  target_link_libraries(becc_library PRIVATE becc_check_objects)
endif()
target_link_options(becc_library PRIVATE LINKER:--gc-sections
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_features(becc_library INTERFACE cxx_std_20)
set_target_properties(becc_library PROPERTIES
  OUTPUT_NAME becc EXPORT_NAME becc VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/becc)
write_basic_package_version_file(beccConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(becc.pc.in becc.pc @ONLY)

install(TARGETS becc_library EXPORT becc INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/becc TYPE INCLUDE)
install(EXPORT becc NAMESPACE becc:: FILE beccConfig.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/beccConfigVersion.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/becc.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
