# Writes PAGE from the --help of PROGRAM.
execute_process(COMMAND ${PROGRAM} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
get_filename_component(name ${PROGRAM} NAME)
string(REPLACE "-" "\\-" help "${help}")
string(REGEX MATCH "^Usage: ([^\n]*)\n\n(([^.\n]*)[^\n]*)\n\nOptions:\n(.*)$" matched "${help}")
if(NOT matched)
  message(FATAL_ERROR "${name} --help does not have the expected shape")
endif()
set(synopsis "${CMAKE_MATCH_1}")
set(description "${CMAKE_MATCH_2}")
set(summary "${CMAKE_MATCH_3}")
string(REGEX REPLACE "\n     +" " " options "\n${CMAKE_MATCH_4}")
string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)  +" "\n.TP\n\\\\fB\\1\\\\fR\n" options "${options}")

file(WRITE ${PAGE} ".TH ${name} 1 \"\" \"becc ${VERSION}\"
.SH NAME
${name} \\- ${summary}
.SH SYNOPSIS
${synopsis}
.SH DESCRIPTION
${description}
.SH OPTIONS${options}.SH EXIT STATUS
0 for any answer, including unknown; 1 for bad input or an I/O error; 2 for bad usage; 3 for unsupported input.
.SH SEE ALSO
becc(1), berun(1), besolve(1), becheck(1), and the manual in share/doc/becc/docs.
")
