# Without the sanitizers the targets are only compiled, which keeps them under the warnings and the lint.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *.cpp)
if(NOT TEXSCOPE_SANITIZE)
    add_library(texscope-fuzz-targets OBJECT ${fuzz_sources})
    target_link_libraries(texscope-fuzz-targets PRIVATE texscope-exercise)
    return()
endif()

foreach(source ${fuzz_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(fuzz-${name} ${source})
    target_link_libraries(fuzz-${name} PRIVATE texscope-exercise -fsanitize=fuzzer)
    # Replays the fixtures, and each input that once found a fault.
    add_test(NAME fuzz-${name} COMMAND fuzz-${name} -runs=0 ${CMAKE_CURRENT_SOURCE_DIR}/../fixtures
                                       ${CMAKE_CURRENT_SOURCE_DIR}/found)
endforeach()
