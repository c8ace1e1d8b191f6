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

foreach(file applications/texscope.desktop icons/hicolor/128x128/apps/texscope.png mime/packages/texscope.xml
             metainfo/org.texscope.Texscope.metainfo.xml thumbnailers/texscope.thumbnailer man/man1/texscope.1)
    if(NOT EXISTS ${prefix}/share/${file})
        message(FATAL_ERROR "${file} is not installed")
    endif()
endforeach()
file(GLOB_RECURSE headers RELATIVE ${prefix}/include ${prefix}/include/*)
if(NOT headers STREQUAL "texscope/texture.h")
    message(FATAL_ERROR "Every installed header is a promise, and these are installed: ${headers}")
endif()
