find_package(benchmark CONFIG QUIET)
if(NOT benchmark_FOUND)
    return()
endif()

file(GLOB bench_sources CONFIGURE_DEPENDS *.cpp)
add_executable(texscope-bench ${bench_sources})
target_link_libraries(texscope-bench PRIVATE texscope-gui benchmark::benchmark)
target_include_directories(texscope-bench PRIVATE ..)
