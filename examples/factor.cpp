// Factors the expression on the command line, or 2^128+1, for at most ten seconds.
#include <fmt/core.h>

#include <crible/crible.hpp>

int main(int argc, char** argv) {
  try {
    const crible::Integer n = crible::parse_integer(argc > 1 ? argv[1] : "2^128+1");
    const crible::Factorization result =
        crible::factor(n, crible::Context{.timeout = std::chrono::seconds(10)});
    for (const crible::Factor& f : result.factors) {
      fmt::print("{}^{} ({})\n", f.value, f.exponent, to_string(f.status));
    }
    return result.complete() ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
