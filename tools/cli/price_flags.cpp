#include "tools/cli/price_flags.hpp"

#include <charconv>
#include <fstream>
#include <system_error>

#include "frontend/text/error.hpp"

namespace becc::cli {
namespace {

constexpr const char* kPadding = " \t\r";

std::string_view without_padding(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kPadding), text.size()));
  return text.substr(0, text.find_last_not_of(kPadding) + 1);
}

Price price_in(std::string_view text, const Problem& problem) {
  const auto refuse = [&](const std::string& why) { throw Error(Error::Kind::kUsage, quote(text) + why); };
  const size_t gap = text.find_last_of(kPadding);
  if (gap == std::string_view::npos) refuse(" is not a price, which is NAME=VALUE, a blank and the amount");
  Value amount = 0;
  const auto [end, error] = std::from_chars(text.data() + gap + 1, text.data() + text.size(), amount);
  if (error != std::errc() || end != text.data() + text.size())
    refuse(" does not end in a whole number; give prices in the smallest unit");
  const Assumption choice = problem.assumption(without_padding(text.substr(0, gap)));
  if (!choice.equal) refuse(" prices no value: write = for !=");
  return {choice.variable, choice.value, amount};
}

void read_prices(const std::string& path, const Problem& problem, std::vector<Price>& prices) {
  constexpr std::string_view kMark = "\ufeff";
  std::ifstream file(path == "-" ? "/dev/stdin" : path);
  if (!file) malformed("cannot open: " + std::generic_category().message(errno));
  uint32_t number = 0;
  for (std::string line; std::getline(file, line);) {
    if (++number == 1 && line.starts_with(kMark)) line.erase(0, kMark.size());
    if (line.find('\0') != std::string::npos) malformed("prices must be in UTF-8", number);
    try {
      if (const std::string_view text = without_padding(line); !text.empty())
        prices.push_back(price_in(text, problem));
    } catch (const Error& error) {
      malformed(error.what(), number);
    }
  }
  if (file.bad()) malformed("cannot read: " + std::generic_category().message(errno));
}

}  // namespace

void add_price_flags(CommandLine& command) {
  command.add_repeatable("price", "'NAME=VALUE AMOUNT'", "find the cheapest solution; may be repeated");
  command.add_option("prices", "FILE", "the same, with a price on each line");
}

std::vector<Price> prices_of(const CommandLine& command, const Problem& problem) {
  std::vector<Price> prices;
  for (const std::string& text : command.texts("price"))
    prices.push_back(price_in(without_padding(text), problem));
  if (const std::optional<std::string> path = command.text("prices"))
    in_file(*path, [&] { read_prices(*path, problem, prices); });
  return prices;
}

}  // namespace becc::cli
