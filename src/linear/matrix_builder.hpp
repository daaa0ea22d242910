// Gathers entries into a Matrix, converting each to the field's own element as it arrives. The readers
// go through this interface, so they are compiled once for all fields.
#pragma once

#include "core/types.hpp"
#include "crible/matrix.hpp"

namespace crible {

/// An entry on its way in. One that fits a word never becomes an Integer.
struct RawEntry {
  u64 word = 0;
  bool negative = false;
  const Scalar* other = nullptr;  ///< if set, it stands in for the word
};

/// For rows in order, whose number is not known beforehand.
class RowBuilder {
 public:
  static std::unique_ptr<RowBuilder> over(const ExactField& field);
  virtual ~RowBuilder() = default;

  virtual void append(const RawEntry& entry) = 0;
  /// The caller sees to it that all rows have one length.
  virtual void end_row() = 0;
  virtual Matrix finish() = 0;
};

/// For entries in any order. Those in one place are summed.
class CoordinateBuilder {
 public:
  /// InvalidInput if the shape, or the `expected` entries, would not fit in memory.
  static std::unique_ptr<CoordinateBuilder> over(const ExactField& field, u64 rows, u64 columns,
                                                 double expected);
  virtual ~CoordinateBuilder() = default;

  /// The caller sees to it that the indices are in range.
  virtual void add(size_t row, size_t column, const RawEntry& entry) = 0;
  virtual Matrix finish() = 0;
};

}  // namespace crible
