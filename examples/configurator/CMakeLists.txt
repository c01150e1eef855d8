cmake_minimum_required(VERSION 3.22)
project(configurator CXX)

find_package(becc 1.0 REQUIRED)
add_executable(configurator configurator.cpp)
target_link_libraries(configurator PRIVATE becc::becc)
