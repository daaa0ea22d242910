// The base-2 test across lanes. Multiplying by the base is an addition, chosen lane by lane.
#include <algorithm>
#include <array>

#include "arith/lane_ring.hpp"
#include "arith/number.hpp"
#include "split/small.hpp"

namespace crible {
namespace {

template <Word Number>
void test_all(std::span<const Number> numbers, std::span<u8> passed, Isa isa) {
  if (numbers.empty()) return;
  const unsigned bits = bit_length(*std::max_element(numbers.begin(), numbers.end()));
  LaneRing ring(isa, bits, LaneRing::kBatchVectors);
  const size_t width = ring.format().lanes, capacity = ring.lanes();
  LaneArray elements = ring.array(5);
  u64 *power = elements[0], *doubled = elements[1], *plain_one = elements[2];
  u64* const exponents[2] = {elements[3], elements[4]};
  for (size_t lane = 0; lane < capacity; ++lane) ring.write(plain_one, lane, std::array{u64{1}});

  for (size_t begin = 0; begin < numbers.size(); begin += capacity) {
    const size_t count = std::min(capacity, numbers.size() - begin);
    ring.use_vectors((count + width - 1) / width);
    for (size_t lane = 0; lane < ring.lanes(); ++lane) {
      const u128 n = numbers[begin + std::min(lane, count - 1)];
      exponents[0][lane] = static_cast<u64>(n);
      exponents[1][lane] = static_cast<u64>(n >> 64);
      ring.set_modulus(lane, std::array{exponents[0][lane], exponents[1][lane]});
    }
    ring.to_residue(power, plain_one);
    for (unsigned bit = bits - 1; bit != 0; --bit) {
      ring.sqr(power, power);
      ring.add(doubled, power, power);
      ring.select(power, doubled, exponents[bit / 64], bit % 64);
    }
    ring.mul(power, power, plain_one);  // a plain integer of magnitude below n
    for (size_t lane = 0; lane < count; ++lane) {
      std::array<u64, 3> words{};
      ring.read(words, power, lane);
      const u128 value = (u128{words[1]} << 64) | words[0];
      passed[begin + lane] = value == 1 || value == numbers[begin + lane] - 1;
    }
  }
}

}  // namespace

void base_two_test(std::span<const u64> numbers, std::span<u8> passed, Isa isa) {
  test_all(numbers, passed, isa);
}

void base_two_test(std::span<const u128> numbers, std::span<u8> passed, Isa isa) {
  test_all(numbers, passed, isa);
}

}  // namespace crible
