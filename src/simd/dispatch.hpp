// Job-time choice of a kernel, once, outside the loops.
//
// A header declares a struct of function pointers and then, directly in namespace crible,
//   CRIBLE_KERNEL_TABLE(SieveKernels, sieve_kernels)
// Its .kernel.cpp defines `const SieveKernels sieve_kernels = {...}` in crible::CRIBLE_TARGET, and
// callers use sieve_kernels(job.isa()).
#pragma once

#include "crible/context.hpp"

#ifdef __x86_64__
#define CRIBLE_KERNEL_FOR(isa, name) \
  ((isa) == Isa::avx512 ? avx512::name : (isa) == Isa::avx2 ? avx2::name : portable::name)
#else
#define CRIBLE_KERNEL_FOR(isa, name) portable::name
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define CRIBLE_KERNEL_TABLE(Table, name) \
  namespace portable {                   \
  extern const Table name;               \
  }                                      \
  namespace avx2 {                       \
  extern const Table name;               \
  }                                      \
  namespace avx512 {                     \
  extern const Table name;               \
  }                                      \
  inline const Table& name([[maybe_unused]] Isa isa) { return CRIBLE_KERNEL_FOR(isa, name); }
// NOLINTEND(bugprone-macro-parentheses)
