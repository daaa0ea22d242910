# Each bench/NAME.cpp is a program, built as bench/NAME in the build folder.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE crible crible_internal)
endforeach()
