find_package(Boost REQUIRED COMPONENTS program_options)
if(BECC_SANITIZE)
  add_compile_options(-O0)  # nothing here runs for long
endif()

add_library(becc_command_line STATIC cli/allocator.cpp cli/command_line.cpp cli/progress_line.cpp
  cli/last_words.cpp)
target_compile_definitions(becc_command_line PRIVATE BECC_VERSION="${PROJECT_VERSION}")
target_include_directories(becc_command_line PUBLIC ${PROJECT_SOURCE_DIR}/runtime/include)
target_link_libraries(becc_command_line PUBLIC Boost::program_options Threads::Threads)

add_library(becc_developer_flags STATIC cli/parameter_flags.cpp cli/check_flags.cpp)
target_link_libraries(becc_developer_flags PUBLIC becc_command_line becc_runtime)

add_library(becc_source_flags STATIC cli/source_flags.cpp)
target_link_libraries(becc_source_flags PUBLIC becc_command_line becc_frontend)

add_library(becc_compile_command STATIC cli/compile_command.cpp)
target_link_libraries(becc_compile_command PUBLIC becc_source_flags becc_developer_flags becc_backend)

add_library(becc_solve_command STATIC cli/solve_command.cpp cli/protocol.cpp cli/solution_layout.cpp
  cli/optimize_command.cpp cli/stop_signals.cpp cli/wording.cpp cli/json_report.cpp cli/csv_report.cpp
  cli/price_flags.cpp cli/gap_flags.cpp cli/conditions.cpp cli/orders.cpp cli/side_file.cpp)
target_link_libraries(becc_solve_command PUBLIC becc_developer_flags)

add_executable(becc cli/becc.cpp)
target_link_libraries(becc PRIVATE becc_compile_command)
add_executable(berun cli/berun.cpp cli/merge.cpp cli/parts.cpp)
target_link_libraries(berun PRIVATE becc_solve_command)
add_executable(becheck cli/becheck.cpp)
target_link_libraries(becheck PRIVATE becc_source_flags)
add_executable(besolve cli/besolve.cpp)
target_link_libraries(besolve PRIVATE becc_compile_command becc_solve_command)
add_executable(fzn-becc cli/fzn_becc.cpp cli/flatzinc_output.cpp cli/flatzinc_run.cpp cli/flatzinc_search.cpp)
target_link_libraries(fzn-becc PRIVATE becc_backend becc_solve_command)

if(BECC_STATIC_PROGRAMS)
  set_target_properties(becc berun becheck besolve fzn-becc PROPERTIES
    CXX_LINKER_LAUNCHER ${CMAKE_CURRENT_SOURCE_DIR}/packaging/link-statically)
endif()

add_executable(configuration-steps bench/configuration_steps.cpp)
target_link_libraries(configuration-steps PRIVATE becc_command_line becc_runtime)

add_executable(walk-limit bench/walk_limit.cpp)
target_link_libraries(walk-limit PRIVATE becc_command_line becc_runtime)

add_executable(direct-cnf bench/direct_cnf.cpp)
target_link_libraries(direct-cnf PRIVATE becc_command_line becc_frontend)

# The benchmark's baseline, built only where Gecode is installed.
find_library(GECODE_INT gecodeint)
if(GECODE_INT)
  add_executable(gecode-ct bench/gecode_ct.cpp)
  target_link_libraries(gecode-ct PRIVATE becc_command_line becc_frontend
    gecodesearch gecodeint gecodekernel gecodesupport)
endif()
