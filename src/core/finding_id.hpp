#pragma once

#include <cstdint>
#include <string_view>

#include "compat/released_findings.hpp"

namespace drivetwin {

/// The number that stands for a finding's id, so that a firmware carries no text. Each part defines its findings in its
/// own `findings.hpp`. The names here serve programs that were written against version 0.1.
enum class FindingId : std::uint16_t {
  kNone,
#define DRIVETWIN_NAME(name, id) name,
  DRIVETWIN_RELEASED_FINDINGS(DRIVETWIN_NAME)
#undef DRIVETWIN_NAME
      kEnd,  ///< Of those names. Later findings have higher numbers.
};

namespace finding {

/// FNV-1a.
constexpr std::uint32_t hash_of(std::string_view id) {
  std::uint32_t hash = 0x811C'9DC5;
  const char* const end = id.data() + id.size();
  for (const char* letter = id.data(); letter != end; ++letter)
    hash = (hash ^ static_cast<std::uint8_t>(*letter)) * 0x0100'0193;
  return hash;
}

#define DRIVETWIN_HASH(name, id) hash_of(id),
inline constexpr std::uint32_t kReleasedHashes[]{DRIVETWIN_RELEASED_FINDINGS(DRIVETWIN_HASH)};
#undef DRIVETWIN_HASH

/// A released finding keeps its number. Any other gets one from its id, so that no part has to know of another's.
consteval FindingId number_of(std::string_view id) {
  const std::uint32_t hash = hash_of(id);
  std::uint32_t number = 1;
  for (const std::uint32_t released : kReleasedHashes) {
    if (released == hash) return static_cast<FindingId>(number);
    ++number;
  }
  return static_cast<FindingId>(number + 1 + hash % (0xFFFF - number));
}

}  // namespace finding
}  // namespace drivetwin
