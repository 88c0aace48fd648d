#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace drivetwin::host {

/// A command that runs beside the rig, on the same terminal.
class Child {
 public:
  /// `variables` are added to its environment. A command that cannot start has ended with the status 126 or 127.
  Child(std::vector<std::string> command, const std::map<std::string, std::string>& variables);

  void signal(int number) const;
  /// Its exit status as a shell would give it, once it has ended.
  std::optional<int> poll();

 private:
  pid_t pid_ = 0;
  std::optional<int> status_;
};

}  // namespace drivetwin::host
