#pragma once

#include <string>
#include <string_view>

#include "app/session.hpp"

namespace drivetwin::app {

struct ApiRequest {
  std::string method;
  std::string path;
  std::string body;
};

struct ApiResponse {
  int status = 200;
  std::string json;

  static ApiResponse error(int status, std::string_view message);
};

/// Answers a request. Call it from a thread other than the loop's: it hands its work to the loop and waits.
ApiResponse serve_api(host::EventLoop& loop, Session& session, const ApiRequest& request);

}  // namespace drivetwin::app
