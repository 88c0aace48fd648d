#pragma once

#include <vector>

#include "core/memory.hpp"

namespace drivetwin::sim {

/// A drive's memory without a state folder: it survives a power cycle, but not the process.
class VolatileMemory final : public NonVolatileMemory {
 public:
  explicit VolatileMemory(std::size_t capacity) { values_.reserve(capacity); }

  std::span<const Assignment> contents() const override { return values_; }
  void write(std::span<const Assignment> values) override { values_.assign(values.begin(), values.end()); }
  State state() const override { return State::kReady; }

 private:
  std::vector<Assignment> values_;
};

}  // namespace drivetwin::sim
