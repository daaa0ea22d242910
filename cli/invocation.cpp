// The values of options.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "command.hpp"
#include "core/parallel.hpp"
#include "formats/expression.hpp"
#include "process.hpp"
#include "supervise.hpp"

namespace crible::cli {
namespace {

[[noreturn]] void refuse(std::string_view option, std::string_view value, std::string_view cause) {
  throw InvalidInput(fmt::format("{} '{}': {}", option, printable(value, 40), cause));
}

Integer evaluate(const std::string& option, const std::string& text, Grouping grouping,
                 const Context& context) {
  try {
    const Expression expression(text, grouping);
    auto result = expression.evaluate_if_quick(Job(context));
    if (!result) {
      result = supervise<std::optional<ExpressionValue>>(
          context,
          [expression](const Context& own, auto& /*best*/) { return expression.evaluate(Job(own)); });
    }
    if (result) return std::move(result->value);
  } catch (const TextError& error) {
    refuse(option, text, error.what());
  }
  complain(fmt::format("{} '{}': gave up before its value was known", option, printable(text, 40)));
  leave(Exit::gave_up);
}

size_t index_of(std::string_view option, std::string_view value, const std::vector<std::string_view>& names) {
  const auto found = std::find(names.begin(), names.end(), value);
  if (found == names.end()) refuse(option, value, fmt::format("choose one of {}", fmt::join(names, ", ")));
  return found - names.begin();
}

std::chrono::duration<double> parse_time(const std::string& text) {
  double count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  const std::map<std::string, double> units = {{"", 1},   {"ms", 1e-3}, {"s", 1},
                                               {"m", 60}, {"h", 3600},  {"d", 86400}};
  const auto unit = units.find(end + (*end == ' '));
  if (error != std::errc() || unit == units.end() || !std::isfinite(count) || count <= 0) {
    refuse("--timeout", text, "expected a positive time such as 90s, 5m or 2h");
  }
  return std::chrono::duration<double>(count * unit->second);
}

Isa isa_of(const Invocation& invocation) {
  const char* variable = std::getenv("CRIBLE_ISA");
  const auto option = invocation.text("--isa");
  if (!option && (variable == nullptr || *variable == '\0')) return Isa::automatic;
  const std::string source = option ? "--isa" : "CRIBLE_ISA", name = option ? *option : variable;
  constexpr Isa kIsas[] = {Isa::automatic, Isa::avx512, Isa::avx2, Isa::portable};
  std::vector<std::string_view> names;
  for (const Isa isa : kIsas) names.push_back(to_string(isa));
  const Isa isa = kIsas[index_of(source, name, names)];
  if (!is_supported(isa)) refuse(source, name, "this CPU does not support it");
  return isa;
}

}  // namespace

std::optional<std::string> Invocation::text(const std::string& option) const {
  return has(option) ? std::optional(options.at(option).back()) : std::nullopt;
}

std::optional<Integer> Invocation::integer(const std::string& option) const {
  if (!has(option)) return std::nullopt;
  return evaluate(option, options.at(option).back(), Grouping::any, context);
}

std::optional<u64> Invocation::word(const std::string& option) const {
  const auto value = integer(option);
  if (!value) return std::nullopt;
  if (!value->fits_u64())
    refuse(option, options.at(option).back(), *value < 0 ? "it is negative" : "it is too large");
  return value->to_u64();
}

std::vector<Integer> Invocation::integers(const std::string& option) const {
  std::vector<Integer> result;
  if (!has(option)) return result;
  for (const std::string& list : options.at(option)) {
    int depth = 0;
    for (size_t start = 0, i = 0; i <= list.size(); ++i) {
      depth += (list[i] == '(') - (list[i] == ')');
      if (i < list.size() && (list[i] != ',' || depth > 0)) continue;
      result.push_back(evaluate(option, list.substr(start, i - start), Grouping::none, context));
      start = i + 1;
    }
  }
  return result;
}

std::optional<size_t> Invocation::choice(const std::string& option,
                                         const std::vector<std::string_view>& names) const {
  return has(option) ? std::optional(index_of(option, options.at(option).back(), names)) : std::nullopt;
}

Context context_of(const Invocation& invocation) {
  Context context{.seed = invocation.word("--seed"), .isa = isa_of(invocation), .stop = interrupt_token()};
  if (const auto time = invocation.text("--timeout")) context.timeout = parse_time(*time);
  if (const auto threads = invocation.word("--threads")) {
    if (*threads < 1 || *threads > kMaxThreads) {
      refuse("--threads", std::to_string(*threads), fmt::format("it must be from 1 to {}", kMaxThreads));
    }
    context.threads = static_cast<unsigned>(*threads);
  }
  context.on_progress = progress_listener(invocation.has("--quiet"), invocation.has("--verbose"));
  return context;
}

}  // namespace crible::cli
