find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Widgets OpenGL OpenGLWidgets)
find_package(fmt REQUIRED CONFIG)

add_compile_definitions(TEXSCOPE_VERSION="${PROJECT_VERSION}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

file(GLOB io_sources CONFIGURE_DEPENDS io/*.cpp)
add_library(texscope-io STATIC ${io_sources})
target_include_directories(texscope-io PUBLIC .)
target_link_libraries(texscope-io PUBLIC texscope-codec fmt::fmt Qt6::Gui)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(texscope-cli ${cli_sources})
target_link_libraries(texscope-cli PRIVATE texscope-io)
