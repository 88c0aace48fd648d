#pragma once

#include <optional>
#include <vector>

#include "core/dictionary.hpp"
#include "core/inquiry.hpp"

namespace drivetwin::sim {

/// Notices two writers of one value: process data that undoes what a request wrote, or what other process data did.
class WriterWatch final : public ParameterHooks {
 public:
  /// `now` is the drive's time, and stays valid.
  WriterWatch(FindingSink& findings, const Time& now) : findings_(findings), now_(now) {}

  /// From now on, it sees the writes to this dictionary.
  void watch(Dictionary& dictionary);

  /// Whether a value that had been standing has changed, which is how a command looks.
  bool has_news() const { return has_news_; }
  void forget_news() { has_news_ = false; }
  /// Whether process data has written the parameter of late.
  bool is_cyclic(Address address) const;
  /// The last write that was undone, until process data brings its value after all.
  std::optional<Obstacle> conflict() const;

  void on_written(const Parameter& row, std::int64_t held, std::int64_t previous) override;
  void on_repeated(const Parameter& row, std::int64_t held) override { on_written(row, held, held); }

 private:
  /// A parameter that process data writes.
  struct Mapped {
    Address address = 0;
    std::uint16_t channel = 0;
    std::int64_t value = 0;
    Time written{};
    std::optional<std::int64_t> requested{};  ///< What a request has written since.
    bool stood = true;
    int clashes = 0;
    Time clashed{};
  };

  void on_cyclic(Mapped& mapped, std::int64_t held);
  void on_clash(Mapped& mapped, std::int64_t held);

  /// More than any process image of the built-in drives has. Further parameters are not watched.
  static constexpr std::size_t kMostMapped = 64;

  FindingSink& findings_;
  const Time& now_;
  Dictionary* dictionary_ = nullptr;
  std::vector<Mapped> mapped_;
  /// For each row: 0, `kRequested`, or its place in `mapped_` counted from 1.
  std::vector<std::uint8_t> places_;
  Finding conflict_;
  Time conflict_time_{};
  bool has_news_ = false;
};

}  // namespace drivetwin::sim
