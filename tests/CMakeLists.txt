find_package(GTest REQUIRED)
include(CheckCXXSourceRuns)

# On a CPU without AVX-512 the unit tests still run the AVX-512 kernels, compiled against the
# software model of their intrinsics in support/avx512_model/.
set(tested_library crible)
if(TARGET crible_avx512)
  check_cxx_source_runs("int main() { return !(__builtin_cpu_supports(\"avx512ifma\") &&
                                               __builtin_cpu_supports(\"gfni\")); }" CRIBLE_HOST_HAS_AVX512)
  if(NOT CRIBLE_HOST_HAS_AVX512)
    crible_add_kernels(crible_avx512_model -DCRIBLE_TARGET_AVX512 -DCRIBLE_AVX512_MODEL -O1 -Wno-psabi)
    target_include_directories(crible_avx512_model PRIVATE support)
    add_library(crible_modelled STATIC ${CRIBLE_CPU_SOURCE} ${CRIBLE_OBJECTS} $<TARGET_OBJECTS:crible_avx512_model>)
    target_compile_definitions(crible_modelled PRIVATE CRIBLE_AVX512_MODEL)
    target_link_libraries(crible_modelled PUBLIC crible_internal)
    set(tested_library crible_modelled)
  endif()
  add_test(NAME kernel_symbols
           COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} "-DOBJECTS=$<TARGET_OBJECTS:crible_avx2>;${CRIBLE_AVX512_OBJECTS}"
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/simd/kernel_symbols.cmake)
endif()

# One test program per folder: tests/qs/*_test.cpp becomes qs_tests.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC ${tested_library} crible_internal GTest::gtest)
target_compile_options(test_support PUBLIC -O1)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
foreach(source ${test_sources})
  get_filename_component(folder ${source} DIRECTORY)
  if(NOT TARGET ${folder}_tests)
    add_executable(${folder}_tests)
    target_link_libraries(${folder}_tests PRIVATE test_support GTest::gtest_main)
    add_test(NAME ${folder} COMMAND ${folder}_tests)
  endif()
  target_sources(${folder}_tests PRIVATE ${source})
endforeach()

# The command, driven as a user drives it; and short runs of the soak and the race.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME cli COMMAND Python3::Interpreter -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/cli)
set_tests_properties(cli PROPERTIES ENVIRONMENT CRIBLE=$<TARGET_FILE:crible_cli>)
add_test(NAME soak COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/bench/soak.py --crible $<TARGET_FILE:crible_cli>
                           --small 2500 --large 3)
add_test(NAME race COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/bench/race.py --crible $<TARGET_FILE:crible_cli>
                           seq u64 c40 c50 --count 2 --pari gp --gnu factor --plot race.svg)
