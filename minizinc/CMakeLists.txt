# The configuration's paths are relative, so that it works from any prefix, and from the build folder.
set(folder ${CMAKE_INSTALL_DATADIR}/minizinc)
file(RELATIVE_PATH programs ${CMAKE_INSTALL_FULL_DATADIR}/minizinc/solvers ${CMAKE_INSTALL_FULL_BINDIR})
if(SKBUILD)
  set(programs ../../../bin)  # where pip puts them
endif()
configure_file(becc.msc.in becc.msc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/becc.msc DESTINATION ${folder}/solvers COMPONENT programs)
install(DIRECTORY library/ DESTINATION ${folder}/becc COMPONENT programs)

set(programs ../../../bin)
configure_file(becc.msc.in ${PROJECT_BINARY_DIR}/share/minizinc/solvers/becc.msc @ONLY)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/library ${PROJECT_BINARY_DIR}/share/minizinc/becc SYMBOLIC)
