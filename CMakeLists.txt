cmake_minimum_required(VERSION 3.25)
project(drivetwin VERSION 0.1.0 LANGUAGES CXX)

option(DRIVETWIN_TESTS "Build the tests" OFF)
option(DRIVETWIN_BENCHMARKS "Build the benchmarks" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Fused multiply-add would make the physics differ between machines.
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wno-missing-field-initializers -ffp-contract=off)

add_subdirectory(src)
if(DRIVETWIN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(DRIVETWIN_BENCHMARKS)
  add_subdirectory(bench)
endif()
