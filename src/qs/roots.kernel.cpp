// The roots of a family's first polynomial, for a group of primes at a time.
//
// Modulo p the roots are (+-t - B) / (mA), where t^2 = kn. As B / A is the sum of gamma_j / q_j, no
// long number is ever reduced: all that is needed is the inverse of each q_j, and those share one
// inversion. Primes are below 2^23, so doubles hold every product exactly; the loops over a group are
// written for the compiler to vectorise.
#include "qs/factor_base.hpp"
#include "qs/kernels.hpp"
#include "simd/target.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

using namespace qs;
constexpr size_t kGroup = kPrimeGroup;

struct Residues {
  alignas(64) double v[kGroup];
};

template <class Lane>
Residues each(Lane lane) {
  Residues r;
  for (size_t i = 0; i < kGroup; ++i) r.v[i] = lane(i);
  return r;
}

class Moduli {
 public:
  explicit Moduli(const u32* primes)
      : primes_(primes),
        p_(each([&](size_t i) { return static_cast<i32>(primes[i]); })),
        reciprocal_(each([&](size_t i) { return 1 / p_.v[i]; })) {}

  // From |x| < 2^51 to about [-p/2, p/2].
  double reduce(double x, size_t i) const {
    constexpr double kRounder = 0x1.8p52;
#if defined(__FMA__) || defined(__aarch64__)
    return __builtin_fma(kRounder - __builtin_fma(x, reciprocal_.v[i], kRounder), p_.v[i], x);
#else
    return x - ((x * reciprocal_.v[i] + kRounder) - kRounder) * p_.v[i];
#endif
  }
  // To [0, p).
  u32 canonical(double x, size_t i) const {
    const auto r = static_cast<i32>(reduce(x, i));
    return r + ((r >> 31) & primes_[i]);
  }

  Residues product(const Residues& a, const Residues& b) const {
    return each([&](size_t i) { return reduce(a.v[i] * b.v[i], i); });
  }
  Residues product(const Residues& a, double b) const {
    return each([&](size_t i) { return reduce(a.v[i] * b, i); });
  }

  // a^(p-2), which is 0 where a is.
  Residues inverse(Residues a) const {
    Residues result = each([](size_t) { return 1; });
    for (u32 bit = 0; primes_[kGroup - 1] >> bit != 0; ++bit) {
      for (size_t i = 0; i < kGroup; ++i) {
        const double wanted = static_cast<i32>(((primes_[i] - 2) >> bit) & 1);
        result.v[i] = reduce(result.v[i] * (wanted * (a.v[i] - 1) + 1), i);
        a.v[i] = reduce(a.v[i] * a.v[i], i);
      }
    }
    return result;
  }

 private:
  const u32* primes_;
  Residues p_, reciprocal_;
};

template <class Word, class Lane>
void write(Word* to, Lane lane) {
  Word words[kGroup];
  for (size_t i = 0; i < kGroup; ++i) words[i] = static_cast<Word>(lane(i));
  __builtin_memcpy(to, words, sizeof words);
}

void start_group(const Tables& tables, const FamilyData& family, const Workspace& work, size_t at) {
  const Moduli mod(tables.primes + at);
  const bool medium = at < tables.medium;

  Residues prefixes[kMaxFactors + 1];
  prefixes[0] = each([&](size_t) { return family.m; });
  for (size_t j = 0; j < family.count; ++j) prefixes[j + 1] = mod.product(prefixes[j], family.primes[j]);
  const Residues inverse_ma = mod.inverse(prefixes[family.count]);

  // m times the roots' midpoint, as a position.
  const double middle = family.m * (tables.interval / 2.0) - family.plus_a;
  Residues centre = each([&](size_t) { return middle; }), inverse = inverse_ma;
  const double twice_over_m = 2.0 / family.m;
  for (size_t j = family.count; j-- > 0;) {
    const Residues ratio = mod.product(mod.product(inverse, prefixes[j]), family.gammas[j]);
    inverse = mod.product(inverse, family.primes[j]);
    centre = each([&](size_t i) { return centre.v[i] - ratio.v[i]; });
    const auto step = [&](size_t i) { return mod.canonical(-twice_over_m * ratio.v[i], i); };
    if (medium) {
      write(work.steps16[j] + at, step);
    } else {
      write(work.steps[j] + at, [&](size_t i) { return step(i) << kTagBits; });
    }
  }
  centre = mod.product(centre, inverse);  // which has become 1 / m

  const Residues t = each([&](size_t i) { return static_cast<i32>(tables.square_roots[at + i]); });
  const Residues spread = mod.product(t, inverse_ma);
  const auto upper = [&](size_t i) { return mod.canonical(centre.v[i] + spread.v[i], i); };
  if (medium) {
    write(work.roots[0] + at, upper);
    write(work.roots[1] + at, [&](size_t i) { return mod.canonical(centre.v[i] - spread.v[i], i); });
  } else {
    write(work.root + at,
          [&](size_t i) { return upper(i) << kTagBits | static_cast<u32>(at + i) % (1 << kTagBits); });
    write(work.gap + at, [&](size_t i) { return mod.canonical(2 * spread.v[i], i) << kTagBits; });
  }
}

void start_family(const Tables& tables, const FamilyData& family, const Workspace& work) {
  for (size_t at = 0; at < tables.count; at += kGroup) start_group(tables, family, work, at);
}

}  // namespace

const QsRootKernels qs_root_kernels = {start_family};

}  // namespace crible::CRIBLE_TARGET
