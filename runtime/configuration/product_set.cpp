#include "runtime/configuration/product_set.hpp"

#include <set>

namespace becc::rt {

ProductSet::ProductSet(Portfolio& portfolio, const Subproblem& assumed, const RangesAnswer& valid,
                       std::span<const size_t> variables, size_t strength)
    : portfolio_(portfolio), assumed_(portfolio.prepare(assumed).value()), random_(portfolio.options().seed) {
  constexpr size_t kMaxChoices = 40'000;  // whose pairs take 200 MB
  const Image& image = portfolio.model().image();
  for (const size_t number : std::set(variables.begin(), variables.end())) {
    const std::vector<ValueRange>& ranges = valid.ranges[number];
    if (ranges.front().low == ranges.back().high) continue;
    for (const auto [low, high] : ranges) {
      if (Int128{high} - low + std::ssize(choices_) >= kMaxChoices)
        throw Error(Error::Kind::kUsage, "a t-wise sample covers at most " + std::to_string(kMaxChoices) +
                                             " values; name fewer variables");
      for (Value offset = 0; offset <= high - low; ++offset)
        choices_.push_back(Choice::of(image, image.variables[number], low + offset));
    }
    columns_.resize(choices_.size(), static_cast<uint32_t>(column_count()));
    starts_.push_back(static_cast<uint32_t>(choices_.size()));
  }
  strength_ = std::min(strength, column_count());
  coverage_ = Coverage(choices_.size(), strength_);
  probe_choices();
}

void ProductSet::probe_choices() {
  row_words_ = (choices_.size() + kWordBits - 1) / kWordBits;
  excluded_.resize(choices_.size() * row_words_);
  Engine& engine = portfolio_.leader().engine();
  for (uint32_t choice = 0; choice < choices_.size(); ++choice) {
    poll(portfolio_);
    engine.establish(assuming(std::array{choice}));  // a valid value cannot fail
    for (uint32_t other = 0; other < choices_.size(); ++other) {
      if (!choices_[other].is_possible(engine.domains()))
        excluded_[choice * row_words_ + other / kWordBits] |= bit(other);
    }
  }
}

Decisions ProductSet::assuming(std::span<const uint32_t> choices) const {
  Decisions decisions = assumed_.decisions;
  for (const uint32_t choice : choices) choices_[choice].append_to(decisions);
  return decisions;
}

std::optional<ProductSet::Product> ProductSet::find(std::span<const uint32_t> needed,
                                                    std::span<const uint32_t> wished) {
  wishes_.clear();
  for (const uint32_t choice : wished) choices_[choice].append_to(wishes_);
  if (!solve_with_wishes(portfolio_, assuming(needed), wishes_)) return std::nullopt;
  const Domains& domains = portfolio_.leader().domains();
  Product product{std::vector<uint32_t>(column_count()), assumed_.values};
  for (uint32_t choice = 0; choice < choices_.size(); ++choice) {
    if (choices_[choice].is_possible(domains)) product.choices[columns_[choice]] = choice;
  }
  read_solution(portfolio_.model().image(), domains, product.values);
  return product;
}

std::vector<uint32_t> ProductSet::pack(std::span<const uint32_t> needed,
                                       std::span<const Interaction> interactions) {
  Engine& engine = portfolio_.leader().engine();
  engine.establish(assuming(needed));
  const auto is_open = [&](uint32_t choice) { return choices_[choice].is_possible(engine.domains()); };
  std::vector<uint32_t> packed;
  std::vector<bool> is_tried(choices_.size());
  for (const Interaction& interaction : interactions) {
    if (!std::ranges::all_of(interaction.choices(), is_open)) continue;
    for (const uint32_t choice : interaction.choices()) {
      if (is_tried[choice]) continue;
      is_tried[choice] = true;
      wishes_.clear();
      choices_[choice].append_to(wishes_);
      engine.try_to_assume(wishes_, [] { return false; });
      packed.push_back(choice);
    }
  }
  return packed;
}

void ProductSet::add(Product product) {
  for (const uint32_t choice : product.choices) coverage_.toggle(products_.size(), choice);
  products_.push_back(std::move(product));
}

void ProductSet::replace(size_t number, Product product) {
  for (size_t column = 0; column < column_count(); ++column) {
    if (product.choices[column] == products_[number].choices[column]) continue;
    coverage_.toggle(number, products_[number].choices[column]);
    coverage_.toggle(number, product.choices[column]);
  }
  products_[number] = std::move(product);
}

void ProductSet::remove(size_t number) {
  replace(number, products_.back());
  for (const uint32_t choice : products_.back().choices) coverage_.toggle(products_.size() - 1, choice);
  products_.pop_back();
  coverage_.shrink_to(products_.size());
}

}  // namespace becc::rt
