# Fails if an AVX object file offers the linker a function that portable code could end up calling.
execute_process(COMMAND ${NM} --demangle --defined-only ${OBJECTS} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " [WT] [^\n]*" shared "${symbols}")
list(FILTER shared EXCLUDE REGEX "avx(2|512)::|__clang_call_terminate")
if(shared)
  list(JOIN shared "\n" shared)
  message(FATAL_ERROR "Compiled with AVX but visible to portable code:\n${shared}")
endif()
