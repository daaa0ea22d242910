// Solves a small system over Q, meets a singular matrix modulo 2, and continues Fibonacci's sequence.
#include <fmt/core.h>

#include <crible/crible.hpp>

int main() {
  try {
    const auto rationals = crible::ExactField::rationals();
    const crible::Matrix a(rationals, {{1, 2}, {3, 4}});
    fmt::print("det {}\n", determinant(a).value().to_string());
    const std::vector<crible::Scalar> x = solve(a, {5, 6}).value();
    fmt::print("x {} {}\n", x[0].to_string(), x[1].to_string());

    const crible::Matrix b = crible::parse_matrix("[1,2;3,4]", crible::ExactField::prime(2));
    if (inverse(b).verdict() == crible::Verdict::none) fmt::print("no inverse modulo 2\n");

    const std::vector<crible::Scalar> terms = {0, 1, 1, 2, 3, 5};
    const crible::Polynomial f = find_recurrence(rationals, terms).value().polynomial;
    const crible::LinearSequence fibonacci(rationals, f, terms);
    fmt::print("{}\nF(100) {}\n", f.to_string(), fibonacci.term(100).value().to_string());
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
