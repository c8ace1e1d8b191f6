# Writes `page` from `template`. The options come from the program's own help, so that the two cannot differ.

# Gives the first line of a help, and the rest, as roff that fills any width of terminal.
function(read_help usage_variable help_variable)
    execute_process(COMMAND "${program}" ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "\\" "\\e" text "${text}")
    string(REPLACE "-" "\\-" text "${text}")
    string(REGEX MATCH "^Usage: ([^ ]+)([^\n]*)\n\n(.*)\n$" found "${text}")
    set(${usage_variable} "\\fB${CMAKE_MATCH_1}\\fR${CMAKE_MATCH_2}" PARENT_SCOPE)
    string(REGEX REPLACE "\n   +" " " text "${CMAKE_MATCH_3}")
    # A line that began with a dot would be a request.
    string(REPLACE "\n" "\n\\&" text "\\&${text}")
    string(REPLACE "\n\\&\n" "\n.PP\n" text "${text}")
    string(REGEX REPLACE "\n\\\\&  ([^ ]+( [^ ]+)*)  +" "\n.TP\n\\\\fB\\1\\\\fR\n\\\\&" text "${text}")
    set(${help_variable} "${text}" PARENT_SCOPE)
endfunction()

read_help(usage help)
set(commands "")
string(REGEX MATCHALL "\n\\\\fB[a-z]+\\\\fR" rows "${help}")
foreach(row ${rows})
    string(REGEX REPLACE "\n\\\\fB|\\\\fR" "" name "${row}")
    read_help(command_usage command_help ${name})
    string(APPEND commands ".SS ${name}\n${command_usage}\n.PP\n${command_help}\n")
endforeach()
# An earlier install under sudo may own it.
file(REMOVE "${page}")
configure_file("${template}" "${page}" @ONLY)
