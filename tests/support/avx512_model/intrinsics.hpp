// The AVX-512 intrinsics that the kernels use, in plain C++, so that any CPU can test those kernels.
#pragma once

#include "avx512_model/bytes.hpp"
#include "avx512_model/ints.hpp"
#include "avx512_model/registers.hpp"
#include "avx512_model/words.hpp"
