#include "core/job.hpp"

#include <algorithm>
#include <string>

#include "core/parallel.hpp"
#include "core/random.hpp"
#include "crible/error.hpp"

namespace crible {
namespace {

constexpr u64 kDefaultSeed = 0x637269626c65;

Isa resolve(Isa isa) {
  if (!is_supported(isa)) throw InvalidInput("this CPU does not support " + std::string(to_string(isa)));
  return isa == Isa::automatic ? best_isa() : isa;
}

}  // namespace

Job::Job(const Context& context)
    : context_(&context),
      start_(Clock::now()),
      threads_(context.threads == 0 ? available_cores() : std::min(context.threads, kMaxThreads)),
      seed_(context.seed.value_or(kDefaultSeed)),
      isa_(resolve(context.isa)),
      reports_(static_cast<bool>(context.on_progress)) {}

Job Job::nested() const {
  Job copy = *this;
  copy.threads_ = 1;
  copy.reports_ = false;
  return copy;
}

Job Job::reseeded(u64 stream) const {
  Job copy = *this;
  copy.seed_ = Random(seed_, stream).next();
  return copy;
}

}  // namespace crible
