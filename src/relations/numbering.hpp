// Gives distinct nonzero keys the numbers 0, 1, 2, ... in order of arrival. Open addressing.
#pragma once

#include <utility>
#include <vector>

#include "core/types.hpp"

namespace crible {

template <class Key>
class Numbering {
 public:
  size_t size() const { return size_; }

  /// The key's number, and whether it is new.
  std::pair<u32, bool> insert(Key key) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = find(key);
    if (slot.key == key) return {slot.number, false};
    slot = {key, static_cast<u32>(size_++)};
    return {slot.number, true};
  }

 private:
  struct Slot {
    Key key;
    u32 number;
  };

  Slot& find(Key key) {
    size_t i = (key * u64{0x9e3779b97f4a7c15}) >> shift_;
    while (slots_[i].key != 0 && slots_[i].key != key) i = (i + 1) & (slots_.size() - 1);
    return slots_[i];
  }

  void grow() {
    shift_ -= slots_.empty() ? 10 : 1;
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size_t{1} << (64 - shift_)))) {
      if (slot.key != 0) find(slot.key) = slot;
    }
  }

  std::vector<Slot> slots_;
  size_t size_ = 0;
  unsigned shift_ = 64;
};

}  // namespace crible
