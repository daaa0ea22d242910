#include "matrix/structured.hpp"

#include <utility>

#include "extension/extension_field.hpp"

namespace crible {
namespace {

// The count is at least the lighter weight less one, times a row. Past this weight no pivot pays.
constexpr u32 kHeaviest = 3;
// Pivots may add this many times the original nonzeros at most.
constexpr size_t kMostGrowth = 2;

template <Field F>
class Eliminator {
 public:
  using Element = typename F::Element;

  Eliminator(const F& field, const SparseMatrix<F>& a, size_t pivot_columns)
      : field_(field),
        pivot_columns_(pivot_columns),
        rows_(a.rows()),
        users_(a.columns),
        weights_(a.columns),
        place_(a.columns, kAbsent),
        nonzeros_(a.nonzeros()),
        most_nonzeros_(kMostGrowth * a.nonzeros()),
        live_rows_(a.rows()) {
    for (const u32 column : a.indices) ++weights_[column];
    for (size_t column = 0; column < a.columns; ++column) users_[column].reserve(weights_[column]);
    for (u32 i = 0; i < a.rows(); ++i) {
      rows_[i].columns.assign(a.row(i).begin(), a.row(i).end());
      rows_[i].values.assign(a.values.begin() + a.starts[i], a.values.begin() + a.starts[i + 1]);
      for (const u32 column : a.row(i)) users_[column].push_back(i);
    }
  }

  // Lighter pivots go first: each weight is exhausted before the next is tried.
  bool run(Reduction<F>& result, const Job& job) {
    for (u32 limit = 1; limit <= kHeaviest; ++limit) {
      limit_ = limit;
      for (u32 column = 0; column < users_.size(); ++column) note_column(column);
      for (u32 i = 0; i < rows_.size(); ++i) note_row(i);
      for (size_t turn = 0; !light_columns_.empty() || !light_rows_.empty(); ++turn) {
        if (turn % 16 == 0 && job.stopped()) return false;
        const auto [i, column] =
            light_columns_.empty() ? best_in_row(pop(light_rows_)) : best_in_column(pop(light_columns_));
        if (i != kAbsent && column != kAbsent && pays(i, column)) pivot(i, column, result);
      }
    }
    return true;
  }

  SparseMatrix<F> remainder() && {
    SparseMatrix<F> left{users_.size()};
    users_ = {};
    for (Row& row : rows_) {
      for (size_t k = 0; k < row.columns.size(); ++k) left.push(row.columns[k], std::move(row.values[k]));
      left.end_row();
      row = {};
    }
    return left;
  }

 private:
  static constexpr u32 kAbsent = ~u32{0};
  struct Row {
    std::vector<u32> columns;
    Vector<F> values;

    size_t find(u32 column) const { return std::ranges::find(columns, column) - columns.begin(); }
  };

  static u32 pop(std::vector<u32>& stack) {
    const u32 top = stack.back();
    stack.pop_back();
    return top;
  }
  void note_column(u32 column) {
    if (weights_[column] != 0 && weights_[column] <= limit_ && column < pivot_columns_)
      light_columns_.push_back(column);
  }
  void note_row(u32 i) {
    if (!rows_[i].columns.empty() && rows_[i].columns.size() <= limit_) light_rows_.push_back(i);
  }

  // The lists of users keep rows that have lost the column, until someone looks.
  const std::vector<u32>& users(u32 column) {
    std::vector<u32>& list = users_[column];
    if (list.size() != weights_[column]) {
      std::ranges::sort(list);
      list.erase(std::unique(list.begin(), list.end()), list.end());
      std::erase_if(list, [&](u32 i) { return rows_[i].find(column) == rows_[i].columns.size(); });
    }
    return list;
  }

  std::pair<u32, u32> best_in_column(u32 column) {
    if (weights_[column] == 0) return {kAbsent, column};
    return {std::ranges::min(users(column), {}, [&](u32 i) { return rows_[i].columns.size(); }), column};
  }
  std::pair<u32, u32> best_in_row(u32 i) const {
    u32 best = kAbsent;
    for (const u32 column : rows_[i].columns) {
      if (column < pivot_columns_ && (best == kAbsent || weights_[column] < weights_[best])) best = column;
    }
    return {i, best};
  }

  bool pays(u32 i, u32 column) const {
    const size_t length = rows_[i].columns.size(), weight = weights_[column];
    const size_t added = (length - 1) * (weight - 1), removed = length + weight - 1;
    return added <= removed ||
           (added - removed <= nonzeros_ / live_rows_ && nonzeros_ + added <= most_nonzeros_);
  }

  void pivot(u32 i, u32 column, Reduction<F>& result) {
    const std::vector<u32> targets = users(column);
    Row row = std::exchange(rows_[i], {});
    const size_t at = row.find(column);
    std::swap(row.columns[0], row.columns[at]);
    std::swap(row.values[0], row.values[at]);
    const Element factor = field_.neg(field_.inv(row.values[0]));
    for (const u32 target : targets) {
      if (target != i) cancel(target, row, factor);
    }
    nonzeros_ -= row.columns.size();
    --live_rows_;
    for (size_t k = 0; k < row.columns.size(); ++k) {
      --weights_[row.columns[k]];
      note_column(row.columns[k]);
      result.pivots.push(row.columns[k], std::move(row.values[k]));
    }
    result.pivots.end_row();
    result.pivot_rows.push_back(i);
  }

  void cancel(u32 target, const Row& pivot, const Element& factor) {
    Row& row = rows_[target];
    nonzeros_ -= row.columns.size();
    for (u32 k = 0; k < row.columns.size(); ++k) place_[row.columns[k]] = k;
    const Element multiple = field_.mul(factor, row.values[place_[pivot.columns[0]]]);
    for (size_t k = 0; k < pivot.columns.size(); ++k) {
      const u32 column = pivot.columns[k];
      Element value = field_.mul(multiple, pivot.values[k]);
      if (place_[column] != kAbsent) {
        row.values[place_[column]] = field_.add(row.values[place_[column]], value);
      } else {
        row.columns.push_back(column);
        row.values.push_back(std::move(value));
        users_[column].push_back(target);
        ++weights_[column];
      }
    }
    size_t kept = 0;
    for (size_t k = 0; k < row.columns.size(); ++k) {
      place_[row.columns[k]] = kAbsent;
      if (is_zero(row.values[k])) {
        --weights_[row.columns[k]];
      } else {
        row.columns[kept] = row.columns[k];
        std::swap(row.values[kept++], row.values[k]);
      }
    }
    row.columns.resize(kept);
    row.values.resize(kept);
    nonzeros_ += kept;
    note_row(target);
  }

  const F& field_;
  size_t pivot_columns_;
  std::vector<Row> rows_;
  std::vector<std::vector<u32>> users_;
  std::vector<u32> weights_, place_, light_columns_, light_rows_;
  size_t nonzeros_, most_nonzeros_, live_rows_;
  u32 limit_ = 0;
};

template <Field F>
bool has_light_line(const SparseMatrix<F>& a) {
  std::vector<u32> weights(a.columns);
  for (const u32 column : a.indices) ++weights[column];
  for (size_t i = 0; i < a.rows(); ++i) weights.push_back(static_cast<u32>(a.row(i).size()));
  return std::ranges::any_of(weights, [](u32 weight) { return weight != 0 && weight <= kHeaviest; });
}

}  // namespace

template <Field F>
std::optional<Reduction<F>> Reduction<F>::of(const F& field, const SparseMatrix<F>& a, size_t pivot_columns,
                                             const Job& job) {
  Reduction result{.pivots = {a.columns}};
  SparseMatrix<F>& core = result.core;
  if (has_light_line(a)) {
    Eliminator eliminator(field, a, pivot_columns);
    if (!eliminator.run(result, job)) return std::nullopt;
    core = std::move(eliminator).remainder();
  } else {
    core = a;
  }

  enum : u32 { kFree, kInCore, kPivot };
  std::vector<u32> number(a.columns, kFree);
  for (const u32 column : core.indices) number[column] = kInCore;
  for (size_t k = 0; k < result.pivots.rows(); ++k) number[result.pivots.row(k)[0]] = kPivot;
  for (u32 column = 0; column < a.columns; ++column) {
    if (number[column] == kFree) result.free_columns.push_back(column);
    if (std::exchange(number[column], result.core_columns.size()) == kInCore)
      result.core_columns.push_back(column);
  }
  for (u32& column : core.indices) column = number[column];
  core.columns = result.core_columns.size();
  for (u32 i = 0; i < core.rows(); ++i) {
    if (!core.row(i).empty()) result.core_rows.push_back(i);
  }
  core.starts.erase(std::unique(core.starts.begin(), core.starts.end()), core.starts.end());
  return result;
}

template <Field F>
Vector<F> Reduction<F>::lift(const F& field, const Vector<F>& on_core, std::optional<u32> free_column) const {
  Vector<F> x(pivots.columns);
  for (size_t k = 0; k < on_core.size(); ++k) x[core_columns[k]] = on_core[k];
  if (free_column) x[*free_column] = field.one();
  for (size_t k = pivots.rows(); k-- > 0;) {
    const auto rest = pivots.dot(field, k, x.data());
    if (!is_zero(rest))
      x[pivots.row(k)[0]] = field.neg(field.mul(rest, field.inv(pivots.values[pivots.starts[k]])));
  }
  return x;
}

#define CRIBLE_INSTANTIATE(F) template struct Reduction<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible
