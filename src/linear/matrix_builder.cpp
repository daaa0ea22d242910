#include "linear/matrix_builder.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"
#include "linear/matrix_data.hpp"

namespace crible {
namespace {

// Indices take 32 bits, and solving adds a row and a column.
constexpr u64 kMaxDimension = (u64{1} << 32) - 4;
// What the solvers keep for each row and column, however empty.
constexpr double kBytesPerLine = 64;

void require_dimensions(u64 rows, u64 columns) {
  if (std::max(rows, columns) > kMaxDimension)
    throw InvalidInput(
        fmt::format("the matrix is too large: the limit is {} rows or columns", kMaxDimension));
}

u8 from_word(const BinaryField& /*field*/, u64 word) { return word & 1; }
u64 from_word(const WordField& field, u64 word) {
  return word < field.modulus() ? word : field.from_word(word);
}
template <Field F>
typename F::Element from_word(const F& field, u64 word) {
  return word == 0 ? typename F::Element{} : field.from_integer(word);
}

template <Field F>
typename F::Element element_of(const F& field, const RawEntry& entry) {
  typename F::Element value{};
  if (entry.other != nullptr) {
    value = to_element(field, *entry.other);
  } else {
    value = from_word(field, entry.word);
  }
  if (entry.negative) value = field.neg(value);
  return value;
}

template <Field F>
class Rows final : public RowBuilder {
 public:
  Rows(ExactField exact, F field) : exact_(std::move(exact)), field_(std::move(field)) {}

  void append(const RawEntry& entry) override { open_.push_back(element_of(field_, entry)); }

  // A row that is mostly zeros is kept without them, so a sparse matrix written in full stays small.
  void end_row() override {
    columns_ = open_.size();
    require_dimensions(rows_.size() + 1, columns_);
    const size_t i = rows_.size(),
                 count = columns_ - std::ranges::count_if(open_, [](const auto&a) { return is_zero(a); });
    nonzeros_ += count;
    Row& row = rows_.emplace_back();
    if (i == columns_ / 8 && suits_dense(field_, i + 1, columns_, nonzeros_)) guess_square(i);
    if (i < square_.rows()) {
      for (size_t j = 0; j < columns_; ++j) square_.set(i, j, std::move(open_[j]));
    } else if (8 * count > columns_) {
      row.values.swap(open_);
      open_.reserve(columns_);
    } else {
      for (size_t j = 0; j < columns_; ++j) {
        if (is_zero(open_[j])) continue;
        row.indices.push_back(static_cast<u32>(j));
        row.values.push_back(std::move(open_[j]));
      }
    }
    open_.clear();
  }

  Matrix finish() override {
    if (suits_dense(field_, rows_.size(), columns_, nonzeros_)) {
      if (rows_.size() == square_.rows() && columns_ != 0) return matrix_of(exact_, std::move(square_));
      DenseMatrix<F> a(rows_.size(), columns_);
      for (size_t i = 0; i < rows_.size(); ++i)
        drain(i, [&](size_t j, Element value) { a.set(i, j, std::move(value)); });
      return matrix_of(exact_, std::move(a));
    }
    SparseMatrix<F> a{columns_};
    a.indices.reserve(nonzeros_);
    a.values.reserve(nonzeros_);
    for (size_t i = 0; i < rows_.size(); ++i) {
      drain(i, [&](size_t j, Element value) { a.push(j, std::move(value)); });
      a.end_row();
    }
    return matrix_of(exact_, std::move(a));
  }

 private:
  using Element = typename F::Element;

  struct Row {
    std::vector<u32> indices;  // empty if the row is held in full
    Vector<F> values;
  };

  // Once an eighth of a dense square has come, its rows go straight to their final place. Touching fresh
  // memory for a second copy would cost as much as reading the digits.
  void guess_square(size_t rows_so_far) {
    const auto side = static_cast<double>(columns_);
    if (4 * DenseMatrix<F>::bytes_for(side, side) > memory_limit()) return;
    DenseMatrix<F> square(columns_, columns_);
    for (size_t i = 0; i < rows_so_far; ++i)
      drain(i, [&](size_t j, Element value) { square.set(i, j, std::move(value)); });
    square_ = std::move(square);
  }

  template <class Take>
  void drain(size_t i, Take take) {
    if (i < square_.rows()) {
      for (size_t j = 0; j < columns_; ++j) take(j, square_.get(i, j));
    }
    Row row = std::move(rows_[i]);
    for (size_t k = 0; k < row.values.size(); ++k)
      take(row.indices.empty() ? k : row.indices[k], std::move(row.values[k]));
  }

  ExactField exact_;
  F field_;
  DenseMatrix<F> square_;
  std::vector<Row> rows_;  // empty where square_ holds the row
  Vector<F> open_;
  size_t columns_ = 0, nonzeros_ = 0;
};

template <Field F>
class Coordinates final : public CoordinateBuilder {
 public:
  Coordinates(ExactField exact, F field, u64 rows, u64 columns, double expected)
      : exact_(std::move(exact)), field_(std::move(field)), a_{columns} {
    require_dimensions(rows, columns);
    require_memory(
        kBytesPerLine * static_cast<double>(rows + columns) + expected * (element_bytes(field_) + 8),
        fmt::format("a matrix of {} x {} with these entries", rows, columns));
    a_.starts.resize(rows + 1);
  }

  void add(size_t row, size_t column, const RawEntry& entry) override {
    auto value = element_of(field_, entry);
    if (is_zero(value)) return;
    if (row < last_row_ && rows_.empty()) spell_out_rows();
    if (rows_.empty()) {
      last_row_ = row;
      ++a_.starts[row + 1];
    } else {
      rows_.push_back(static_cast<u32>(row));
    }
    a_.push(column, std::move(value));
  }

  Matrix finish() override {
    for (const u32 row : rows_) ++a_.starts[row + 1];
    std::partial_sum(a_.starts.begin(), a_.starts.end(), a_.starts.begin());
    if (!rows_.empty()) sort_by_row();
    sum_duplicates();
    if (suits_dense(field_, a_.rows(), a_.columns, a_.nonzeros())) return matrix_of(exact_, to_dense(a_));
    return matrix_of(exact_, std::move(a_));
  }

 private:
  // While the rows come in order, their counts say where each entry belongs.
  void spell_out_rows() {
    for (size_t i = 0; i <= last_row_; ++i)
      rows_.insert(rows_.end(), std::exchange(a_.starts[i + 1], 0), static_cast<u32>(i));
  }

  // One array at a time, to keep the peak low.
  void sort_by_row() {
    const auto scatter = [&]<class T>(std::vector<T>& items) {
      std::vector<size_t> next = a_.starts;
      std::vector<T> sorted(items.size());
      for (size_t k = 0; k < items.size(); ++k) sorted[next[rows_[k]]++] = std::move(items[k]);
      items = std::move(sorted);
    };
    scatter(a_.indices);
    if constexpr (!std::same_as<F, BinaryField>) scatter(a_.values);  // those are all 1
    rows_ = std::vector<u32>();
  }

  void sum_duplicates() {
    std::vector<size_t> seen(
        a_.columns);  // one more than the column's first place in the latest row that has it
    size_t kept = 0;
    for (size_t i = 0, begin = 0; i < a_.rows(); ++i) {
      const size_t end = a_.starts[i + 1];
      for (size_t k = begin; k < end; ++k) {
        if (size_t& first = seen[a_.indices[k]]; first > begin) {
          a_.values[first - 1] = field_.add(a_.values[first - 1], std::exchange(a_.values[k], {}));
        } else {
          first = k + 1;
        }
      }
      for (size_t k = begin; k < end; ++k) {
        if (is_zero(a_.values[k])) continue;
        a_.indices[kept] = a_.indices[k];
        if (kept != k) a_.values[kept] = std::move(a_.values[k]);
        ++kept;
      }
      a_.starts[i + 1] = kept;
      begin = end;
    }
    a_.indices.resize(kept);
    a_.values.resize(kept);
  }

  ExactField exact_;
  F field_;
  SparseMatrix<F> a_;      // until finish(), its starts hold the rows' counts
  std::vector<u32> rows_;  // of each entry, once one has come out of order
  size_t last_row_ = 0;
};

}  // namespace

std::unique_ptr<RowBuilder> RowBuilder::over(const ExactField& field) {
  return visit_field(field, [&]<class F>(const F& typed) -> std::unique_ptr<RowBuilder> {
    return std::make_unique<Rows<F>>(field, typed);
  });
}

std::unique_ptr<CoordinateBuilder> CoordinateBuilder::over(const ExactField& field, u64 rows, u64 columns,
                                                           double expected) {
  return visit_field(field, [&]<class F>(const F& typed) -> std::unique_ptr<CoordinateBuilder> {
    return std::make_unique<Coordinates<F>>(field, typed, rows, columns, expected);
  });
}

}  // namespace crible
