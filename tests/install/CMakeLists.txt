cmake_minimum_required(VERSION 3.22)
project(Outside LANGUAGES CXX)

find_package(Texscope 0.1 REQUIRED)
add_executable(outside outside.cpp)
target_link_libraries(outside PRIVATE Texscope::codec)
