find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

# With this folder on PYTHONPATH, the package works without being installed.
set(package ${CMAKE_CURRENT_BINARY_DIR}/becc)
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/becc becc/*.py becc/*.pyi becc/py.typed)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/becc/${module} ${package}/${module} SYMBOLIC)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python3_add_library(becc_python MODULE WITH_SOABI ${sources})
target_link_libraries(becc_python PRIVATE becc_compiler pybind11::headers)
target_compile_definitions(becc_python PRIVATE BECC_VERSION="${PROJECT_VERSION}")
target_link_options(becc_python PRIVATE LINKER:--exclude-libs,ALL LINKER:-Bsymbolic)
set_target_properties(becc_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden)
if(BECC_SANITIZE)
  set_target_properties(becc_python PROPERTIES EXCLUDE_FROM_ALL ON)  # an ordinary Python cannot load it
endif()
install(TARGETS becc_python LIBRARY DESTINATION becc COMPONENT python EXCLUDE_FROM_ALL)
