file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(crible_cli ${sources})
target_link_libraries(crible_cli PRIVATE crible crible_internal)
set_target_properties(crible_cli PROPERTIES OUTPUT_NAME crible RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
