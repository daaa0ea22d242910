// Which instruction sets this CPU runs. The lists match the flags in cmake/Library.cmake.
#include "crible/context.hpp"

namespace crible {
namespace {

#ifdef __x86_64__
bool has_avx2() {
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt") &&
         __builtin_cpu_supports("pclmul");
}

// Ice Lake, Zen 4 and later.
bool has_avx512() {
  return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512vbmi") &&
         __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("gfni") &&
         __builtin_cpu_supports("vpclmulqdq");
}
#else
bool has_avx2() { return false; }
bool has_avx512() { return false; }
#endif

#ifdef CRIBLE_AVX512_MODEL
constexpr bool kAvx512IsModelled = true;  // in the unit tests only
#else
constexpr bool kAvx512IsModelled = false;
#endif

}  // namespace

std::string_view to_string(Isa isa) {
  if (isa == Isa::avx512) return "avx512";
  if (isa == Isa::avx2) return "avx2";
  return isa == Isa::portable ? "portable" : "auto";
}

bool is_supported(Isa isa) {
  if (isa == Isa::avx512) return kAvx512IsModelled || has_avx512();
  return isa != Isa::avx2 || has_avx2();
}

Isa best_isa() {
  if (has_avx512()) return Isa::avx512;
  return has_avx2() ? Isa::avx2 : Isa::portable;
}

}  // namespace crible
