set(programs becc berun besolve becheck fzn-becc)

# Manual pages and completions both come from --help, so they cannot fall behind it.
foreach(program ${programs})
  set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
  add_custom_command(OUTPUT ${page}.gz
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${program}> -DVERSION=${PROJECT_VERSION} -DPAGE=${page}
      -P ${CMAKE_CURRENT_SOURCE_DIR}/manual_page.cmake
    COMMAND gzip -9nf ${page}
    DEPENDS ${program} manual_page.cmake)
  list(APPEND pages ${page}.gz)
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${program})
endforeach()
add_custom_target(manual_pages ALL DEPENDS ${pages})

install(TARGETS ${programs} COMPONENT programs)  # that component is also in the Python package
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The becc maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Compiles XCSP3 instances into the bipartite encoding, and solves them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
