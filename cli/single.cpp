#include "single.hpp"

#include <fmt/core.h>

#include "formats/gzip.hpp"
#include "formats/scanner.hpp"
#include "prime/perfect_power.hpp"
#include "process.hpp"
#include "supervise.hpp"

namespace crible::cli {
namespace {

// Puts the option before the message of any bad input that `body` throws.
template <class Body>
auto blaming(const Invocation& in, const std::string& option, Body body) {
  try {
    return body();
  } catch (const InvalidInput& error) {
    throw InvalidInput(
        fmt::format("{} '{}': {}", option, printable(in.text(option).value_or(""), 40), error.what()));
  }
}

}  // namespace

Context Work::context() const {
  Context rest = in.context;
  if (rest.timeout) *rest.timeout -= std::chrono::duration<double>(clock_.seconds());
  return rest;
}

ExactField Work::field() const {
  const bool by_size = in.has("--field");
  if (by_size && in.has("--mod")) throw InvalidInput("give --mod or --field, not both");
  const std::string option = by_size ? "--field" : "--mod";
  const std::optional<Integer> size = in.integer(option);
  if (!size && in.has("--modulus")) throw InvalidInput("--modulus needs --field P^K");
  if (!size) return ExactField::rationals();

  const Power power = by_size && *size > 1 ? as_power(*size, clock_) : Power{*size};
  if (clock_.stopped()) throw GaveUp{};
  ExactField base = blaming(in, option, [&] { return ExactField::prime(power.base); });
  if (in.has("--modulus")) {
    const Polynomial modulus = polynomial("--modulus", base);
    return blaming(in, "--modulus", [&] {
      if (by_size && modulus.coefficients.size() != power.exponent + 1)
        throw InvalidInput(fmt::format("its degree must be {}, the degree of the field", power.exponent));
      return value(ExactField::extension(power.base, modulus, context()));
    });
  }
  if (power.exponent == 1) return base;
  ExactField chosen = blaming(
      in, option, [&] { return value(ExactField::extension(power.base, power.exponent, context())); });
  complain(fmt::format("the field's modulus is {}", chosen.modulus().to_string()));
  return chosen;
}

Polynomial Work::polynomial(const std::string& option, const ExactField& field) const {
  return blaming(in, option, [&] {
    std::string text = in.text(option).value_or("");
    if (text.starts_with('@')) {
      InputFile file(text.substr(1));
      TextReader reader(
          gunzipped([&](char* buffer, size_t capacity) { return file.read(buffer, capacity); }));
      for (text.clear(); reader.read(text);) {
      }
    }
    return value(parse_polynomial(text, field, context()));
  });
}

void Work::with_file(const std::string& path,
                     const std::function<void(const TextReader::Source&, const TitleListener&)>& body) const {
  InputFile file(path);
  size_t bytes = 0;
  const auto source = [&](char* buffer, size_t capacity) {
    if (clock_.stopped()) throw GaveUp{};
    if (clock_.wants_progress()) clock_.report({"reading", fmt::format("{} MB", bytes / 1'000'000)});
    const size_t count = file.read(buffer, capacity);
    bytes += count;
    return count;
  };
  try {
    body(source,
         [&](u64 line) { complain(fmt::format("{}, line {}: skipped as a title", file.name(), line)); });
  } catch (const InvalidInput& error) {
    throw InvalidInput(fmt::format("{}, {}", file.name(), error.what()));
  }
}

std::string Work::json_line(const std::string& input, const ExactField& field,
                            const std::string& members) const {
  const Polynomial modulus = field.modulus();
  return fmt::format(
      "{{\"input\":{},\"characteristic\":\"{}\",{}{},\"seconds\":{:.6f}}}\n", json_string(input),
      field.characteristic().to_string(),
      modulus.coefficients.empty() ? "" : fmt::format(R"("modulus":"{}",)", modulus.to_string()), members,
      clock_.seconds());
}

std::vector<Option> with_field_options(std::vector<Option> options) {
  options.push_back({"--mod", "P", "Work modulo this prime (default: over the rationals)"});
  options.push_back({"--field", "P^K", "Work in this finite field; its elements are polynomials in t"});
  options.push_back({"--modulus", "F", "The field's defining polynomial, such as 't^2+1'"});
  return options;
}

Exit answer_once(const Invocation& invocation, const std::string& input, Answer (*body)(const Work&)) {
  const auto attempt = [invocation, body](const Context& /*context*/,
                                          auto& /*best*/) -> std::optional<Answer> {
    try {
      return body(Work(invocation));
    } catch (const InvalidInput& error) {
      return Answer{Exit::bad_input, "", error.what()};
    } catch (const GaveUp&) {
      return std::nullopt;
    }
  };
  const Answer answer = supervise<std::optional<Answer>>(invocation.context, attempt)
                            .value_or(Answer{Exit::gave_up, "", "gave up before the answer was known"});
  print(answer.output);
  if (answer.output.empty() && invocation.has("--json"))
    print(fmt::format("{{\"input\":{},\"error\":{}}}\n", json_string(input), json_string(answer.message)));
  if (!answer.message.empty()) complain(answer.message);
  return answer.exit;
}

}  // namespace crible::cli
