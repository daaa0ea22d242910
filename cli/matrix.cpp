// crible matrix
#include <fmt/format.h>

#include <algorithm>

#include "formats/printing.hpp"
#include "single.hpp"

namespace crible::cli {
namespace {

constexpr std::string_view kOperations[] = {"rank",   "det",     "echelon", "inverse",
                                            "kernel", "minpoly", "solve"};

std::vector<std::string_view> method_names() {
  std::vector<std::string_view> names;
  for (int i = 0; i <= static_cast<int>(MatrixMethod::lanczos); ++i)
    names.push_back(to_string(static_cast<MatrixMethod>(i)));
  return names;
}

std::string path_of(const Invocation& in) { return in.values.size() > 1 ? in.values[1] : "-"; }

void check_usage(const Invocation& in) {
  const std::string names = fmt::format("{}", fmt::join(kOperations, ", "));
  if (in.values.empty()) throw InvalidInput(fmt::format("name an operation: {}; see --help", names));
  const std::string& operation = in.values[0];
  if (std::ranges::find(kOperations, operation) == std::end(kOperations))
    throw InvalidInput(
        fmt::format("unknown operation '{}'; the operations are {}", printable(operation, 40), names));
  if (in.values.size() > 2)
    throw InvalidInput(fmt::format("unexpected argument '{}'; give one file", printable(in.values[2], 40)));
  for (const auto& [option, owner] :
       {std::pair{"--left", "kernel"}, {"--count", "kernel"}, {"--rhs", "solve"}}) {
    if (in.has(option) && operation != owner)
      throw InvalidInput(fmt::format("{} applies only to {}", option, owner));
  }
  if (operation == "solve" && !in.has("--rhs")) throw InvalidInput("solve needs --rhs FILE");
  if (in.text("--rhs") == "-" && path_of(in) == "-")
    throw InvalidInput("the matrix and --rhs cannot both be standard input");
}

// The text of the result, or nothing if there is proven to be none.
std::optional<std::string> compute(const Work& work, Matrix a, const KernelOptions& asked, ListStyle style) {
  const std::string& operation = work.in.values[0];
  const MatrixOptions options{asked.method};
  const auto quoted = [&](const std::string& text) {
    return style == ListStyle::json ? '"' + text + '"' : text;
  };
  if (operation == "solve") {
    const auto b = work.read(read_vector, work.in.text("--rhs").value_or("-"), a.field());
    auto x = solve(std::move(a), b, options, work.context());
    if (x.verdict() == Verdict::none) return std::nullopt;
    return '[' + entries_text(value(std::move(x)), style) + ']';
  }
  const Context context = work.context();
  if (operation == "rank") return std::to_string(value(rank(std::move(a), options, context)));
  if (operation == "det") return quoted(value(determinant(std::move(a), options, context)).to_string());
  if (operation == "minpoly")
    return quoted(value(minimal_polynomial(std::move(a), options, context)).to_string());
  if (operation == "echelon") return matrix_text(value(echelon(std::move(a), options, context)), style);
  if (operation == "kernel") return matrix_text(value(kernel(std::move(a), asked, context)), style);
  auto result = inverse(std::move(a), options, context);
  if (result.verdict() == Verdict::none) return std::nullopt;
  return matrix_text(value(std::move(result)), style);
}

Answer answer(const Work& work) {
  const Invocation& in = work.in;
  check_usage(in);
  const KernelOptions options{
      .method = static_cast<MatrixMethod>(in.choice("--method", method_names()).value_or(0)),
      .count = in.word("--count").value_or(~u64{0}),
      .left = in.has("--left")};
  if (options.count == 0) throw InvalidInput("--count '0': it must be 1 or more");
  const ExactField field = work.field();
  Matrix a = work.read<Matrix>(read_matrix, path_of(in), field);
  const size_t rows = a.rows(), columns = a.columns();
  const bool json = in.has("--json");
  std::optional<std::string> text =
      compute(work, std::move(a), options, json ? ListStyle::json : ListStyle::fplll);
  const Exit exit = text ? Exit::answered : Exit::no;
  if (!json) return {exit, std::move(text).value_or("none") + '\n'};
  return {exit, work.json_line(path_of(in), field,
                               fmt::format(R"("rows":{},"columns":{},"{}":{})", rows, columns, in.values[0],
                                           std::move(text).value_or("null")))};
}

Exit run(const Invocation& in) { return answer_once(in, path_of(in), answer); }

}  // namespace

Command matrix_command() {
  return {
      "matrix",
      "Exact linear algebra: rank, det, echelon, inverse, kernel, minpoly or solve",
      "OPERATION_AND_FILE",
      with_field_options({{"--rhs", "FILE", "solve: the right-hand side"},
                          {"--left", "", "kernel: vectors with x A = 0"},
                          {"--count", "K", "kernel: stop at K vectors"},
                          {"--method", "M", "Use only this: dense, wiedemann, block-wiedemann, lanczos"}}),
      run,
      "The file may hold plain rows, lists in brackets, MatrixMarket or SMS, gzipped or not. Without one,\n"
      "standard input is read.\n\n"
      "Examples:\n  echo '[1,2;3,4]' | crible matrix inverse\n"
      "  crible matrix solve a.mtx --rhs b.txt --mod 2^61-1\n"
      "  crible matrix kernel relations.sms.gz --mod 2 --left --count 32\n"
      "  echo '[t,1;1,t+1]' | crible matrix det --field 2^8"};
}

}  // namespace crible::cli
