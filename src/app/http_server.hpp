#pragma once

#include <functional>

#include "app/api.hpp"
#include "app/http_guard.hpp"
#include "host/endpoint.hpp"

namespace drivetwin::app {

inline constexpr std::size_t kMaxRequestBytes = std::size_t{64} << 10;

/// Serves from threads of its own until the process ends. Sets the port if it is 0, and throws if it cannot listen.
void start_http_server(host::Endpoint& endpoint, const HttpGuard& guard,
                       const std::function<ApiResponse(const ApiRequest&)>& serve);

}  // namespace drivetwin::app
