find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

include(GoogleTest)
add_compile_options(-O1)  # tests compile much faster so
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(becc_test_support STATIC ${sources})
target_link_libraries(becc_test_support PUBLIC becc_backend becc_runtime GTest::gtest_main)
target_compile_definitions(becc_test_support PRIVATE BECC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
list(FILTER sources EXCLUDE REGEX threads_test)
add_executable(becc_tests ${sources})
target_precompile_headers(becc_tests PRIVATE <gtest/gtest.h> <algorithm> <random>)
pkg_check_modules(reference_simplex REQUIRED IMPORTED_TARGET clp)
target_link_libraries(becc_tests PRIVATE becc_solve_command becc_compiler PkgConfig::reference_simplex)
# On their own, so that ThreadSanitizer need not build the rest.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *threads_test.cpp)
add_executable(becc_thread_tests ${sources})
foreach(tests becc_tests becc_thread_tests)
  target_link_libraries(${tests} PRIVATE becc_test_support)
  gtest_discover_tests(${tests} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endforeach()

# So that the examples meet the same warnings and linter as the rest.
add_executable(configurator ${PROJECT_SOURCE_DIR}/examples/configurator/configurator.cpp)
target_link_libraries(configurator PRIVATE becc_runtime)
add_executable(timetable ${PROJECT_SOURCE_DIR}/examples/timetable/timetable.cpp)
target_link_libraries(timetable PRIVATE becc_compiler)

function(add_scripts folder imports)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  if(BECC_SANITIZE)
    list(FILTER scripts EXCLUDE REGEX test_bench)  # it tests scripts, and is slow
  endif()
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${folder}.${name} COMMAND ${Python3_EXECUTABLE} -B ${script})
    set_tests_properties(${folder}.${name} PROPERTIES
      ENVIRONMENT "BECC_BIN=${PROJECT_BINARY_DIR}/bin;BECC_SANITIZE=${BECC_SANITIZE};BECC_CHECKED=${BECC_CHECKED}"
      ENVIRONMENT_MODIFICATION PYTHONPATH=path_list_prepend:${imports})
  endforeach()
endfunction()

add_scripts(tools ${PROJECT_SOURCE_DIR}/tools)
if(BECC_PYTHON AND NOT BECC_SANITIZE)
  add_scripts(python ${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/tools)
endif()

if(BECC_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_subdirectory(fuzz)
endif()
