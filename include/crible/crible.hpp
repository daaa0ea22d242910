// The whole public API.
#pragma once

#include <fmt/format.h>  // completes the formatter of Integer

#include "crible/context.hpp"
#include "crible/error.hpp"
#include "crible/factor.hpp"
#include "crible/field.hpp"
#include "crible/integer.hpp"
#include "crible/matrix.hpp"
#include "crible/outcome.hpp"
#include "crible/parse.hpp"
#include "crible/rational.hpp"
#include "crible/recurrence.hpp"
