cmake_minimum_required(VERSION 3.16)
project(firmware C)

find_package(Vitrine 0.1 REQUIRED)
add_executable(triangle triangle.c)
target_link_libraries(triangle Vitrine::Vitrine)
