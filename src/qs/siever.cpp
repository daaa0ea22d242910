#include "qs/siever.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "arith/word.hpp"

namespace crible::qs {
namespace {

// Higher powers of later primes are too rare to look for. One that is missed joins the cofactor.
constexpr size_t kRepeatingPrimes = 256;

u128 low_words(const Integer& value) {
  return u128{mpz_getlimbn(value.mpz(), 1)} << 64 | mpz_getlimbn(value.mpz(), 0);
}

u128 inverse_mod_two_words(u128 odd) {
  const u128 low = inverse_mod_word(static_cast<u64>(odd));
  return low * (2 - odd * low);
}

double to_double(u128 value) {
  return static_cast<double>(static_cast<u64>(value >> 64)) * 0x1p64 +
         static_cast<double>(static_cast<u64>(value));
}

// Hands out the workspace's arrays from one block, or only measures them if it has none.
class Carver {
 public:
  explicit Carver(u8* memory) : memory_(memory), used_(-reinterpret_cast<std::uintptr_t>(memory) % kLine) {}
  size_t used() const { return used_; }

  template <class T>
  void operator()(T*& array, size_t count) {
    array = memory_ == nullptr ? nullptr : reinterpret_cast<T*>(memory_ + used_);
    // An odd number of lines, so that arrays that are walked together fall in different cache sets.
    used_ += ((count * sizeof(T) / kLine + 1) | 1) * kLine;
  }

 private:
  u8* memory_;
  size_t used_;
};

size_t lay_out(Workspace& work, const Plan& plan, u8* memory) {
  const Tables& tables = plan.tables();
  Carver carve(memory);
  carve(work.sieve, tables.interval + kLine);
  carve(work.scores, tables.interval + kLine);
  carve(work.logs, tables.medium);
  for (u16*& array : work.roots) carve(array, tables.medium);
  for (u16*& array : work.lasts) carve(array, tables.medium);
  const size_t large = tables.count > tables.medium ? tables.count : 0;
  carve(work.root, large);
  carve(work.gap, large);
  for (size_t j = 0; j < std::max(plan.chooser().factor_count(), kBatchSigns); ++j) {
    carve(work.steps16[j], tables.medium);
    carve(work.steps[j], large);
  }
  for (u32*& array : work.buckets) carve(array, 2 * large + 64);
  for (u32*& array : work.marks) carve(array, tables.slice_count);
  return carve.used() + kLine;
}

}  // namespace

Siever::Siever(const Plan& plan, const Job& job)
    : plan_(plan),
      job_(job),
      kernels_(qs_sieve_kernels(job.isa())),
      memory_(std::make_unique<u8[]>(lay_out(work_, plan, nullptr))),
      positions_(plan.tables().interval + kLine),
      found_(256),
      kn_(low_words(plan.base().kn)) {
  lay_out(work_, plan, memory_.get());
  const auto& primes = plan.base().primes;
  for (size_t i = 0; i < std::min(kRepeatingPrimes, primes.size()); ++i) {
    divisors_.push_back({inverse_mod_two_words(primes[i]), ~u128{0} / primes[i]});
  }
}

void Siever::start(const Family& family) {
  const FactorBase& base = plan_.base();
  FamilyData data{.count = static_cast<u32>(family.factors.size()), .m = family.m, .plus_a = family.plus_a};
  std::ranges::copy(plan_.logs(), work_.logs);
  a_divisors_.clear();
  for (size_t j = 0; j < data.count; ++j) {
    const u32 q = data.primes[j] = base.primes[family.factors[j]];
    data.gammas[j] = family.gammas[j];
    work_.logs[family.factors[j]] = 0;
    a_divisors_.push_back({inverse_mod_two_words(q), ~u128{0} / q});
  }
  qs_root_kernels(job_.isa()).start_family(plan_.tables(), data, work_);

  a_ = low_words(family.a);
  const double a = mpz_get_d(family.a.mpz());
  a_scaled_ = a * family.m * family.m;
  kn_over_a_ = mpz_get_d(base.kn.mpz()) / a;
  pending_.a_factors = family.factors;
  pending_.relations.clear();
  pending_.places.clear();
  pending_.polynomials = 0;
  cofactors_.clear();
}

Harvest Siever::operator()(u64 unit, const Interrupt& interrupt) {
  const Tables& tables = plan_.tables();
  const Family family(plan_.base(), plan_.chooser().choose(Random(job_.seed(), unit)));
  start(family);

  const double ma = mpz_get_d(family.a.mpz()) * family.m;
  Polynomial polynomial{0, a_ * family.m, low_words(family.b), mpz_get_d(family.b.mpz()) / ma};
  for (u32 t = 0; t < family.polynomials(); ++t) {
    u32 sign = 0;
    bool to_negative = false;
    if (t != 0) {
      sign = std::countr_zero(t);
      polynomial.signs ^= u32{1} << sign;
      to_negative = (polynomial.signs >> sign) & 1;
      const Integer& term = family.terms[sign];
      polynomial.offset += 2 * (to_negative ? -low_words(term) : low_words(term));
      polynomial.shift +=
          (to_negative ? -2.0 : 2.0) * family.gammas[sign] / (family.m * tables.primes[family.factors[sign]]);
      kernels_.step_medium(tables, work_, sign, to_negative);
    }
    if (t % kBatch == 0) {
      if (t != 0 && interrupt()) break;
      kernels_.fill_buckets(tables, work_, sign, to_negative);
    }
    kernels_.sieve(tables, work_, polynomial.signs % kBatch);
    const auto slope = static_cast<u64>(polynomial.slope);
    const LowWords low{slope, static_cast<u64>(polynomial.offset) - slope * (tables.interval / 2),
                       static_cast<u64>(kn_), family.m == 2 ? 2U : 0U};
    const size_t count = kernels_.scan(tables, work_, low, positions_.data());
    for (size_t i = 0; i < count; ++i) examine(polynomial, positions_[i]);
    ++pending_.polynomials;
  }
  return finish();
}

void Siever::divide_out(u128& cofactor, u32 place, const Divisor& divisor) {
  for (; cofactor * divisor.inverse <= divisor.limit; cofactor *= divisor.inverse)
    pending_.places.push_back(place);
}

// Dividing by the primes that hit is exact, so it can be done modulo 2^128, and a floating-point
// estimate says beforehand whether the quotient is small enough to matter.
void Siever::examine(const Polynomial& polynomial, u32 position) {
  const Tables& tables = plan_.tables();
  const size_t count = kernels_.divisors(tables, work_, polynomial.signs % kBatch, position, found_.data());
  const std::span<const u32> found(found_.data(), count);
  const i32 x = static_cast<i32>(position - tables.interval / 2);

  const u128 y = polynomial.slope * static_cast<u128>(i128{x}) + polynomial.offset, value = y * y - kn_;
  if (static_cast<u32>(value) == 0) return;
  const int twos = std::countr_zero(static_cast<u32>(value));
  const double centred = x + polynomial.shift, estimate = a_scaled_ * centred * centred - kn_over_a_;
  double divisor_size = static_cast<double>(u32{1} << twos);
  u128 divisor = a_;
  for (const u32 place : found) {
    divisor_size *= tables.primes[place];
    divisor *= tables.primes[place];
  }
  const double size = std::abs(estimate) / divisor_size;
  u128 cofactor = ((estimate < 0 ? -value : value) * inverse_mod_two_words(divisor)) >> twos;
  // They differ only if the quotient overflowed, or the estimate drowned next to a zero.
  if (!(std::abs(to_double(cofactor) - size) < size / 1024)) return;

  const size_t first = pending_.places.size();
  for (const u32 place : found) {
    pending_.places.push_back(place);
    if (place < divisors_.size()) divide_out(cofactor, place, divisors_[place]);
  }
  for (size_t j = 0; j < a_divisors_.size(); ++j) divide_out(cofactor, pending_.a_factors[j], a_divisors_[j]);
  if (!plan_.bounds().admits(cofactor)) {
    pending_.places.resize(first);
    return;
  }
  const u128 magnitude = centred < 0 ? -y : y;
  cofactors_.push_back(cofactor);
  pending_.relations.push_back({.fingerprint = Random::mix(static_cast<u64>(magnitude)) | 1,
                                .signs = polynomial.signs,
                                .x = x,
                                .first = static_cast<u32>(first),
                                .count = static_cast<u8>(pending_.places.size() - first),
                                .twos = static_cast<u8>(twos),
                                .negative = estimate < 0});
}

Harvest Siever::finish() {
  const std::vector<LargePrimes> split = split_cofactors(cofactors_, plan_.bounds(), job_.isa());
  Harvest harvest{.a_factors = pending_.a_factors, .polynomials = pending_.polynomials};
  size_t relations = 0, places = 0;
  for (size_t i = 0; i < split.size(); ++i) {
    if (split[i] == kNotSmooth) continue;
    ++relations;
    places += pending_.relations[i].count;
  }
  harvest.relations.reserve(relations);
  harvest.places.reserve(places);
  for (size_t i = 0; i < split.size(); ++i) {
    if (split[i] == kNotSmooth) continue;
    Relation& relation = harvest.relations.emplace_back(pending_.relations[i]);
    const auto own = pending_.places_of(relation);
    relation.large = split[i];
    relation.first = static_cast<u32>(harvest.places.size());
    harvest.places.insert(harvest.places.end(), own.begin(), own.end());
  }
  return harvest;
}

}  // namespace crible::qs
