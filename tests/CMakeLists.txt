find_package(GTest REQUIRED)
find_package(pugixml REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
add_executable(becc_tests ${sources})
target_link_libraries(becc_tests PRIVATE becc_backend becc_runtime PkgConfig::xxhash pugixml::pugixml GTest::gtest_main)
target_compile_definitions(becc_tests PRIVATE BECC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(becc_tests PRIVATE -O1)  # they compile much faster
target_precompile_headers(becc_tests PRIVATE <gtest/gtest.h> <random>)
set_target_properties(becc_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

include(GoogleTest)
gtest_discover_tests(becc_tests DISCOVERY_MODE PRE_TEST)

file(GLOB scripts CONFIGURE_DEPENDS tools/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME tools.${name} COMMAND ${Python3_EXECUTABLE} -B ${script})
  set_tests_properties(tools.${name} PROPERTIES ENVIRONMENT
    "BECC_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};BECC_SANITIZE=${BECC_SANITIZE};PYTHONPATH=${PROJECT_SOURCE_DIR}/tools")
endforeach()
