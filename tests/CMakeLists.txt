find_package(Qt6 6.4 REQUIRED COMPONENTS Test Widgets OpenGL OpenGLWidgets)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED CONFIG)
find_package(hwy REQUIRED CONFIG)
# Both are optional, so that the programs can be built before what the tests run is installed.
find_program(XVFB_RUN xvfb-run)
# The system's own comes first, because that is the one that has Debian's Pillow.
find_program(PYTHON python3 HINTS /usr/bin)

add_library(texscope-exercise STATIC support/exercise.cpp)
target_include_directories(texscope-exercise PUBLIC .)
target_link_libraries(texscope-exercise PUBLIC texscope-codec)
add_subdirectory(fuzz)

set(CMAKE_AUTOMOC ON)
# Tests spend their time in the library, and compile in half the time without optimisation.
if(NOT MSVC AND NOT TEXSCOPE_SANITIZE)
    add_compile_options(-O0)
endif()

add_library(texscope-test-support STATIC support/fixtures.cpp)
target_compile_definitions(texscope-test-support PUBLIC FIXTURE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
target_link_libraries(texscope-test-support PUBLIC texscope-exercise Qt6::Test ZLIB::ZLIB hwy::hwy)
target_precompile_headers(texscope-test-support PRIVATE ${texscope_common_headers} <QTest>)

# `./dev test --quick` leaves these out, to stay under a minute. Most go through every truncation and many mutations of
# the fixtures, or through many scenes of the window.
set(slow_tests damage_test pvr_test block_streams_test encode_test viewport_test views_test workbench_test encoding_test saving_test
    tabs_test pictures_test scores_test debugging_test launch_test)

# texscope_test(<source> [ON_SCREEN] [LIBRARIES ...]). A test on screen gets an X server of its own and Mesa's
# software driver, so that it neither disturbs the desktop nor depends on its GPU.
function(texscope_test source)
    cmake_parse_arguments(TEST ON_SCREEN "" LIBRARIES ${ARGN})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE texscope-test-support ${TEST_LIBRARIES})
    if(NOT TEST_LIBRARIES)
        target_precompile_headers(${name} REUSE_FROM texscope-test-support)
    elseif(TEST_LIBRARIES STREQUAL texscope-window-driver)
        target_precompile_headers(${name} REUSE_FROM texscope-window-driver)
    endif()
    set(environment QT_QPA_PLATFORM=offscreen)
    if(TEST_ON_SCREEN AND XVFB_RUN)
        # Two servers that start together would both try the same display, so each test searches from its own.
        get_property(earlier_tests DIRECTORY PROPERTY TESTS)
        list(LENGTH earlier_tests place)
        math(EXPR display "100 + 10 * ${place}")
        set(launcher ${XVFB_RUN} --server-num=${display} --auto-servernum "--server-args=-screen 0 1366x768x24")
        set(environment QT_QPA_PLATFORM=xcb LIBGL_ALWAYS_SOFTWARE=1 __GLX_VENDOR_LIBRARY_NAME=mesa QT_SCALE_FACTOR=1)
    elseif(TEST_ON_SCREEN)
        set(environment "")
    endif()
    add_test(NAME ${name} COMMAND ${launcher} $<TARGET_FILE:${name}>)
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
    if(name IN_LIST slow_tests)
        set_tests_properties(${name} PROPERTIES LABELS slow)
    endif()
endfunction()

file(GLOB codec_tests CONFIGURE_DEPENDS codec/*_test.cpp)
foreach(source ${codec_tests})
    texscope_test(${source})
endforeach()
target_compile_definitions(export_test PRIVATE PYTHON="${PYTHON}")

if(NOT TEXSCOPE_BUILD_APP)
    return()
endif()

find_package(TIFF REQUIRED)
find_package(OpenEXR REQUIRED CONFIG)

add_subdirectory(bench)

add_library(texscope-window-driver STATIC support/window_driver.cpp)
target_link_libraries(texscope-window-driver PUBLIC texscope-test-support texscope-gui)
target_precompile_headers(texscope-window-driver PRIVATE ${texscope_common_headers} <QMainWindow> <QTest>)

# Each of these runs the command line, and may have Pillow write or read a file.
file(GLOB cli_tests CONFIGURE_DEPENDS app/cli*_test.cpp)
foreach(source ${cli_tests})
    texscope_test(${source} LIBRARIES texscope-io)
    get_filename_component(name ${source} NAME_WE)
    target_compile_definitions(${name} PRIVATE PROGRAM="$<TARGET_FILE:texscope-cli>" PYTHON="${PYTHON}")
    add_dependencies(${name} texscope-cli)
endforeach()

texscope_test(app/sources_test.cpp LIBRARIES texscope-io TIFF::TIFF OpenEXR::OpenEXR)
texscope_test(app/models_test.cpp LIBRARIES texscope-gui)
texscope_test(app/workspace_test.cpp LIBRARIES texscope-gui)
texscope_test(app/mesa_test.cpp ON_SCREEN LIBRARIES texscope-gui)
texscope_test(app/viewport_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/views_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/workbench_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/window_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/debugging_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/encoding_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/saving_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/tabs_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/pictures_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/scores_test.cpp ON_SCREEN LIBRARIES texscope-window-driver)
texscope_test(app/launch_test.cpp ON_SCREEN LIBRARIES texscope-io)

target_compile_definitions(sources_test PRIVATE PYTHON="${PYTHON}")
target_compile_definitions(launch_test PRIVATE PROGRAM="$<TARGET_FILE:texscope>")
add_dependencies(launch_test texscope)

# Built here too, so that the compiler's warnings and clang-tidy cover it.
add_executable(outside install/outside.cpp)
target_link_libraries(outside PRIVATE texscope-codec)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    add_test(NAME install_test
             COMMAND ${CMAKE_COMMAND} -Dbuild=${PROJECT_BINARY_DIR} -Dgenerator=${CMAKE_GENERATOR}
                     -Dcompiler=${CMAKE_CXX_COMPILER} -Dtexture=${PROJECT_SOURCE_DIR}/resources/samples/emblem.ktx2
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/install/check.cmake)
endif()
