#pragma once

#include "core/bytes.hpp"
#include "core/dictionary.hpp"

/// A parameter as the string of bytes that an SDO carries.
namespace drivetwin::cia301 {

/// Whether `size` bytes may be downloaded. Access is judged ahead of length.
Verdict check_download(const Parameter& row, std::size_t size);
Verdict download(Dictionary& dictionary, const Parameter& row, Bytes data);

/// Appends the value to `out`.
Verdict upload(const Dictionary& dictionary, const Parameter& row, ByteWriter& out);

}  // namespace drivetwin::cia301
