// Reading through gzip, which is recognised by its first two bytes.
#pragma once

#include "formats/text_reader.hpp"

namespace crible {

/// The bytes of `source`, inflated if they are gzipped. Data that is damaged or cut short is InvalidInput.
TextReader::Source gunzipped(TextReader::Source source);

}  // namespace crible
