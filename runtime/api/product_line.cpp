// What a problem knows as a product line.
#include <algorithm>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/text/decimal.hpp"
#include "runtime/text/near_match.hpp"

namespace becc {
namespace {

void add_decimal_price(DecimalPrices& list, size_t variable, Value value, Decimal amount) {
  const auto scaled = [](Decimal number, unsigned places) {
    if (const std::optional<Value> digits = number.scaled_to(places)) return *digits;
    throw Error(Error::Kind::kUsage, "the amounts need more than 64 bits");
  };
  for (size_t index = 0; amount.places > list.places && index < list.prices.size(); ++index)
    list.prices[index].amount = scaled({list.prices[index].amount, list.places}, amount.places);
  list.places = std::max(list.places, amount.places);
  list.prices.push_back({variable, value, scaled(amount, list.places)});
}

}  // namespace

std::string Problem::rule_text(const SourceRule& rule) const {
  const rt::Image& image = model_->image();
  for (size_t number = 0; number < image.rule_texts.size(); ++number) {
    if (image.rules[number].line == rule.line && image.string(image.rules[number].file) == rule.file)
      return std::string(image.string(image.rule_texts[number]));
  }
  return "";
}

std::optional<std::vector<size_t>> Problem::projection() const {
  const auto& numbers = model_->image().projection;
  return numbers ? std::optional(std::vector<size_t>(numbers->begin(), numbers->end())) : std::nullopt;
}

std::vector<size_t> Problem::concrete_variables() const {
  std::vector<bool> is_abstract(variable_count());
  for (const format::Role& role : model_->image().roles)
    is_abstract[role.variable] = (role.flags & format::Role::kAbstract) != 0;
  std::vector<size_t> concrete;
  for (size_t variable = 0; variable < variable_count(); ++variable) {
    if (!is_abstract[variable]) concrete.push_back(variable);
  }
  return concrete;
}

std::vector<std::string> Problem::price_lists() const {
  std::vector<std::string> names;
  for (const format::StoredPrice& price : model_->image().prices) {
    if (const std::string_view list = model_->image().string(price.list);
        names.empty() || names.back() != list)
      names.emplace_back(list);
  }
  return names;
}

DecimalPrices Problem::prices(std::string_view list) const {
  DecimalPrices found;
  for (const format::StoredPrice& price : model_->image().prices) {
    if (model_->image().string(price.list) == list)
      add_decimal_price(found, price.variable, price.value, {price.amount, price.places});
  }
  if (!found.prices.empty()) return found;
  NearMatch match(list);
  for (const std::string& other : price_lists()) match.consider(other);
  throw Error(Error::Kind::kUsage, "the source has no attribute or column of prices '" + std::string(list) +
                                       "'" + match.suggestion());
}

std::optional<DecimalPrices> Problem::numbers(size_t variable) const {
  if (!is_symbolic(variable)) return std::nullopt;
  DecimalPrices found;
  for (const auto [low, high] : declared_domain(variable)) {
    for (Value code = low; code <= high; ++code) {
      const std::optional<Decimal> number = Decimal::of(value_text(variable, code));
      if (!number) return std::nullopt;
      add_decimal_price(found, variable, code, *number);
    }
  }
  return found;
}

}  // namespace becc
