# Without the sanitizers the targets are only compiled, which keeps them under the warnings and the lint.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *.cpp)
if(NOT TEXSCOPE_SANITIZE)
    add_library(texscope-fuzz-targets OBJECT ${fuzz_sources})
    target_link_libraries(texscope-fuzz-targets PRIVATE texscope-exercise)
    target_include_directories(texscope-fuzz-targets PRIVATE ${PROJECT_SOURCE_DIR}/app)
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

# The sanitized build has no programs, so this target brings the readers of source images with it.
foreach(package fmt TIFF OpenEXR PNG JPEG)
    find_package(${package} REQUIRED)
endforeach()
file(GLOB image_readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/app/io/images/readers/*.cpp)
target_sources(fuzz-images PRIVATE ${image_readers})
target_include_directories(fuzz-images PRIVATE ${PROJECT_SOURCE_DIR}/app)
target_link_libraries(fuzz-images PRIVATE fmt::fmt Qt6::Gui TIFF::TIFF OpenEXR::OpenEXR PNG::PNG JPEG::JPEG)
