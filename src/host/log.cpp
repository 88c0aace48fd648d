#include "host/log.hpp"

#include <chrono>
#include <memory>
#include <thread>

#include <spdlog/async.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace drivetwin::host {
namespace {

constexpr std::size_t kQueuedLines = 512;

struct Log {
  std::shared_ptr<spdlog::details::thread_pool> writer =
      std::make_shared<spdlog::details::thread_pool>(kQueuedLines, 1);
  std::shared_ptr<spdlog::async_logger> logger = std::make_shared<spdlog::async_logger>(
      "", std::make_shared<spdlog::sinks::stderr_sink_st>(), writer, spdlog::async_overflow_policy::overrun_oldest);

  Log() { logger->set_pattern("%v"); }
};

Log& the_log() {
  static Log instance;
  return instance;
}

}  // namespace

void log(std::string_view line) { the_log().logger->log(spdlog::level::info, line); }

void flush_log() {
  // The writer has finished with a line when it has taken what was queued behind it.
  the_log().logger->flush();
  for (int waited_ms = 0; waited_ms < 1000 && the_log().writer->queue_size() > 0; ++waited_ms) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace drivetwin::host
