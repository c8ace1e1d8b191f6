find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(zstd REQUIRED CONFIG)
find_package(fmt REQUIRED CONFIG)
find_package(hwy REQUIRED CONFIG)
find_package(nlohmann_json REQUIRED CONFIG)
find_library(ASTCENC_LIBRARY NAMES astcenc astcenc-shared REQUIRED)
find_path(ASTCENC_HEADERS astcenc.h REQUIRED)

# The generator is optimised in every build type, because it tries some billions of candidates.
add_executable(texscope-fit-tables transcode/tables/generate.cpp transcode/tables/search.cpp blocks/astc/integers.cpp
               core/assertion.cpp)
target_include_directories(texscope-fit-tables PRIVATE .)
target_link_libraries(texscope-fit-tables PRIVATE Threads::Threads)
if(NOT MSVC)
    target_compile_options(texscope-fit-tables PRIVATE -O3 -fno-sanitize=all)
endif()
set(fit_tables ${CMAKE_CURRENT_BINARY_DIR}/fit_tables.cpp)
add_custom_command(OUTPUT ${fit_tables} COMMAND texscope-fit-tables ${fit_tables} DEPENDS texscope-fit-tables
                   COMMENT "Deriving the ETC1S fit tables")
set_source_files_properties(${fit_tables} PROPERTIES COMPILE_OPTIONS $<IF:$<BOOL:${MSVC}>,/w,-w>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/transcode/tables/[^/]*$")
add_library(texscope-codec STATIC ${sources} ${fit_tables})
# SSSE3 would add little to SSE4, and the kernels keep vectors in arrays, which those of no fixed size forbid.
set(unused_vectors "HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV")
target_compile_definitions(texscope-codec PUBLIC "$<BUILD_INTERFACE:HWY_DISABLED_TARGETS=(${unused_vectors})>")
target_include_directories(texscope-codec PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/.>)
target_precompile_headers(texscope-codec PRIVATE ${texscope_common_headers})
target_compile_features(texscope-codec INTERFACE cxx_std_20)
target_link_libraries(texscope-codec PRIVATE Threads::Threads ZLIB::ZLIB fmt::fmt hwy::hwy ${ASTCENC_LIBRARY}
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                      $<IF:$<TARGET_EXISTS:zstd::libzstd_shared>,zstd::libzstd_shared,zstd::libzstd_static>)
target_include_directories(texscope-codec SYSTEM PRIVATE ${ASTCENC_HEADERS})
set_source_files_properties(blocks/astc/library.cpp PROPERTIES COMPILE_DEFINITIONS ASTCENC_DYNAMIC_LIBRARY)
set_target_properties(texscope-codec PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME codec)
# Without this, position-independent code may not inline a function into its own file.
target_compile_options(texscope-codec PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Texscope)
write_basic_package_version_file(TexscopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS texscope-codec EXPORT TexscopeTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES texscope/texture.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/texscope)
install(EXPORT TexscopeTargets NAMESPACE Texscope:: DESTINATION ${package_folder})
install(FILES TexscopeConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/TexscopeConfigVersion.cmake
        DESTINATION ${package_folder})
