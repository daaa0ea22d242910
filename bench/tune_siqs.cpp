// Tunes a row of the table in src/qs/parameters.cpp.
//
//   tune_siqs BITS [rounds=2] [seconds=1] [only=NAME,...] [isa=avx2] [NAME=VALUE ...]
//
// Each round tries every parameter a step lower and a step higher, and moves to the lowest point of
// the parabola through the three times. rounds=0 just measures. A "/" starts a rival with the settings
// so far, and rivals are only measured: `primes=9000 / primes=12000`. Small sizes are timed on whole
// runs. Larger ones sieve for `seconds`, and a simulation that redraws the sampled large primes at the same
// sizes says how many relations the whole run would need.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <string>

#include "prime/bpsw.hpp"
#include "qs/siever.hpp"
#include "qs/siqs.hpp"

namespace {

using namespace crible;
using qs::Parameters;

constexpr size_t kWholeRunsUpTo = 180;

struct Knob {
  const char* name;
  double Parameters::*field;
  double step;
  bool is_ratio;

  Parameters moved(Parameters p, double steps) const {
    p.*field = is_ratio ? p.*field * std::pow(step, steps) : p.*field + step * steps;
    // Sieving fewer primes is only fair with the slack that they need.
    if (field == &Parameters::unsieved) p.slack_bits += 3 * steps;
    return p;
  }
};

constexpr Knob kKnobs[] = {
    {"primes", &Parameters::primes, 1.35, true},    {"interval", &Parameters::interval, 1.3, true},
    {"unsieved", &Parameters::unsieved, 1.7, true}, {"slack", &Parameters::slack_bits, 2.5, false},
    {"large", &Parameters::large_bits, 1, false},   {"cofactor", &Parameters::cofactor_bits, 2.5, false},
    {"a_bits", &Parameters::a_prime_bits, 1, false}};

Integer semiprime(size_t bits, u64 index) {
  const Context context;
  Random random(bits, index);
  const auto prime = [&](size_t size) {
    return *next_prime(random.bits(size - 2) + (Integer(3) << (size - 2)), Job(context));
  };
  const Integer p = prime(bits / 2);
  return p * prime(bits - bits / 2);
}

// How many relations like the sample give `cycles` cycles. Large problems are simulated to scale.
double relations_needed(const std::vector<LargePrimes>& sample, double cycles, bool triples) {
  const double shrink = std::max(1.0, cycles / 12000);
  Random random(1);
  LargePrimeGraph graph;
  for (size_t next_count = 0; static_cast<double>(graph.cycles()) * shrink < cycles;) {
    LargePrimes primes = sample[graph.relations() % sample.size()];
    for (u32& p : primes) {
      const double jitter = 0.9 + 0.2 * static_cast<double>(random.below(1 << 30)) / (1 << 30);
      if (p != 1)
        p = 2 + static_cast<u32>(p * jitter / (2 * std::log(p)) / shrink);  // half the primes can occur
    }
    graph.add(primes);
    if (triples && graph.relations() >= next_count) {
      graph.recount();
      next_count =
          graph.relations() +
          graph.relations() / (static_cast<double>(graph.cycles()) * shrink < 0.6 * cycles ? 10 : 80);
    }
  }
  return static_cast<double>(graph.relations()) * shrink;
}

// One set of parameters under test. Its work comes in slices, so that rivals can take turns and share
// whatever else slows the machine.
class Trial {
 public:
  Trial(size_t bits, const Parameters& parameters, const Job& job)
      : bits_(bits),
        parameters_(parameters),
        job_(job),
        base_(semiprime(bits, 0), static_cast<size_t>(parameters.primes)),
        plan_(base_, parameters),
        siever_(plan_, job) {}

  double spent() const { return spent_; }

  void run_slice() {
    const std::atomic<bool> enough = false;
    const Integer n = bits_ <= kWholeRunsUpTo ? semiprime(bits_, slices_) : 0;
    const double start = job_.seconds();
    if (n != 0) {
      siqs(n, job_, parameters_);
    } else {
      const qs::Harvest harvest = siever_(slices_, Interrupt(job_, enough));
      for (const qs::Relation& relation : harvest.relations) sample_.push_back(relation.large);
      polynomials_ += harvest.polynomials;
    }
    spent_ += job_.seconds() - start;
    ++slices_;
  }

  // Prints the table row, and returns its time for a whole run.
  double finish() const {
    const Parameters& p = parameters_;
    double seconds = spent_ / static_cast<double>(slices_);
    std::string note;
    if (bits_ > kWholeRunsUpTo) {
      const auto found = static_cast<double>(sample_.size());
      const double needed =
          sample_.empty() ? HUGE_VAL : relations_needed(sample_, p.primes, plan_.bounds().most_primes() == 3);
      const double afterwards =
          1.5e-9 * p.primes * p.primes + 3e-7 * needed;  // the matrix, and storing relations
      seconds = needed * spent_ / found + afterwards;
      note = fmt::format("  // {:.1f} us and {:.3f} relations a polynomial; {:.0f} needed",
                         1e6 * spent_ / polynomials_, found / polynomials_, needed);
    }
    fmt::print("{{{}, {{{:.0f}, {:.2f}, {:.0f}, {:.1f}, {:.1f}, {:.1f}, {:.1f}}}, {:.4g}}},{}\n", bits_,
               p.primes, p.interval, p.unsieved, p.slack_bits, p.large_bits, p.cofactor_bits, p.a_prime_bits,
               seconds, note);
    return seconds;
  }

 private:
  size_t bits_;
  Parameters parameters_;
  const Job& job_;
  qs::FactorBase base_;
  qs::Plan plan_;
  qs::Siever siever_;
  std::vector<LargePrimes> sample_;
  double spent_ = 0, polynomials_ = 0;
  u64 slices_ = 0;
};

std::vector<double> race(size_t bits, const std::vector<Parameters>& rivals, double seconds, const Job& job) {
  std::deque<Trial> trials;
  for (const Parameters& parameters : rivals) trials.emplace_back(bits, parameters, job);
  const auto laggard = [&] { return std::ranges::min_element(trials, {}, &Trial::spent); };
  while (laggard()->spent() < seconds) {
    if (bits > kWholeRunsUpTo) {
      laggard()->run_slice();
    } else {
      for (Trial& trial : trials) trial.run_slice();  // all on the same numbers
    }
  }
  std::vector<double> times;
  times.reserve(trials.size());
  for (const Trial& trial : trials) times.push_back(trial.finish());
  return times;
}

// Moves each of `knobs` to the lowest point of the parabola through three times.
Parameters improve(size_t bits, Parameters best, const std::vector<Knob>& knobs, double seconds,
                   const Job& job) {
  std::vector<Parameters> rivals = {best};
  for (const Knob& knob : knobs) rivals.insert(rivals.end(), {knob.moved(best, -1), knob.moved(best, 1)});
  const std::vector<double> times = race(bits, rivals, seconds, job);
  for (size_t k = 0; k < knobs.size(); ++k) {
    const double below = times[2 * k + 1], above = times[2 * k + 2];
    // A floor under the curvature keeps noise from moving a parameter that hardly matters.
    const double curvature = std::max(above + below - 2 * times[0], 0.03 * times[0]);
    best = knobs[k].moved(best, std::clamp((below - above) / 2 / curvature, -1.0, 1.0));
  }
  return best;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::invalid_argument("usage: tune_siqs BITS [NAME=VALUE ...] [/ NAME=VALUE ...] ...");
  const size_t bits = std::stoul(argv[1]);
  std::map<std::string, std::string> options = {
      {"rounds", "2"}, {"seconds", "1"}, {"only", ""}, {"isa", "auto"}};
  std::vector<Parameters> rivals = {qs::parameters_for(bits)};
  for (const std::string argument : std::span(argv + 2, argv + argc)) {
    const std::string name = argument.substr(0, argument.find('=')),
                      value = argument.substr(argument.find('=') + 1);
    const auto* const knob = std::ranges::find(kKnobs, name, &Knob::name);
    if (argument == "/") {
      rivals.push_back(rivals.back());
    } else if (knob != std::end(kKnobs)) {
      rivals.back().*knob->field = std::stod(value);
    } else if (options.contains(name)) {
      options[name] = value;
    } else {
      throw std::invalid_argument("unknown option " + name);
    }
  }
  Context context{.threads = 1};
  for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512})
    context.isa = options["isa"] == to_string(isa) ? isa : context.isa;
  std::vector<Knob> knobs;
  std::ranges::copy_if(kKnobs, std::back_inserter(knobs), [&](const Knob& knob) {
    return options["only"].empty() || options["only"].find(knob.name) != std::string::npos;
  });

  const Job job(context);
  const double seconds = std::stod(options["seconds"]);
  for (int round = std::stoi(options["rounds"]); round > 0 && rivals.size() == 1; --round) {
    rivals[0] = improve(bits, rivals[0], knobs, seconds, job);
    fmt::print("\n");
  }
  race(bits, rivals, seconds, job);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
