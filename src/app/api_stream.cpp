#include "app/api_stream.hpp"

#include <atomic>
#include <thread>

#include <fmt/format.h>

#include "app/api_json.hpp"

namespace drivetwin::app {
namespace {

constexpr int kMostStreams = 8;
constexpr std::chrono::milliseconds kStreamPeriod{100};

std::atomic<int> open_streams = 0;

class Stream final : public Interface {
 public:
  Stream(host::EventLoop& loop, Session& session, sim::Twin* twin, std::size_t axis)
      : loop_(loop), session_(session), twin_(twin), axis_(axis) {
    if (++open_streams > kMostStreams) {
      --open_streams;
      throw StatusError(429, fmt::format("{} streams are open: close one", kMostStreams));
    }
    if (twin != nullptr && twin->model().axes > 0)
      on_rig(loop, session, [&] { probe_ = std::make_shared<Probe>(*twin, axis); });
  }

  ~Stream() override {
    // Only the rig's thread may take the probe off.
    loop_.post([probe = std::move(probe_)] {});
    --open_streams;
  }

  std::string next() {
    if (std::exchange(started_, true)) std::this_thread::sleep_for(kStreamPeriod);
    Snapshot now;
    on_rig(loop_, session_, [&] { take(now); });
    Json event{{"time_s", to_seconds(now.time)}, {"drives", Json::array()}, {"findings", Json::array()}};
    for (const DriveSnapshot& drive : now.drives) {
      event["drives"].push_back(json_of(drive));
      if (drive.twin == twin_) event["words"] = words_of(twin_->model(), drive.axes[axis_].status);
    }
    for (const FindingLog::Entry& entry : now.findings) event["findings"].push_back(json_of(entry));
    if (!now.counts.empty()) {
      event["counts"] = now.counts;
      event["severities"] = now.severities;
    }
    if (now.why) event["why"] = json_of(*now.why);
    if (twin_ != nullptr) {
      event["inputs"] = json_of(inputs_, now.plant);
      event["mechanics"] = json_of(mechanics_, now.plant);
      event["link"] = json_of(now.link);
      event["signals"] = kSignalNames;
      event["samples"] = now.samples;
    }
    return fmt::format("data: {}\n", dump(event));
  }

 private:
  struct Snapshot {
    Time time{};
    std::vector<DriveSnapshot> drives;
    std::vector<FindingLog::Entry> findings;
    std::vector<std::uint64_t> counts;
    std::vector<std::string_view> severities;
    std::optional<WhySnapshot> why;
    sim::PlantConfig plant;
    LinkFaults link;
    std::deque<Sample> samples;
  };

  void take(Snapshot& now) {
    constexpr std::size_t kMostNewFindings = 200;
    now.time = session_.rig().now();
    now.drives.reserve(session_.rig().twins().size());
    for (const auto& twin : session_.rig().twins()) now.drives.emplace_back(*twin);
    const std::vector<FindingLog::Entry>& entries = session_.findings().entries();
    while (findings_sent_ < entries.size() && now.findings.size() < kMostNewFindings)
      now.findings.push_back(entries[findings_sent_++]);
    if (std::exchange(revision_, session_.findings().revision()) != revision_) {
      for (const FindingLog::Entry& entry : std::span(entries).first(findings_sent_)) {
        now.counts.push_back(entry.count);
        now.severities.push_back(name_of(entry.severity));
      }
    }
    if (twin_ == nullptr) return;
    now.plant = twin_->plant(axis_).config();
    now.link = LinkFaults::of(*twin_);
    now.why.emplace(*twin_, axis_, session_.findings());
    if (probe_) now.samples = probe_->take();
  }

  host::EventLoop& loop_;
  Session& session_;
  sim::Twin* twin_;
  std::size_t axis_;
  std::vector<Property> inputs_ =
      twin_ != nullptr ? properties(PropertyGroup::kInputs, twin_->model()) : std::vector<Property>{};
  std::vector<Property> mechanics_ =
      twin_ != nullptr ? properties(PropertyGroup::kMechanics, twin_->model()) : std::vector<Property>{};
  std::shared_ptr<Probe> probe_;
  std::size_t findings_sent_ = 0;
  std::uint64_t revision_ = 0;
  bool started_ = false;
};

}  // namespace

std::function<std::string()> open_stream(host::EventLoop& loop, Session& session, sim::Twin* twin, std::size_t axis) {
  return [stream = std::make_shared<Stream>(loop, session, twin, axis)] { return stream->next(); };
}

}  // namespace drivetwin::app
