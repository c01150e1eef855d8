#include "runtime/configuration/covering.hpp"

#include <ranges>

#include "runtime/configuration/shrinker.hpp"
#include "runtime/questions/queries.hpp"

namespace becc::rt {
namespace {

/// Goes through all the interactions once, and packs the uncovered ones greedily into new products.
class FirstCover {
 public:
  explicit FirstCover(ProductSet& set) : set_(set) {}

  void run() {
    do {
      add_random_product();
    } while (set_.strength() > 0 && set_.products().size() < params.cover_random_products);
    for (uint32_t first = 0; first < set_.choice_count(); ++first) {
      if (set_.strength() == 1) collect(first, first, first, first + 1);
      if (set_.strength() == 2) collect(first, first, after(first), set_.choice_count());
      for (uint32_t second = after(first); set_.strength() == 3 && second < set_.choice_count(); ++second) {
        if (!test(set_.excluded_by(first).data(), second))
          collect(first, second, after(second), set_.choice_count());
      }
    }
    cover_the_batch();
  }

 private:
  /// The first choice of the next column.
  [[nodiscard]] uint32_t after(uint32_t choice) const {
    return set_.first_choice(set_.column_of(choice) + 1);
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[set_.draw(left)]);
  }

  void add_random_product() {
    std::vector<uint32_t> wished;
    for (size_t column = 0; column < set_.column_count(); ++column) {
      const uint32_t first = set_.first_choice(column);
      wished.push_back(first + static_cast<uint32_t>(set_.draw(after(first) - first)));
    }
    shuffle(wished);
    set_.add(set_.find({}, wished).value());
  }

  void collect(uint32_t first, uint32_t second, uint32_t begin, uint32_t end) {
    poll(set_.portfolio());
    set_.coverage().for_each_unmet(first, second, SIZE_MAX, std::views::iota(begin, end), [&](uint32_t last) {
      if (test(set_.excluded_by(first).data(), last) || test(set_.excluded_by(second).data(), last) ||
          test(set_.excluded_by(last).data(), first))
        return true;
      batch_.push_back({last == first     ? std::array{first, kNone, kNone}
                        : second == first ? std::array{first, last, kNone}
                                          : std::array{first, second, last}});
      return true;
    });
    if (batch_.size() >= params.cover_batch) cover_the_batch();
  }

  void cover_the_batch() {
    shuffle(batch_);
    while (!batch_.empty()) {
      const Interaction seed = batch_.back();
      batch_.pop_back();
      if (!set_.find(seed.choices(), {})) continue;  // it is in no product
      set_.add(set_.find(seed.choices(), set_.pack(seed.choices(), batch_)).value());
      const auto is_in_it = [&, last = set_.products().size() - 1](uint32_t choice) {
        return set_.coverage().has(last, choice);
      };
      std::erase_if(batch_,
                    [&](const Interaction& each) { return std::ranges::all_of(each.choices(), is_in_it); });
    }
  }

  ProductSet& set_;
  std::vector<Interaction> batch_;
};

std::vector<size_t> variables_to_cover(const Image& image, const Covering& request) {
  std::vector<size_t> variables = request.variables.value_or(std::vector<size_t>());
  if (!request.variables && image.projection)
    variables.assign(image.projection->begin(), image.projection->end());
  const auto is_constrained = [&](size_t number) {
    return (image.variable(number).flags & format::Variable::kConstrained) != 0;
  };
  for (size_t number = 0; !request.variables && !image.projection && number < image.variables.size();
       ++number) {
    if (is_constrained(number)) variables.push_back(number);
  }
  for (const size_t number : variables) {
    if (!is_constrained(number))
      throw Error(Error::Kind::kUsage, std::string(image.string(image.variables[number].name)) +
                                           " is in no constraint, so a t-wise sample cannot vary it");
  }
  return variables;
}

}  // namespace

CoveringSample covering_sample(Portfolio& portfolio, const Subproblem& assumed, const Covering& request) {
  if (request.strength < 1 || request.strength > Interaction::kMaxStrength)
    throw Error(Error::Kind::kUsage, "the strength is 1, 2 or 3");
  const std::vector<size_t> variables = variables_to_cover(portfolio.model().image(), request);
  const RangesAnswer valid = valid_domains(portfolio.model(), portfolio, assumed);
  if (valid.status != Status::kSatisfiable) return {valid.status};
  ProductSet set(portfolio, assumed, valid, variables, request.strength);
  FirstCover(set).run();
  size_t fewest = 1;
  for (size_t column = 0; column < set.column_count(); ++column)
    fewest = std::max<size_t>(fewest, set.first_choice(column + 1) - set.first_choice(column));
  CoveringSample best{Status::kSatisfiable};
  Shrinker shrinker(set);
  try {
    do {
      best.products.resize(set.products().size());
      std::ranges::transform(set.products(), best.products.begin(), &ProductSet::Product::values);
    } while (best.products.size() > fewest &&
             shrinker.shrink(request.shrinks_until_stopped ? UINT64_MAX : params.cover_patience));
  } catch (const Stopped&) {
    return best;
  }
  return best;
}

}  // namespace becc::rt
