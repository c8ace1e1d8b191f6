cmake_minimum_required(VERSION 3.22)
project(Texscope VERSION 0.1.0 DESCRIPTION "A texture inspector" LANGUAGES CXX)

option(TEXSCOPE_BUILD_APP "Build the window and the command line, which need Qt" ON)
option(TEXSCOPE_BUILD_TESTS "Build the tests, which need Qt" ${TEXSCOPE_BUILD_APP})
option(TEXSCOPE_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(TEXSCOPE_ASSERTIONS "Check the preconditions that the code states, and abort on a false one" OFF)
option(TEXSCOPE_SANITIZE "Build under ASan and UBSan, with the fuzz targets; needs Clang" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(MSVC)
    add_compile_options(/W3 /utf-8 $<$<BOOL:${TEXSCOPE_WARNINGS_AS_ERRORS}>:/WX>)
else()
    # Fused multiply-add would change transcoded bytes from one processor to the next.
    add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                        -Wno-missing-field-initializers $<$<BOOL:${TEXSCOPE_WARNINGS_AS_ERRORS}>:-Werror>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
    add_compile_options(-Wno-c2y-extensions) # TRY needs __COUNTER__, which every compiler has.
endif()

if(TEXSCOPE_ASSERTIONS OR TEXSCOPE_SANITIZE)
    add_compile_definitions(TEXSCOPE_ASSERTIONS)
endif()
if(TEXSCOPE_SANITIZE)
    add_compile_options(-O1 -gline-tables-only -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
                        -fno-sanitize-coverage=trace-cmp -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined,fuzzer-no-link)
endif()

# Parsing these takes longer than compiling most of our files, so each target precompiles them. The price
# is that GCC 12 may report a false -Warray-bounds where a long std::string is moved. Copying that string avoids it.
set(texscope_common_headers <algorithm> <array> <atomic> <cmath> <functional> <map> <memory> <mutex> <optional> <span>
    <string> <variant> <vector> <fmt/core.h>)

include(GNUInstallDirs)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
add_subdirectory(codec)
if(TEXSCOPE_BUILD_APP)
    set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
    add_subdirectory(app)
    if(CMAKE_SYSTEM_NAME STREQUAL Linux)
        add_subdirectory(resources)
    endif()
endif()
if(TEXSCOPE_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
