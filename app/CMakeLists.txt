find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Widgets OpenGL OpenGLWidgets)
find_package(fmt REQUIRED CONFIG)
find_package(TIFF 4.5 REQUIRED)
find_package(OpenEXR REQUIRED CONFIG)
find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)

add_compile_definitions(TEXSCOPE_VERSION="${PROJECT_VERSION}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS io/*.cpp)
add_library(texscope-io STATIC ${io_sources})
target_include_directories(texscope-io PUBLIC .)
target_link_libraries(texscope-io PUBLIC texscope-codec fmt::fmt Qt6::Gui
                      PRIVATE OpenEXR::OpenEXR TIFF::TIFF PNG::PNG JPEG::JPEG)
target_precompile_headers(texscope-io PRIVATE ${texscope_common_headers} <QFileInfo> <QJsonObject> <QStringList>)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(texscope-cli ${cli_sources})
target_link_libraries(texscope-cli PRIVATE texscope-io)
target_precompile_headers(texscope-cli PRIVATE ${texscope_common_headers} <QFileInfo> <QJsonObject> <QStringList>)

# All of the window but its main function, so that tests can drive it.
file(GLOB_RECURSE gui_sources CONFIGURE_DEPENDS workspace/* viewport/* panels/* window/*)
list(FILTER gui_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(texscope-gui STATIC ${gui_sources})
target_link_libraries(texscope-gui PUBLIC texscope-io Qt6::Widgets Qt6::OpenGL Qt6::OpenGLWidgets)
set_target_properties(texscope-gui PROPERTIES AUTOMOC ON)
target_precompile_headers(texscope-gui PRIVATE ${texscope_common_headers} <QMainWindow> <QMenu> <QPainter> <QTableView>
                          <QLabel> <QThreadPool>)

set(resource_root ${PROJECT_SOURCE_DIR}/resources)
file(GLOB resources CONFIGURE_DEPENDS ${resource_root}/shaders/* ${resource_root}/icons/* ${resource_root}/samples/*)
qt_add_resources(texscope-gui resources PREFIX / BASE ${resource_root} FILES ${resources})

add_executable(texscope WIN32 window/main.cpp)
target_link_libraries(texscope PRIVATE texscope-gui)

install(TARGETS texscope texscope-cli)
