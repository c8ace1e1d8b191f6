# Installs the build in `build`, moves the result, and uses it as an outside program and as a user would.
function(run)
    execute_process(COMMAND ${ARGN} OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
endfunction()

set(work ${build}/tests/installed)
set(prefix ${work}/moved)
file(REMOVE_RECURSE ${work})
# By component, which leaves alone the list of files from the user's own install.
foreach(component programs library)
    run(${CMAKE_COMMAND} --install ${build} --prefix ${work}/prefix --component ${component})
endforeach()
file(RENAME ${work}/prefix ${prefix})

run(${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR} -B ${work}/outside -G ${generator} -DCMAKE_PREFIX_PATH=${prefix}
    -DCMAKE_CXX_COMPILER=${compiler})
run(${CMAKE_COMMAND} --build ${work}/outside)
run(${work}/outside/outside ${texture} bc7 ${work}/library.raw)
run(${prefix}/bin/texscope-cli extract ${texture} --target bc7 -o ${work}/program.raw)
run(${CMAKE_COMMAND} -E compare_files ${work}/library.raw ${work}/program.raw)
run(${prefix}/bin/texscope --version)

file(STRINGS ${prefix}/share/man/man1/texscope-cli.1 documented REGEX "crn.-bitstream")
if(NOT documented)
    message(FATAL_ERROR "The manual page lacks the commands' options")
endif()
