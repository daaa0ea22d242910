// Times dense linear algebra on random N x N matrices, on one thread.
//
//   dense_rate rank|det|inverse|minpoly MODULUS N [ISA]   a modulus of 0 means Q, with 10-bit entries
//   dense_rate product MODULUS N [ISA]                    with no Strassen step, one, and the usual number
#include <fmt/core.h>

#include <string>

#include "crible/parse.hpp"
#include "field/rationals.hpp"
#include "matrix/dense.hpp"
#include "matrix/dense/product.hpp"

namespace {

using namespace crible;

template <Field F>
DenseMatrix<F> sample(const F& field, size_t n, Random& random) {
  DenseMatrix<F> a(n, n);
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; j += kPerUnit<F>) {
      if constexpr (kIsBinary<F>) {
        a.row(i)[j / 64] = random.next() >> (64 - std::min<size_t>(64, n - j));
      } else if constexpr (std::same_as<F, Rationals>) {
        a.set(i, j, static_cast<i64>(random.below(1024)) - 512);
      } else {
        a.set(i, j, field.random(random));
      }
    }
  }
  return a;
}

template <Field F>
int run(const F& field, const std::string& task, size_t n, const Job& job) {
  Random random(1);
  DenseMatrix<F> a = sample(field, n, random);
  if constexpr (!std::same_as<F, Rationals>) {
    if (task == "product") {
      const DenseMatrix<F> b = sample(field, n, random);
      DenseMatrix<F> c(n, n);
      for (const size_t from : {n + 1, n, size_t{0}}) {
        double best = HUGE_VAL;
        for (int i = 0; i < 3; ++i) {
          const double start = job.seconds();
          dense::Product<F>{field, job, from}.subtract(c.block(), a.block(), b.block());
          best = std::min(best, job.seconds() - start);
        }
        fmt::print("{:.4f} s, {:.2f} terms/ns\n", best, std::pow(n, 3) / best / 1e9);
      }
      return 0;
    }
  }
  const DenseSolver<F> solver{field, job};
  const double start = job.seconds();
  if (task == "rank") {
    solver.rank(std::move(a));
  } else if (task == "det") {
    solver.determinant(std::move(a));
  } else if (task == "inverse") {
    solver.inverse(std::move(a));
  } else if (task == "minpoly") {
    solver.minimal_polynomial(std::move(a));
  } else {
    return 2;
  }
  fmt::print("{:.3f} s\n", job.seconds() - start);
  return 0;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 4) {
    fmt::print(stderr, "usage: dense_rate rank|det|inverse|minpoly|product MODULUS N [ISA]\n");
    return 2;
  }
  Context context{.threads = 1};
  for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512}) {
    if (argc > 4 && to_string(isa) == argv[4]) context.isa = isa;
  }
  const Job job(context);
  const Integer p = parse_integer(argv[2]);
  const auto body = [&](const auto& field) { return run(field, argv[1], std::stoul(argv[3]), job); };
  return p == 0 ? body(Rationals()) : with_prime_field(p, body);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
