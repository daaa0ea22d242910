# The library: src/**/*.cpp once, and src/**/*.kernel.cpp once per instruction set.

# Settings shared by everything that sees the private headers.
add_library(crible_internal INTERFACE)
target_compile_features(crible_internal INTERFACE cxx_std_20)
target_include_directories(crible_internal INTERFACE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
# Kernels build exact products from doubles, so the compiler may not fuse operations by itself.
target_compile_options(crible_internal INTERFACE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                       -ffp-contract=off -fno-math-errno $<$<BOOL:${CRIBLE_WERROR}>:-Werror>)
target_link_libraries(crible_internal INTERFACE ${CRIBLE_PUBLIC_LIBRARIES} ${CRIBLE_PRIVATE_LIBRARIES})

file(GLOB_RECURSE CRIBLE_SOURCES CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.cpp)
set(CRIBLE_KERNEL_SOURCES ${CRIBLE_SOURCES})
list(FILTER CRIBLE_KERNEL_SOURCES INCLUDE REGEX "\\.kernel\\.cpp$")
list(FILTER CRIBLE_SOURCES EXCLUDE REGEX "\\.kernel\\.cpp$")
set(CRIBLE_CPU_SOURCE ${PROJECT_SOURCE_DIR}/src/simd/cpu.cpp)
list(REMOVE_ITEM CRIBLE_SOURCES ${CRIBLE_CPU_SOURCE})

function(crible_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PRIVATE crible_internal)
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${name} PRIVATE -fno-semantic-interposition)
endfunction()

# Kernels are optimised in every build type: see src/simd/target.hpp.
function(crible_add_kernels name)
  crible_add_objects(${name} ${CRIBLE_KERNEL_SOURCES})
  target_compile_options(${name} PRIVATE -O3 ${ARGN})
endfunction()

crible_add_objects(crible_common ${CRIBLE_SOURCES})
target_compile_definitions(crible_common PRIVATE CRIBLE_VERSION="${PROJECT_VERSION}")
crible_add_kernels(crible_portable)
set(CRIBLE_OBJECTS $<TARGET_OBJECTS:crible_common> $<TARGET_OBJECTS:crible_portable>)

# These flags and the features that src/simd/cpu.cpp asks for must agree.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(CRIBLE_AVX2_FLAGS -mavx2 -mfma -mbmi -mbmi2 -mpopcnt -mpclmul)
  crible_add_kernels(crible_avx2 -DCRIBLE_TARGET_AVX2 ${CRIBLE_AVX2_FLAGS})
  crible_add_kernels(crible_avx512 -DCRIBLE_TARGET_AVX512 ${CRIBLE_AVX2_FLAGS} -mavx512f -mavx512dq -mavx512bw
                     -mavx512vl -mavx512ifma -mavx512vbmi -mavx512vbmi2 -mgfni -mvpclmulqdq)
  list(APPEND CRIBLE_OBJECTS $<TARGET_OBJECTS:crible_avx2>)
  set(CRIBLE_AVX512_OBJECTS $<TARGET_OBJECTS:crible_avx512>)
endif()

add_library(crible ${CRIBLE_CPU_SOURCE} ${CRIBLE_OBJECTS} ${CRIBLE_AVX512_OBJECTS})
add_library(crible::crible ALIAS crible)
target_compile_features(crible PUBLIC cxx_std_20)
target_include_directories(crible PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(crible PUBLIC ${CRIBLE_PUBLIC_LIBRARIES} PRIVATE $<BUILD_INTERFACE:crible_internal>)
set_target_properties(crible PROPERTIES POSITION_INDEPENDENT_CODE ON)
