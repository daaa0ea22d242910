// Integers as people type them.
#pragma once

#include <string_view>

#include "crible/error.hpp"
#include "crible/integer.hpp"

namespace crible {

/// The value of an expression such as "2^128+1", "1,000,003" or "fib(300)/100"; docs/cli.md has the
/// syntax and the limits. Anything else is InvalidInput, whose message gives the column and cause.
Integer parse_integer(std::string_view expression);

}  // namespace crible
