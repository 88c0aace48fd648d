cmake_minimum_required(VERSION 3.25)
project(soem_master C CXX)

# Cargo fetches the crate that Cargo.lock pins, and says where it has unpacked it.
set(CARGO cargo CACHE STRING "The cargo that fetches SOEM")
set_property(DIRECTORY PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.lock)
execute_process(
  COMMAND ${CARGO} metadata --quiet --locked --format-version 1 --filter-platform x86_64-unknown-linux-gnu
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE metadata COMMAND_ERROR_IS_FATAL ANY)
if(NOT metadata MATCHES "\"([^\"]*/autd3-link-soem-[0-9.]+)/Cargo.toml\"")
  message(FATAL_ERROR "Cargo did not say where autd3-link-soem is.")
endif()
set(soem_source ${CMAKE_MATCH_1}/3rdparty/SOEM)

# SOEM's own times suit an idle machine. On a busy one it would send frames twice, or give up on the EEPROM.
foreach(timeout IN ITEMS RET SAFE EEP TXM RXM)
  set(EC_TIMEOUT${timeout} 2000000 CACHE STRING "In microseconds")
endforeach()

# SOEM asks for CMake 3.28, but uses nothing that Debian 12's version lacks.
macro(cmake_minimum_required)
endmacro()
add_subdirectory(${soem_source} soem SYSTEM)

add_executable(soem_master soem_master.cpp)
target_compile_features(soem_master PRIVATE cxx_std_20)
target_compile_options(soem_master PRIVATE -Wall -Wextra -Werror)
target_link_libraries(soem_master PRIVATE soem)
