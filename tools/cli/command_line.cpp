#include "tools/cli/command_line.hpp"

#include <algorithm>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <csignal>
#include <iostream>

#include "becc/becc.hpp"
#include "frontend/text/error.hpp"
#include "tools/cli/last_words.hpp"

namespace becc::cli {
namespace {

namespace po = boost::program_options;

constexpr unsigned kHelpWidth = 100;

template <class Number>
std::optional<Number> parse_number(const std::string& text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace

CommandLine::CommandLine(std::string program, std::string usage)
    : program_(std::move(program)),
      usage_(std::move(usage)),
      blamed_(program_),
      options_("Options", kHelpWidth) {}

void CommandLine::add_switch(const char* name, const char* help) { options_.add_options()(name, help); }

void CommandLine::add_option(const char* name, const char* placeholder, const char* help) {
  options_.add_options()(name, po::value<std::string>()->value_name(placeholder), help);
}

void CommandLine::add_repeatable(const char* name, const char* placeholder, const char* help) {
  options_.add_options()(name, po::value<std::vector<std::string>>()->value_name(placeholder), help);
}

void CommandLine::parse(int argc, const char* const* argv) {
  add_switch("help,h", "print this help");
  add_switch("version", "print the version");
  // No abbreviations: a later flag could make one ambiguous, and break a script.
  constexpr int kStyle = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  try {
    const po::parsed_options parsed =
        po::command_line_parser(argc, argv).options(options_).style(kStyle).run();
    files_ = po::collect_unrecognized(parsed.options, po::include_positional);
    for (size_t index = 1; index < parsed.options.size(); ++index) {
      if (parsed.options[index].position_key > 0)
        flags_between_files_.insert(parsed.options[index - 1].string_key);
    }
    po::store(parsed, values_);
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

ExitCode CommandLine::answer(int argc, const char* const* argv, const std::function<ExitCode()>& body) {
  parse(argc, argv);
  ExitCode code = kAnswered;
  if (has("help")) {
    std::cout << "Usage: " << usage_ << "\n\n" << options_;
  } else if (has("version")) {
    std::cout << program_ << " " << BECC_VERSION << "\n";
  } else {
    code = body();
  }
  if (!std::cout.flush()) {
    blame("<stdout>");
    malformed("cannot write");
  }
  return code;
}

int CommandLine::run(int argc, const char* const* argv, const std::function<ExitCode()>& body) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then a write error like any other
  try {
    return answer(argc, argv, body);
  } catch (const UsageError& error) {
    std::cerr << program_ << ": " << error.what() << "\nTry '" << program_ << " --help'.\n";
    return kBadUsage;
  } catch (const InputError& error) {
    const bool is_unsupported = error.kind() == InputError::Kind::kUnsupported;
    if (is_unsupported)
      (has("csv") ? std::cerr : std::cout)
          << (has("json") ? "{\"status\": \"UNSUPPORTED\"}\n" : refusal_) << std::flush;
    report(error.what(), error.line(), error.file());
    if (is_unsupported) return kUnsupported;
  } catch (const Error& error) {
    report(error.what());
    if (error.kind() == Error::Kind::kUsage) return kBadUsage;
  } catch (const std::bad_alloc&) {
    // All that the run held is free by now.
    report("out of memory");
    if (std::cout.flush() && print_last_words()) return kAnswered;
  } catch (const std::exception& error) {
    report(error.what());
  }
  return kBadInput;
}

void CommandLine::report(const std::string& message, uint32_t line, const std::string& file) const {
  std::cerr << (file.empty() ? blamed_ : file) << (line > 0 ? ":" + std::to_string(line) : "") << ": "
            << message << "\n";
}

std::optional<std::string> CommandLine::text(const char* name) const {
  return has(name) ? std::optional(values_[name].as<std::string>()) : std::nullopt;
}

std::vector<std::string> CommandLine::texts(const char* name) const {
  return has(name) ? values_[name].as<std::vector<std::string>>() : std::vector<std::string>();
}

std::optional<uint64_t> CommandLine::integer(const char* name, uint64_t least, uint64_t most) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  const auto number = parse_number<uint64_t>(*given);
  if (number && *number >= least && *number <= most) return number;
  throw UsageError(std::string("--") + name + " takes a whole number from " + std::to_string(least) +
                   (most == UINT64_MAX ? "" : " to " + std::to_string(most)) + ", not " + quote(*given));
}

std::optional<double> CommandLine::seconds(const char* name) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  const auto number = parse_number<double>(*given);
  if (number && *number >= 0) return number;
  throw UsageError(std::string("--") + name + " takes a number of seconds, not " + quote(*given));
}

std::optional<uint64_t> CommandLine::bytes(const char* name) const {
  std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  const bool gibibytes = given->ends_with('G');
  const auto number =
      parse_number<uint32_t>(given->substr(0, given->size() - (gibibytes || given->ends_with('M') ? 1 : 0)));
  if (number && *number > 0) return uint64_t{*number} << (gibibytes ? 30 : 20);
  throw UsageError(std::string("--") + name + " takes a size such as 512M or 16G, not " + quote(*given));
}

size_t CommandLine::position_among(const char* name, const std::vector<std::string>& choices) const {
  const std::string given = text(name).value_or(choices.front());
  const auto found = std::find(choices.begin(), choices.end(), given);
  if (found != choices.end()) return static_cast<size_t>(found - choices.begin());
  std::string list;
  for (const std::string& choice : choices) list += (list.empty() ? "" : "|") + choice;
  throw UsageError(std::string("--") + name + " takes " + list + ", not " + quote(given));
}

void CommandLine::at_most_one_of(const std::vector<const char*>& names) const {
  const char* first = nullptr;
  for (const char* name : names) {
    if (!has(name)) continue;
    if (first != nullptr)
      throw UsageError(std::string("--") + first + " and --" + name + " exclude each other");
    first = name;
  }
}

std::vector<std::string> CommandLine::files(size_t least, size_t most) const {
  if (files_.size() < least) throw UsageError("no input file");
  if (files_.size() > most) throw UsageError("unexpected argument " + quote(files_[most]));
  return files_;
}

}  // namespace becc::cli
