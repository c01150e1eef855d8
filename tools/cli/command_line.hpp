// Flags, error messages and exit codes.
#pragma once

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/variables_map.hpp>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace becc::cli {

enum ExitCode { kAnswered = 0, kBadInput = 1, kBadUsage = 2, kUnsupported = 3 };

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One program's flags, and the way its errors become messages and exit codes.
class CommandLine {
 public:
  CommandLine(std::string program, std::string usage);

  void add_switch(const char* name, const char* help);
  void add_option(const char* name, const char* placeholder, const char* help);
  void add_repeatable(const char* name, const char* placeholder, const char* help);

  /// Parses the arguments, answers --help and --version, and otherwise runs `body`.
  int run(int argc, const char* const* argv, const std::function<ExitCode()>& body);

  [[nodiscard]] bool has(const char* name) const { return values_.count(name) > 0; }
  [[nodiscard]] std::optional<std::string> text(const char* name) const;
  [[nodiscard]] std::vector<std::string> texts(const char* name) const;
  [[nodiscard]] std::optional<uint64_t> integer(const char* name, uint64_t least = 0,
                                                uint64_t most = UINT64_MAX) const;
  [[nodiscard]] std::optional<double> seconds(const char* name) const;
  [[nodiscard]] std::optional<uint64_t> bytes(const char* name) const;
  /// The position of the option's value among `choices`, as an enumerator; the first if it is absent.
  template <class Enum>
  [[nodiscard]] Enum choice(const char* name, const std::vector<std::string>& choices) const {
    return static_cast<Enum>(position_among(name, choices));
  }
  void at_most_one_of(const std::vector<const char*>& names) const;
  /// The arguments that are not flags.
  [[nodiscard]] std::vector<std::string> files(size_t least, size_t most) const;

  /// Whether files stand both before the flag and right after its value, as when a pattern matched several.
  [[nodiscard]] bool has_files_around(const char* name) const { return flags_between_files_.contains(name); }

  /// What to print for input that is not supported, in place of the protocol's status.
  void set_refusal(std::string text) { refusal_ = std::move(text); }
  /// Names the file that errors from now on are about.
  void blame(const std::string& file) { blamed_ = file == "-" ? "<stdin>" : file; }
  void report(const std::string& message, uint32_t line = 0, const std::string& file = "") const;

 private:
  void parse(int argc, const char* const* argv);
  ExitCode answer(int argc, const char* const* argv, const std::function<ExitCode()>& body);
  [[nodiscard]] size_t position_among(const char* name, const std::vector<std::string>& choices) const;

  std::string program_;
  std::string usage_;
  std::string blamed_;
  std::string refusal_ = "s UNSUPPORTED\n";
  boost::program_options::options_description options_;
  boost::program_options::variables_map values_;
  std::vector<std::string> files_;
  std::set<std::string> flags_between_files_;
};

}  // namespace becc::cli
