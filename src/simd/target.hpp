// For *.kernel.cpp files, which the build compiles once per instruction set.
//
// All their code lives in namespace crible::CRIBLE_TARGET. They work on pointers and plain structs,
// and use nothing from outside that the compiler might emit out of line (std::vector, std::sort):
// the linker could hand that AVX copy to portable code. The kernel_symbols test watches for it.
#pragma once

#include "core/types.hpp"
#include "crible/context.hpp"

#if defined(CRIBLE_TARGET_AVX512)
#define CRIBLE_TARGET avx512
#elif defined(CRIBLE_TARGET_AVX2)
#define CRIBLE_TARGET avx2
#else
#define CRIBLE_TARGET portable
#endif

#if defined(CRIBLE_AVX512_MODEL)
#include "avx512_model/intrinsics.hpp"
#elif defined(CRIBLE_TARGET_AVX512) || defined(CRIBLE_TARGET_AVX2)
// GCC 12 warns about the deliberately undefined vectors inside its own header.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

namespace crible::CRIBLE_TARGET {

inline constexpr Isa kIsa = Isa::CRIBLE_TARGET;

}  // namespace crible::CRIBLE_TARGET
