# Each examples/NAME.cpp sees only the public API, and is built as examples/NAME_example.
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name}_example ${source})
  target_link_libraries(${name}_example PRIVATE crible::crible)
  add_test(NAME ${name}_example COMMAND ${name}_example)
endforeach()
set_tests_properties(factor_example PROPERTIES PASS_REGULAR_EXPRESSION "^59649589127497217\\^1 \\(prime\\)")
set_tests_properties(matrix_example PROPERTIES PASS_REGULAR_EXPRESSION
                     "^det -2\nx -4 9/2\nno inverse modulo 2\nx\\^2 - x - 1\nF\\(100\\) 354224848179261915075\n$")
