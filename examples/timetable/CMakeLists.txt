cmake_minimum_required(VERSION 3.22)
project(timetable CXX)

find_package(becc 1.1 REQUIRED)
add_executable(timetable timetable.cpp)
target_link_libraries(timetable PRIVATE becc::compiler)
