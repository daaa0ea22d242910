// Times 32 kernel vectors of a random matrix over F2 with 60 ones a row and 64 more columns than rows.
//
//   sparse_scaling lanczos|block-wiedemann THREADS ROWS...
//
// The last column is the time divided by rows * nonzeros, which should hardly change with the size.
#include <fmt/format.h>
#include <sys/resource.h>

#include <string>

#include "field/prime_fields.hpp"
#include "matrix/sparse_solver.hpp"

int main(int argc, char** argv) try {
  using namespace crible;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 3 || (arguments[0] != "lanczos" && arguments[0] != "block-wiedemann")) {
    throw std::invalid_argument("usage: sparse_scaling lanczos|block-wiedemann THREADS ROWS...");
  }
  const SparseMethod method =
      arguments[0] == "lanczos" ? SparseMethod::lanczos : SparseMethod::block_wiedemann;
  const Context context{.threads = static_cast<unsigned>(std::stoul(arguments[1]))};
  const BinaryField field;
  for (const std::string& argument : std::span(arguments).subspan(2)) {
    const size_t rows = std::stoul(argument);
    Random random(rows);
    SparseMatrix<BinaryField> a{rows + 64};
    while (a.rows() < rows) {
      const size_t column = random.below(a.columns);
      if (std::find(a.indices.begin() + a.starts.back(), a.indices.end(), column) == a.indices.end())
        a.push(column, 1);
      if (a.nonzeros() - a.starts.back() == 60) a.end_row();
    }
    const Job job(context);
    const size_t found = SparseSolver<BinaryField>{field, method, job}.kernel(a, 32).value().size();
    const double seconds = job.seconds();
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("{} rows: {} verified vectors in {:.2f} s, peak {} MB, {:.1f} ps\n", rows, found, seconds,
               usage.ru_maxrss / 1024, 1e12 * seconds / static_cast<double>(rows * a.nonzeros()));
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
