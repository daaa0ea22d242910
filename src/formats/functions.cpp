#include "formats/functions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "arith/lucas.hpp"
#include "arith/modular_power.hpp"
#include "arith/number.hpp"
#include "crible/error.hpp"
#include "factor/words.hpp"
#include "prime/bpsw.hpp"
#include "prime/smooth_count.hpp"

namespace crible {
namespace {

using Env = const Evaluation&;
constexpr size_t kAny = ~size_t{0};

void require(bool condition, const char* cause) {
  if (!condition) throw InvalidInput(cause);
}

Integer finished(std::optional<Integer> value) {
  if (!value) throw EvaluationStopped{};
  return std::move(*value);
}

// |n|, capped far past any limit.
double magnitude(const Integer& n) { return n.bits() > 100 ? 0x1p100 : std::fabs(mpz_get_d(n.mpz())); }

Integer of_word(void (*function)(mpz_ptr, unsigned long), const Integer& n) {
  Integer result;
  function(result.mpz(), n.to_u64());
  return result;
}

Integer multiply(const Integer& a, const Integer& b, Env env) {
  if (a != 0 && b != 0) env.reserve(log2_of(a) + log2_of(b));
  return a * b;
}

Integer divide(Arguments x, Env /*env*/) {
  require(x[1] != 0, "division by zero");
  Integer quotient, remainder;
  mpz_tdiv_qr(quotient.mpz(), remainder.mpz(), x[0].mpz(), x[1].mpz());
  require(remainder == 0, "the division is not exact");
  return quotient;
}

Integer remainder(Arguments x, Env /*env*/) {
  require(x[1] != 0, "division by zero");
  return modulo(x[0], x[1]);
}

Integer raise(Arguments x, Env env) {
  const Integer &base = x[0], &exponent = x[1];
  if (exponent == 0) return 1;
  if (base.bits() == 1) return exponent.is_odd() ? base : 1;
  require(exponent > 0, base == 0 ? "division by zero" : "not an integer: the exponent is negative");
  if (base == 0) return 0;
  env.reserve(log2_of(base) * magnitude(exponent));
  return pow(base, exponent.to_u64());
}

Integer shift_left(Arguments x, Env env) {
  require(x[1] >= 0, "a shift count cannot be negative");
  if (x[0] == 0) return 0;
  env.reserve(log2_of(x[0]) + magnitude(x[1]));
  return x[0] << x[1].to_u64();
}

Integer shift_right(Arguments x, Env /*env*/) {
  require(x[1] >= 0, "a shift count cannot be negative");
  return x[0] >> std::min(x[1], Integer(x[0].bits())).to_u64();
}

// A little below log2(n!), by Stirling's formula.
double log2_factorial(const Integer& n) {
  return magnitude(n) * std::log2((magnitude(n) + 1e-9) / std::numbers::e);
}

Integer factorial(Arguments x, Env env) {
  require(x[0] >= 0, "a factorial needs a number that is not negative");
  env.reserve(log2_factorial(x[0]));
  return of_word(mpz_fac_ui, x[0]);
}

Integer double_factorial(Arguments x, Env env) {
  require(x[0] >= -1, "a double factorial needs a number of -1 or more");
  env.reserve(log2_factorial(x[0]) / 2);
  return of_word(mpz_2fac_ui, abs(x[0]));
}

Integer primorial(Arguments x, Env env) {
  require(x[0] >= 0, "a primorial needs a number that is not negative");
  env.reserve((magnitude(x[0]) - 2 * std::sqrt(magnitude(x[0]))) * std::numbers::log2e);
  return of_word(mpz_primorial_ui, x[0]);
}

Integer gcd_of(Arguments x, Env /*env*/) {
  Integer result = 0;
  for (const Integer& term : x) result = gcd(result, term);
  return result;
}

Integer lcm_of(Arguments x, Env env) {
  Integer result = 1;
  for (const Integer& term : x) result = term == 0 ? 0 : multiply(result, abs(term) / gcd(result, term), env);
  return result;
}

Integer square_root(Arguments x, Env /*env*/) {
  require(x[0] >= 0, "isqrt needs a number that is not negative");
  return isqrt(x[0]);
}

Integer root(Arguments x, Env /*env*/) {
  require(x[1] > 0, "iroot(n,k) needs a positive k");
  require(x[0] >= 0 || x[1].is_odd(), "a negative number has no even root");
  return x[1] >= x[0].bits() ? Integer(x[0].sign()) : iroot(x[0], x[1].to_u64());
}

Integer inverse(const Integer& a, const Integer& n) {
  require(n > 0, "the modulus must be positive");
  Integer result;
  require(mpz_invert(result.mpz(), a.mpz(), n.mpz()),
          "no inverse: the number and the modulus are not coprime");
  return result;
}

Integer powmod(Arguments x, Env env) {
  require(x[2] > 0, "the modulus must be positive");
  return finished(modular_power(x[1] < 0 ? inverse(x[0], x[2]) : x[0], abs(x[1]), x[2], env.job));
}

Integer jacobi_symbol(Arguments x, Env /*env*/) {
  require(x[1] > 0 && x[1].is_odd(), "jacobi(a,n) needs a positive odd n");
  return mpz_jacobi(x[0].mpz(), x[1].mpz());
}

Integer crt(Arguments x, Env env) {
  require(x.size() % 2 == 0, "crt takes pairs of a residue and a modulus");
  Integer value = 0, modulus = 1;
  for (size_t i = 0; i < x.size(); i += 2) {
    require(x[i + 1] > 0, "the modulus must be positive");
    const Integer common = gcd(modulus, x[i + 1]), fresh = x[i + 1] / common, gap = x[i] - value;
    require(divides(common, gap), "the congruences contradict each other");
    Integer larger = multiply(modulus, fresh, env);
    value += modulus * modulo(gap / common * inverse(modulus / common, fresh), fresh);
    modulus = std::move(larger);
  }
  return value;
}

Integer prevprime(Arguments x, Env env) {
  require(x[0] > 2, "there is no prime below 2");
  return finished(previous_prime(x[0], env.job));
}

// F(-n) = (-1)^(n+1) F(n) and L(-n) = (-1)^n L(n).
template <bool kLucas>
Integer fibonacci(Arguments x, Env env) {
  env.reserve(magnitude(x[0]) * std::log2(std::numbers::phi) - 2);
  Integer value = of_word(kLucas ? mpz_lucnum_ui : mpz_fib_ui, abs(x[0]));
  return x[0] < 0 && x[0].is_odd() == kLucas ? -value : value;
}

// The terms grow as the powers of the larger root of x^2 - Px + Q.
LucasTerms lucas(Arguments x, Env env) {
  require(x[2] >= 0, "the index of a Lucas sequence cannot be negative");
  if (x[2] <= 1) return {x[2], x[2] == 0 ? Integer(2) : x[0]};
  const Integer discriminant = x[0] * x[0] - x[1] * 4;
  const Integer scaled_root =
      discriminant < 0 ? isqrt(x[1] << 66) : (abs(x[0]) << 32) + isqrt(discriminant << 64);
  if (scaled_root != 0) env.reserve((log2_of(scaled_root) - 33) * (magnitude(x[2]) - 1));
  return lucas_terms(x[0], x[1], x[2]);
}

Integer binomial(Arguments x, Env env) {
  const bool negative = x[0] < 0;  // C(-n, k) = (-1)^k C(n + k - 1, k)
  const Integer n = negative ? x[1] - x[0] - 1 : x[0], k = std::min(x[1], n - x[1]);
  if (k < 0) return 0;
  Integer result = 1;
  if (k != 0) {
    const double log_ratio = log2_of(n) - log2_of(k), share = std::exp2(-std::min(log_ratio, 60.0));
    const double entropy = log_ratio - (1 / share - 1) * std::log1p(-share) * std::numbers::log2e;
    env.reserve(magnitude(k) * entropy - log2_of(k) / 2 - 2);
    if (n.fits_u64()) {
      mpz_bin_uiui(result.mpz(), n.to_u64(), k.to_u64());
    } else {
      mpz_bin_ui(result.mpz(), n.mpz(), k.to_u64());
    }
  }
  return negative && x[1].is_odd() ? -result : result;
}

// Phi_mp(x) = Phi_m(x^p) / Phi_m(x) for a prime p that does not divide m. Needs |x| > 1.
Integer squarefree_cyclotomic(std::span<const u64> primes, const Integer& x, Env env) {
  if (primes.empty()) return x - 1;
  if (env.job.stopped()) throw EvaluationStopped{};
  return squarefree_cyclotomic(primes.subspan(1), pow(x, primes[0]), env) /
         squarefree_cyclotomic(primes.subspan(1), x, env);
}

Integer cyclotomic(Arguments x, Env env) {
  require(x[0] > 0, "cyclotomic(n,x) needs a positive n");
  require(x[0].fits_u64(), "the limit for n in cyclotomic(n,x) is 2^64-1");
  u64 n = x[0].to_u64();
  if (n <= 2) return x[1] + (n == 1 ? -1 : 1);
  if (x[1] == 0 || (x[1] == -1 && n % 2 != 0)) return 1;
  if (x[1] == -1) n /= 2;  // Phi_2m(-1) = Phi_m(1)
  std::vector<u64> primes = factor_word(n, env.job);
  primes.erase(std::unique(primes.begin(), primes.end()), primes.end());
  if (x[1].bits() == 1) return primes.size() == 1 ? primes[0] : 1;
  u64 degree = n;
  for (const u64 p : primes) {
    degree = degree / p * (p - 1);
    n /= p;
  }
  env.reserve(static_cast<double>(degree) * log2_of(x[1]) - 2);
  return squarefree_cyclotomic(primes, pow(x[1], n), env);
}

constexpr Function kFunctions[] = {
    {"+", 2, 2, [](Arguments x, Env) { return x[0] + x[1]; }},
    {"-", 2, 2, [](Arguments x, Env) { return x[0] - x[1]; }},
    {"*", 2, 2, [](Arguments x, Env env) { return multiply(x[0], x[1], env); }},
    {"/", 2, 2, divide},
    {"%", 2, 2, remainder},
    {"^", 2, 2, raise},
    {"<<", 2, 2, shift_left},
    {">>", 2, 2, shift_right},
    {"!", 1, 1, factorial},
    {"!!", 1, 1, double_factorial},
    {"#", 1, 1, primorial},
    {"gcd", 2, kAny, gcd_of},
    {"lcm", 2, kAny, lcm_of},
    {"isqrt", 1, 1, square_root},
    {"iroot", 2, 2, root},
    {"powmod", 3, 3, powmod},
    {"invmod", 2, 2, [](Arguments x, Env) { return inverse(x[0], x[1]); }},
    {"jacobi", 2, 2, jacobi_symbol},
    {"crt", 2, kAny, crt},
    {"nextprime", 1, 1, [](Arguments x, Env env) { return finished(next_prime(x[0], env.job)); }, true},
    {"prevprime", 1, 1, prevprime, true},
    {"primepi", 1, 1, [](Arguments x, Env) { return count_primes(x[0]); }, true},
    {"fib", 1, 1, fibonacci<false>},
    {"luc", 1, 1, fibonacci<true>},
    {"lucas_u", 3, 3, [](Arguments x, Env env) { return lucas(x, env).u; }},
    {"lucas_v", 3, 3, [](Arguments x, Env env) { return lucas(x, env).v; }},
    {"binomial", 2, 2, binomial},
    {"cyclotomic", 2, 2, cyclotomic},
    {"psi", 2, 2, [](Arguments x, Env env) { return finished(count_smooth(x[0], x[1], env.job)); }, true},
};

[[noreturn]] void too_large(size_t max_bits) {
  throw InvalidInput(fmt::format("the value is too large: the limit is {} bits", max_bits));
}

}  // namespace

void Evaluation::reserve(double log2) const {
  if (log2 > static_cast<double>(max_bits) + 1e-3) too_large(max_bits);
}

void Evaluation::check(const Integer& value) const {
  if (value.bits() > max_bits) too_large(max_bits);
}

const Function* find_function(std::string_view name) {
  const auto* found = std::find_if(std::begin(kFunctions), std::end(kFunctions),
                                   [&](const Function& function) { return function.name == name; });
  return found == std::end(kFunctions) ? nullptr : found;
}

std::string function_names() {
  std::string names;
  for (const Function& function : kFunctions) {
    if (function.name.size() > 2) (names += names.empty() ? "" : " ") += function.name;
  }
  return names;
}

}  // namespace crible
