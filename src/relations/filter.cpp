#include "relations/filter.hpp"

#include <algorithm>
#include <utility>

namespace crible {
namespace {

// Elimination is cubic but has no set-up; it wins below this many rows.
constexpr size_t kLanczosFromRows = 700;
// The smallest primes hold a third of a sieve's ones. Postponing them leaves about 24 dependencies.
constexpr size_t kPostponedColumns = 38;
constexpr u64 kLanczosAttempts = 4;

}  // namespace

Core remove_singletons(const SparseF2& matrix) {
  // The sum of a column's row numbers names the last row left in it, so no transpose is needed.
  struct Column {
    u32 weight, row_sum;
  };
  std::vector<Column> columns(matrix.columns());
  for (u32 i = 0; i < matrix.rows(); ++i) {
    for (const u32 c : matrix.row(i)) columns[c] = {columns[c].weight + 1, columns[c].row_sum + i};
  }
  std::vector<bool> removed(matrix.rows());
  std::vector<u32> pending;
  for (u32 first = 0; first < columns.size(); ++first) {
    if (columns[first].weight == 1) pending.push_back(first);
    while (!pending.empty()) {
      const auto [weight, i] = columns[pending.back()];
      pending.pop_back();
      if (weight != 1) continue;
      removed[i] = true;
      for (const u32 c : matrix.row(i)) {
        columns[c].row_sum -= i;
        if (--columns[c].weight == 1 && c < first) pending.push_back(c);
      }
    }
  }
  Core core;
  for (u32 i = 0; i < matrix.rows(); ++i) {
    if (!removed[i]) core.rows.push_back(i);
  }
  core.columns = std::ranges::count_if(columns, [](const Column& column) { return column.weight != 0; });
  return core;
}

Dependencies find_dependencies(const SparseF2& matrix, const Core& core, const Job& job) {
  std::vector<u32> rows = core.rows;
  if (core.excess() > 2 * kWantedExcess) {
    const auto kept = static_cast<std::ptrdiff_t>(core.columns + 2 * kWantedExcess);
    std::ranges::nth_element(rows, rows.begin() + kept, {}, [&](u32 i) { return matrix.row(i).size(); });
    rows.resize(kept);
  }

  std::vector<u32> number(matrix.columns());
  for (const u32 i : rows) {
    for (const u32 c : matrix.row(i)) number[c] = 1;
  }
  u32 used = 0;
  for (u32& slot : number) used += std::exchange(slot, used);
  SparseF2 compact(used);
  std::vector<u32> row;
  for (const u32 i : rows) {
    row.clear();
    for (const u32 c : matrix.row(i)) row.push_back(number[c]);
    compact.add_row(row);
  }

  Dependencies found;
  if (rows.size() < kLanczosFromRows) {
    found = eliminate(compact);
  } else {
    for (u64 attempt = 0; attempt < kLanczosAttempts && found.count == 0 && !job.stopped(); ++attempt) {
      found = block_lanczos(compact, job.reseeded(attempt), attempt == 0 ? kPostponedColumns : 0);
    }
  }
  Dependencies result{std::vector<u64>(matrix.rows()), found.count};
  for (size_t i = 0; i < found.rows.size(); ++i) result.rows[rows[i]] = found.rows[i];
  return result;
}

}  // namespace crible
