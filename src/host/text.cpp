#include "host/text.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <fstream>

#include <iconv.h>

#include "host/error.hpp"

namespace drivetwin::host {
namespace {

/// Converts to UTF-8, skipping `unit` bytes for each one that is not valid.
std::string to_utf8(std::string input, const char* encoding, std::size_t unit) {
  iconv_t converter = ::iconv_open("UTF-8", encoding);
  if (converter == reinterpret_cast<iconv_t>(-1)) throw Error("this system cannot convert {}", encoding);  // NOLINT
  std::string output(input.size() * kUndecodable.size(), '\0');
  char* in = input.data();
  char* out = output.data();
  std::size_t in_left = input.size();
  std::size_t out_left = output.size();
  while (::iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG) {
    const std::size_t skipped = std::min(unit, in_left);
    in += skipped;
    in_left -= skipped;
    out = std::ranges::copy(kUndecodable, out).out;
    out_left -= kUndecodable.size();
  }
  ::iconv_close(converter);
  output.resize(output.size() - out_left);
  return output;
}

}  // namespace

std::optional<std::string> read_file(const std::filesystem::path& path, std::size_t max_bytes) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    throw Error("cannot read {}: {}", printable(path.string()), error ? error.message() : "it is not a file");
  }
  std::ifstream file(path, std::ios::binary);
  std::string bytes(std::min<std::uintmax_t>(std::filesystem::file_size(path, error), max_bytes) + 1, '\0');
  if (!file || file.read(bytes.data(), static_cast<std::streamsize>(bytes.size())).bad()) {
    throw Error("cannot read {}: {}", printable(path.string()), describe_errno());
  }
  bytes.resize(static_cast<std::size_t>(file.gcount()));
  if (bytes.size() > max_bytes) return std::nullopt;
  return bytes;
}

std::string decode_text(std::string_view bytes) {
  // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII in all our formats.
  const bool little = bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[0] != 0 && bytes[1] == 0);
  const bool big = bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == 0 && bytes[1] != 0);
  const std::string text = little || big ? to_utf8(std::string(bytes), little ? "UTF-16LE" : "UTF-16BE", 2)
                                         : to_utf8(std::string(bytes), "UTF-8", 1);

  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  std::string_view rest = text;
  while (rest.starts_with(kMark)) rest.remove_prefix(kMark.size());
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The end-of-file mark of DOS.
  std::string lines;
  char previous = 0;
  for (const char c : rest) {
    if (c != '\n' || previous != '\r') lines += c == '\r' ? '\n' : c;
    previous = c;
  }
  return lines;
}

std::string printable(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  std::string result;
  for (const char c : to_utf8(std::string(text.substr(0, kLongest)), "UTF-8", 1)) {
    const auto byte = static_cast<unsigned char>(c);
    result += std::iscntrl(byte) != 0 ? fmt::format("\\x{:02X}", byte) : std::string(1, c);
  }
  return text.size() > kLongest ? result + "..." : result;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (auto start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const auto end = text.find_first_of(separators, start);
    parts.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return parts;
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  return error == std::errc{} && end == text.end() ? std::optional(value) : std::nullopt;
}

std::string file_name_of(std::string_view text) {
  std::string name;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    name += std::isalnum(byte) != 0 || c == '-' || c == '_' ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return name;
}

}  // namespace drivetwin::host
