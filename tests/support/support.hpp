// What the unit tests share.
#pragma once

#include <string>
#include <vector>

#include "core/random.hpp"
#include "crible/context.hpp"
#include "crible/integer.hpp"

namespace crible::test {

/// Every instruction set that this test program can run, natively or on the AVX-512 model.
std::vector<Isa> all_isas();

/// A prime of exactly `bits` bits (2 or more), found by GMP and so independent of the library.
Integer random_prime(Random& random, size_t bits);

/// The lines that PARI/GP prints for `script`.
std::vector<std::string> gp(const std::string& script);

}  // namespace crible::test
