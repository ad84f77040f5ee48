cmake_minimum_required(VERSION 3.20)
project(Consumer LANGUAGES CXX)

find_package(Cardinal 0.1 REQUIRED)
add_executable(consumer Consumer.cpp)
target_link_libraries(consumer PRIVATE Cardinal::Interpolation)
