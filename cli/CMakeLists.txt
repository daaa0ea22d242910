find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(crible_cli ${sources})
target_link_libraries(crible_cli PRIVATE crible crible_internal CLI11::CLI11)
target_compile_definitions(crible_cli PRIVATE CRIBLE_VERSION="${PROJECT_VERSION}")
set_source_files_properties(dispatch.cpp PROPERTIES COMPILE_OPTIONS -O1)
set_target_properties(crible_cli PROPERTIES OUTPUT_NAME crible RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
