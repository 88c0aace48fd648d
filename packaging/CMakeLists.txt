# What is installed, in two components: library and program.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/drivetwin)
set(headers_dir ${CMAKE_INSTALL_INCLUDEDIR}/drivetwin)

# Takes a group of parts, and the folders in src that have their headers.
function(drivetwin_install_parts group)
  get_property(parts GLOBAL PROPERTY drivetwin_${group}_parts)
  install(TARGETS ${parts} EXPORT drivetwin-${group} COMPONENT library INCLUDES DESTINATION ${headers_dir})
  install(EXPORT drivetwin-${group} NAMESPACE drivetwin:: DESTINATION ${config_dir} COMPONENT library)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/src/)
  install(DIRECTORY ${ARGN} DESTINATION ${headers_dir} COMPONENT library FILES_MATCHING PATTERN *.hpp PATTERN web EXCLUDE)
endfunction()

drivetwin_install_parts(sim compat core plc motion profile bus drives sim)
# Until 1.0, a minor version may change the classes.
write_basic_package_version_file(drivetwin-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES drivetwin-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/drivetwin-config-version.cmake
  DESTINATION ${config_dir} COMPONENT library)
install(FILES copyright ../LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/libdrivetwin-dev COMPONENT library)

if(NOT DRIVETWIN_APP)
  return()
endif()

drivetwin_install_parts(app host app)
foreach(part canopen drives ethercat generic inverters modbus motion parameters part profibus profidrive profinet vmmore yaskawa)
  install(FILES ../src/compat/wording_header.hpp.in RENAME ${part}.hpp DESTINATION ${headers_dir}/app/wording COMPONENT library)
endforeach()

add_custom_command(OUTPUT drivetwin.1.gz DEPENDS drivetwin VERBATIM
  COMMAND drivetwin --manual > drivetwin.1
  COMMAND gzip --best --no-name --force drivetwin.1)
add_custom_target(drivetwin_manual ALL DEPENDS drivetwin.1.gz)

set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/drivetwin)
install(TARGETS drivetwin COMPONENT program)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/drivetwin.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
install(FILES completion.bash RENAME drivetwin DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
  COMPONENT program)
install(FILES copyright ../LICENSE ../README.md DESTINATION ${doc_dir} COMPONENT program)
# The firmware builds only in a checkout.
install(DIRECTORY ../docs ../examples DESTINATION ${doc_dir} COMPONENT program REGEX "/(__pycache__|build|firmware)$" EXCLUDE)

if(PROJECT_IS_TOP_LEVEL)
  include(debian.cmake)
endif()
