// One method alone, with the bounds that the user gave or with growing ones.
#pragma once

#include <array>

#include "core/job.hpp"
#include "crible/factor.hpp"
#include "factor/piece.hpp"

namespace crible {

/// In the order of FactorMethod.
inline constexpr std::array<std::string_view, 10> kFactorMethodNames = {
    "auto", "trial", "fermat", "lehman", "squfof", "rho", "pm1", "pp1", "ecm", "siqs"};

/// The largest B1 or B2.
constexpr u64 kMaxBound = 1'000'000'000'000'000'000;

/// InvalidInput for an option that is out of range or that the method does not take.
void validate(const FactorOptions& options);

/// Whether the method gains from knowing the form of the factors, and was not told it.
bool uses_form(const FactorOptions& options);

/// For an odd composite that is no perfect power, and any method but automatic and trial.
Split split_by_method(Piece& piece, const FactorOptions& options, const Job& job);

}  // namespace crible
