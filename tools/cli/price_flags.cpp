#include "tools/cli/price_flags.hpp"

#include <charconv>

#include "runtime/text/decimal.hpp"
#include "tools/cli/side_file.hpp"

namespace becc::cli {
namespace {

struct WrittenPrice {
  Assumption choice;
  Decimal amount;
};

/// A whole number may have more digits than a decimal one.
std::optional<Decimal> amount_in(std::string_view text) {
  Decimal whole;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole.digits);
  return error == std::errc() && end == text.data() + text.size() ? whole : Decimal::of(text);
}

WrittenPrice price_in(std::string_view text, const Problem& problem) {
  const auto refuse = [&](const std::string& why) { throw Error(Error::Kind::kUsage, quote(text) + why); };
  const size_t gap = text.find_last_of(" \t");
  if (gap == std::string_view::npos) refuse(" is not a price, which is NAME=VALUE, a blank and the amount");
  const std::optional<Decimal> amount = amount_in(text.substr(gap + 1));
  if (!amount) refuse(" does not end in a number; write it without a currency or separators of thousands");
  const Assumption choice = problem.assumption(trimmed(text.substr(0, gap)));
  if (!choice.equal) refuse(" prices no value: write = for !=");
  return {choice, *amount};
}

template <class Read>
void read_at_line(uint32_t line, const Read& read) {
  try {
    read();
  } catch (const Error& error) {
    malformed(error.what(), line);
  }
}

std::optional<Assumption> choice_in(const Record& row, const Problem& problem) try {
  const size_t variable = problem.variable(row.cells.front());
  return row.cells.size() < 3 ? std::nullopt
                              : std::optional(Assumption{variable, problem.value(variable, row.cells[1])});
} catch (const Error&) {
  return std::nullopt;
}

/// A first row that has neither a value nor an amount is the header.
void read_price_sheet(std::string_view text, const Problem& problem, std::vector<WrittenPrice>& prices) {
  RecordReader records = records_of(text);
  bool is_first = true;
  for (Record row; records.next(row); is_first = false) {
    while (row.cells.back().empty() && row.cells.size() > 3) row.cells.pop_back();
    if (row.cells.size() != 3)
      malformed("a price is a variable, a value and an amount in three cells, or a line NAME=VALUE AMOUNT",
                row.line);
    const std::optional<Decimal> amount = amount_in(row.cells[2]);
    if (!amount && is_first && !choice_in(row, problem) && row.cells[2].find_first_of("0123456789") != 0)
      continue;
    if (!amount) malformed(quote(row.cells[2]) + " is no amount", row.line);
    read_at_line(row.line, [&] {
      const size_t variable = problem.variable(row.cells[0]);
      prices.push_back({{variable, problem.value(variable, row.cells[1])}, *amount});
    });
  }
}

void read_prices(const std::string& path, const Problem& problem, std::vector<WrittenPrice>& prices) {
  const std::string content = read_side_file(path);
  std::string_view start = trimmed(content);
  const std::string_view first = take_line(start);
  const auto starts_with_a_choice = [&] {
    Record row;
    RecordReader records = records_of(first);
    return first.find('"') == std::string_view::npos && records.next(row) && choice_in(row, problem);
  };
  if (first.find('=') == std::string_view::npos || starts_with_a_choice() ||
      (first.starts_with("sep=") && first.size() == 5))
    return read_price_sheet(content, problem, prices);
  uint32_t number = 0;
  for (std::string_view rest = content; !rest.empty();) {
    const std::string_view text = trimmed(take_line(rest));
    ++number;
    if (!text.empty()) read_at_line(number, [&] { prices.push_back(price_in(text, problem)); });
  }
}

Value scaled_amount(Decimal amount, unsigned places) {
  if (const std::optional<Value> digits = amount.scaled_to(places)) return *digits;
  throw UsageError("the amounts need more than 64 bits");
}

}  // namespace

void add_price_flags(CommandLine& command) {
  command.add_repeatable("price", "'NAME=VALUE AMOUNT'", "find the cheapest solution; may be repeated");
  command.add_option("prices", "FILE", "the same, with a price on each line or in each row");
  command.add_option("prices-from", "NAME", "the same, from an attribute or a column of the source's prices");
  command.add_option("budget", "AMOUNT", "with prices: only solutions that cost at most that count");
}

DecimalPrices prices_of(const CommandLine& command, const Problem& problem) {
  std::vector<WrittenPrice> written;
  for (const std::string& text : command.texts("price")) written.push_back(price_in(trimmed(text), problem));
  if (const std::optional<std::string> path = command.text("prices"))
    in_file(*path, [&] { read_prices(*path, problem, written); });
  if (const std::optional<std::string> list = command.text("prices-from")) {
    const DecimalPrices stored = problem.prices(*list);
    for (const auto [variable, value, amount] : stored.prices)
      written.push_back({{variable, value}, {amount, stored.places}});
  }
  DecimalPrices all;
  for (const WrittenPrice& each : written) all.places = std::max(all.places, each.amount.places);
  for (const auto& [choice, amount] : written)
    all.prices.push_back({choice.variable, choice.value, scaled_amount(amount, all.places)});
  return all;
}

std::optional<Budget> budget_of(const CommandLine& command, const DecimalPrices& prices) {
  const std::optional<std::string> text = command.text("budget");
  if (!text) return std::nullopt;
  std::optional<Decimal> most = amount_in(*text);
  if (!most) throw UsageError("--budget takes a number");
  for (; most->places > prices.places; --most->places)
    most->digits = most->digits / 10 - (most->digits % 10 < 0 ? 1 : 0);
  return Budget{prices.prices, scaled_amount(*most, prices.places)};
}

}  // namespace becc::cli
