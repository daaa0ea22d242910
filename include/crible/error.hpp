// Invalid input throws. "No solution" and "gave up" are values, never exceptions.
#pragma once

#include <stdexcept>

namespace crible {

/// The base of everything that the library throws, apart from std::bad_alloc.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument is malformed, outside a function's domain, or past a documented limit.
class InvalidInput : public Error {
 public:
  using Error::Error;
};

/// An answer failed its final check, through a bug or faulty hardware. It is withheld.
class CheckFailed : public Error {
 public:
  using Error::Error;
};

}  // namespace crible
