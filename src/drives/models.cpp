#include "drives/models.hpp"

#include <array>

#include "drives/festo_cmmp/model.hpp"

namespace drivetwin {

std::span<const Model* const> models() {
  static constexpr std::array kModels{&festo::kCmmp};
  return kModels;
}

}  // namespace drivetwin
